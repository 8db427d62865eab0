package exercise

// A Mismatch is the way in which an attempt's solutions differ from the right ones.
type Mismatch struct {
	Kind MismatchKind
	// Example is the solution in question.
	Example string
	// Want and Got count it among the right solutions and among the attempt's.
	Want, Got int
	// Place counts from 1, and Instead is the solution that belongs there. They are set for Misplaced.
	Place   int
	Instead string
}

// A MismatchKind says what is wrong with a solution.
type MismatchKind uint8

// The kinds of mismatch, in the order in which they are looked for. The first two hold however a search goes on.
const (
	Extra     MismatchKind = iota // it is no solution
	TooOften                      // it comes more often than it should
	Missing                       // the attempt lacks it
	TooSeldom                     // it comes less often than it should
	Misplaced                     // another should come in its place
)

// CompareSolutions returns the first mismatch, or nil. Order can count only if repeats do.
func CompareSolutions(right, attempt []Solution, repeats, order bool) *Mismatch {
	want, got := tally(right), tally(attempt)
	for _, test := range []struct {
		kind  MismatchKind
		among []Solution
		fails func(want, got int) bool
	}{
		{Extra, attempt, func(want, _ int) bool { return want == 0 }},
		{TooOften, attempt, func(want, got int) bool { return repeats && got > want }},
		{Missing, right, func(_, got int) bool { return got == 0 }},
		{TooSeldom, right, func(want, got int) bool { return repeats && got < want }},
	} {
		for _, s := range test.among {
			if test.fails(want[s.key], got[s.key]) {
				return &Mismatch{Kind: test.kind, Example: s.Text, Want: want[s.key], Got: got[s.key]}
			}
		}
	}
	if repeats && order {
		for i, s := range attempt {
			if s.key != right[i].key {
				return &Mismatch{Kind: Misplaced, Example: s.Text, Place: i + 1, Instead: right[i].Text}
			}
		}
	}
	return nil
}

func tally(solutions []Solution) map[string]int {
	counts := map[string]int{}
	for _, s := range solutions {
		counts[s.key]++
	}
	return counts
}

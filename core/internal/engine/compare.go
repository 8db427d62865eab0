package engine

import (
	"cmp"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// CheckWork is the most work for one side of one theorem at one depth. Models
// grow at very different rates, and one that explodes must not hold up the rest.
const CheckWork = 1_000_000

// shownMembers is how many members of a side a step opens into.
const shownMembers = 12

// A Theorem says that two models, computed independently, are the same set.
type Theorem struct {
	Claim *trace.Claim
	Names [2]trace.Text
	Sides [2]Model
	// Last marks a theorem that is checked once, after the others: at their depth, or as near to it as its sides can be computed.
	Last bool
}

// A Model adds its members at depth n to a side.
type Model func(n int, side *Side)

// A Side is a set of terms up to renaming.
type Side struct {
	// Open is set if a greater depth could change the set.
	Open bool
	// Partial and Untested are as in a [Verdict]. A side that is untested is not compared.
	Partial, Untested string

	meter   *budget.Meter
	members term.Set
	texts   []trace.Text
}

// Add adds a member. text is called at once, or never.
func (s *Side) Add(member term.Term, text func() trace.Text) {
	if _, added := s.members.Add(s.meter, member); added {
		s.texts = append(s.texts, text())
	}
}

// missingFrom returns the members that the other side lacks.
func (s *Side) missingFrom(other *Side) (missing []trace.Text) {
	for i, member := range s.members.Terms {
		if other.members.Find(s.meter, member) < 0 {
			missing = append(missing, s.texts[i])
		}
	}
	return missing
}

// Compare checks the theorems at depth 1, 2, … up to the job's. A theorem leaves
// the round once no greater depth can change it, it differs, or it grows too large.
// after, if not nil, is called at the end of each depth.
func Compare(job *Job, emit Emit, boxes []*trace.Box, theorems []Theorem, after func(n int)) {
	var claims []*trace.Claim
	for _, t := range theorems {
		claims = append(claims, t.Claim)
	}
	board := NewBoard(job, emit, boxes, claims)
	n := 0
	left := slices.DeleteFunc(slices.Clone(theorems), func(t Theorem) bool { return t.Last })
	for len(left) > 0 && n < job.Depth {
		n++
		var next []Theorem
		for _, t := range left {
			if t.check(job.Meter, board, n) {
				next = append(next, t)
			}
		}
		left = next
		if after != nil {
			after(n)
		}
	}
	for _, t := range theorems {
		if t.Last {
			t.checkOnce(job.Meter, board, n)
		}
	}
	board.Conclude(n)
}

// check records how the theorem fares at depth n, and reports whether to try the next depth.
func (t Theorem) check(m *budget.Meter, board *Board, n int) (again bool) {
	v, final, tooLarge := t.judge(m, n)
	if tooLarge != nil {
		board.TooLarge(t.Claim, n, tooLarge)
		return false
	}
	board.Record(t.Claim, n, v, final)
	return !final && !v.Differs
}

// checkOnce records how the theorem fares at the greatest depth up to n that it reaches.
func (t Theorem) checkOnce(m *budget.Meter, board *Board, n int) {
	v, final, tooLarge := t.judge(m, 1)
	if tooLarge != nil {
		board.TooLarge(t.Claim, 1, tooLarge)
		return
	}
	depth := 1
	for ; depth < n && !v.Differs; depth++ {
		next, isFinal, tooLarge := t.judge(m, depth+1)
		if tooLarge != nil {
			// A partial check never comes to hold outright, so a depth that cannot be computed leaves nothing open.
			final = final || v.Partial != ""
			break
		}
		v, final = next, isFinal
	}
	board.Record(t.Claim, depth, v, final)
}

// judge compares the sides at depth n, and reports whether no greater depth can change them. tooLarge, if not nil, names one that could not be computed.
func (t Theorem) judge(m *budget.Meter, n int) (v Verdict, final bool, tooLarge trace.Text) {
	sides, held := [2]*Side{{meter: m}, {meter: m}}, m.Held()
	defer m.ReleaseTo(held)
	for i, side := range sides {
		if !m.Try(CheckWork, func() { t.Sides[i](n, side) }) {
			return v, false, t.Names[i]
		}
	}
	v = Verdict{
		Untested: cmp.Or(sides[0].Untested, sides[1].Untested),
		Partial:  cmp.Or(sides[0].Partial, sides[1].Partial),
		Agreed:   trace.Say("@ and @ agree, with @ each", t.Names[0], t.Names[1], Count(len(sides[0].texts), "member")),
	}
	for i, side := range sides {
		if missing := side.missingFrom(sides[1-i]); len(missing) > 0 && v.Untested == "" {
			v.Differs = true
			v.Evidence = append(v.Evidence, Members(trace.Say("Only in @", t.Names[i]), missing))
		}
	}
	for i, side := range sides {
		v.Evidence = append(v.Evidence, Members(t.Names[i], side.texts))
	}
	return v, !sides[0].Open && !sides[1].Open, nil
}

// Members lists the first members of a set under a label, and counts the others.
func Members(label trace.Text, texts []trace.Text) trace.Item {
	item := trace.Item{Label: label, Lines: append([]trace.Text(nil), texts[:min(len(texts), shownMembers)]...)}
	switch {
	case len(texts) == 0:
		item.Lines = []trace.Text{trace.Of(trace.Symbol, "∅")}
	case len(texts) > shownMembers:
		item.Lines = append(item.Lines, trace.Say("and @ more", len(texts)-shownMembers))
	}
	return item
}

package view

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// randomDatalog returns clauses over X, Y, a and b, each as its head and then its body.
func randomDatalog(random *rand.Rand) [][]string {
	atom := func() string {
		argument := func() string { return []string{"X", "Y", "X", "a", "b"}[random.IntN(5)] }
		return []string{"p(" + argument() + ")", "q(" + argument() + ")", "r(" + argument() + ", " + argument() + ")"}[random.IntN(3)]
	}
	clauses := [][]string{{"p(a)", "q(b)", "r(a, b)"}} // so that every symbol occurs
	for range 2 + random.IntN(5) {
		clause := []string{atom()}
		for range random.IntN(3) {
			clause = append(clause, atom())
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

// groundStep is T_P, by trying every ground instance of every clause.
func groundStep(clauses [][]string, from []string) (to []string) {
	for _, values := range []string{"aa", "ab", "ba", "bb"} {
		instance := strings.NewReplacer("X", values[:1], "Y", values[1:])
		for _, clause := range clauses {
			if !slices.ContainsFunc(clause[1:], func(atom string) bool { return !slices.Contains(from, instance.Replace(atom)) }) {
				to = append(to, instance.Replace(clause[0]))
			}
		}
	}
	return slices.Compact(sorted(to))
}

func without(all, some []string) []string {
	return slices.DeleteFunc(sorted(all), func(a string) bool { return slices.Contains(some, a) })
}

func TestTheSetsAreThoseOfTheGroundIterates(t *testing.T) {
	base := []string{"p(a)", "p(b)", "q(a)", "q(b)", "r(a, a)", "r(a, b)", "r(b, a)", "r(b, b)"}
	endless := 0
	for seed := range trials(150) {
		clauses, text := randomDatalog(rand.New(rand.NewPCG(uint64(seed), 17))), ""
		for _, c := range clauses {
			text += strings.TrimSuffix(c[0]+" :- "+strings.Join(c[1:], ", "), " :- ") + ".\n"
		}
		up, down := []string(nil), base
		for n := 1; n <= len(base); n++ {
			up, down = groundStep(clauses, up), groundStep(clauses, down)
			r := run(t, request{view: "sets", program: text, iterations: n})
			if !slices.Equal(sorted(r.Success), up) || !slices.Equal(sorted(r.FiniteFailure), without(base, down)) {
				t.Fatalf("%sAt %d the sets are %q and %q, but T↑n is %q and T↓n is %q", text, n, r.Success, r.FiniteFailure, up, down)
			}
		}
		r := run(t, request{view: "sets", program: text, traced: true})
		if r.limit != "" || !slices.Equal(sorted(r.InfiniteFailure), without(down, up)) {
			t.Fatalf("%sThe infinite failures are %q, at the limit %q", text, r.InfiniteFailure, r.limit)
		}
		endless += len(r.InfiniteFailure)
	}
	if endless < 50 {
		t.Errorf("only %d infinite failures were met", endless)
	}
}

// randomGrowing returns a program over p, q, a and f whose calls may grow, shrink and multiply.
func randomGrowing(random *rand.Rand) (text string) {
	atom := func() string {
		arguments := []string{"X", "X", "X", "Y", "a", "f(X)", "f(X)", "f(a)", "f(f(X))"}
		return fmt.Sprintf("%c(%s)", "pq"[random.IntN(2)], arguments[random.IntN(len(arguments))])
	}
	for range 2 + random.IntN(3) {
		text += atom() + []string{"", " :- " + atom(), " :- " + atom(), " :- " + atom() + ", " + atom()}[random.IntN(4)] + ".\n"
	}
	return text + "p(a) :- q(f(a)), q(a).\n"
}

// walked returns the verdict that the fair tree itself shows within some goals, with no check for loops and no evidence.
func walked(t *testing.T, program, query string) string {
	job := jobFor(t, request{program: program, query: query})
	p := horn.Compile(job.Program, job.Meter, horn.AsClauses)
	next := horn.FairInterleaving(&horn.Resolver{Store: term.NewStore(job.Meter)})
	_, goals := p.Query.Roots(job.Meter)
	for i := 0; i < len(goals); i++ {
		switch {
		case goals[i].End() == horn.Succeeded:
			return horn.Success
		case i == 300:
			return horn.Unknown
		}
		goals = slices.AppendSeq(goals, next(goals[i]))
	}
	return horn.FiniteFailure
}

func TestTheFairTreeAgreesWithTheSetsAndTheEvidence(t *testing.T) {
	const slow = "slow(a).  slow(s(X)) :- slow(X)."
	counts := map[string]int{}
	for seed := range trials(80) {
		text := randomGrowing(rand.New(rand.NewPCG(uint64(seed), 18)))
		r := run(t, request{view: "sets", program: text, iterations: 8})
		for verdict, atoms := range map[string][]string{horn.Success: r.Success, horn.FiniteFailure: r.FiniteFailure, horn.InfiniteFailure: r.InfiniteFailure} {
			for _, atom := range atoms {
				seen := walked(t, text, atom)
				if seen != horn.Unknown && seen != verdict {
					t.Fatalf("%s%s is listed under %s, but its tree shows %s", text, atom, verdict, seen)
				}
				counts[verdict]++
				// A later success would replace a wrong verdict, so the search is made longer by a slow atom, and stopped early.
				fair := run(t, request{view: "fair", program: text + slow, query: atom + ", slow(s(s(s(s(s(a))))))", steps: 8})
				if fair.limit != "" && fair.Verdict == horn.InfiniteFailure {
					counts["by evidence"]++
					if verdict != horn.InfiniteFailure {
						t.Fatalf("%s%s is listed under %s, but fair says that it fails infinitely", text, atom, verdict)
					}
				}
			}
		}
	}
	for _, kind := range []string{horn.Success, horn.FiniteFailure, horn.InfiniteFailure, "by evidence"} {
		if counts[kind] < 20 {
			t.Errorf("too few cases of %s: %v", kind, counts)
		}
	}
}

func TestTheStepAfterTheEvidenceShowsIt(t *testing.T) {
	r := run(t, request{view: "fair", program: "p(X) :- p(f(X)).  p(b).", query: "p(a)", steps: 10, traced: true})
	var told strings.Builder
	for _, e := range r.events {
		transcribe(&told, e)
	}
	for _, want := range []string{"one never ends: an infinite failure.", "A model, which has every success: p(b)\n", "A set that supports itself: p("} {
		if strings.Count(told.String(), want) != 1 {
			t.Errorf("%q is not told once in:\n%s", want, &told)
		}
	}
}

// What β(θ) selects of a goal's vectors ends in the answers that the goal has after θ.
func TestTheVectorsAtAnInputGiveTheAnswersAfterIt(t *testing.T) {
	answered := 0
	for seed := range trials(60) {
		p := randomPrograms(false, true, 0).Example(seed)
		query, theta := "p1(X), p0(Y, Z)", []string{"X = a", "X = f(Y)", "Y = b, Z = g(X, _)", "Z = X"}[seed%4]
		job := jobFor(t, request{program: p.text, query: query, inputs: map[string]string{"theta": theta}})
		q := horn.Compile(job.Program, job.Meter, horn.AsClauses).Query
		store := term.NewStore(job.Meter)
		var got []string
		horn.ConnectedDFIFrom(*readTheta(job, q))(store, q, 8, func(v horn.Vector) bool {
			if out := horn.Beta(store, q, v); out.End == horn.Succeeded {
				got = append(got, answerOf(q, out.Entries[len(out.Entries)-1]).Spell(trace.Plain))
			}
			return true
		})
		want := run(t, request{view: "fixpoint", program: p.text, query: query + ", " + theta}).answers
		got = slices.Compact(sorted(got))
		if !slices.Equal(got, sorted(want)) {
			t.Fatalf("%sAt %s: %q, want %q", p.text, theta, got, want)
		}
		answered += min(len(want), 1)
	}
	if answered < 10 {
		t.Errorf("only %d queries had an answer", answered)
	}
}

func TestABadInputIsRefusedWithItsPlace(t *testing.T) {
	for theta, want := range map[string]string{
		"X = a, W = b":    "8: `W` is not a variable of the query.",
		"X = a, X = b":    "8: θ binds `X` twice.",
		"{X/f(Y), Y/a}":   "6: θ must be idempotent",
		"X = a, p(Y)":     "8: Each part of θ",
		"X = f(a, Y = b.": "6: This `(` is never closed.",
	} {
		r := run(t, request{view: "denotation", program: "p(a, b).", query: "p(X, Y)", inputs: map[string]string{"theta": theta}})
		if r.fault == nil || r.fault.Input != "theta" || r.fault.InQuery || !strings.HasPrefix(fmt.Sprint(r.fault.Column, ": ", r.fault.Message), want) {
			t.Errorf("%s: %+v, want %s", theta, r.fault, want)
		}
	}
}

func TestABaseThatIsTooLargeIsCutAtASmallerDepth(t *testing.T) {
	r := run(t, request{view: "sets", program: "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R).  item(a).", depth: 1 << 30, traced: true})
	if first := spelt(r.events[0].Says()); r.limit != budget.Depth || !strings.Contains(first, "beyond depth 1, where it has 222 atoms") {
		t.Errorf("at the limit %q: %s", r.limit, first)
	}
}

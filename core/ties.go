package core

import (
	"slices"
	"sort"

	"fixlab/core/trace"
)

// A Tie is a theorem by which two views of one program and query agree at each depth n.
type Tie struct {
	// Theorem names it as its paper does, and Statement says what it means for the two views.
	Theorem, Statement string
}

// ties lists the pairs of views that have one, in either order.
var ties = []struct {
	system string
	views  [2]string
	Tie
}{
	{"horn", [2]string{"parallel", "fixpoint"}, Tie{"Theorems 8.3, 8.13 and 8.26", "n parallel steps give just the answers that Tⁿ(∅) has."}},
	{"horn", [2]string{"denotation", "fixpoint"}, Tie{"Theorems 8.13 and 8.26", "the streams that end by depth n give just the answers that Tⁿ(∅) has."}},
	{"horn", [2]string{"parallel", "denotation"}, Tie{"Theorem 8.3", "n parallel steps make just the streams of the approximant of depth n."}},
	{"hh", [2]string{"proof", "fixpoint"}, Tie{"Theorem 6", "a goal has a proof with clauses nested at most n deep just if Tⁿ forces it."}},
	{"linear", [2]string{"proof", "fixpoint"}, Tie{"Theorem 2", "the query has a proof with at most n uses of clauses just if iterate n covers it."}},
}

func tieOf(system, first, second string) *Tie {
	for _, t := range ties {
		if t.system == system && (t.views == [2]string{first, second} || t.views == [2]string{second, first}) {
			return &t.Tie
		}
	}
	return nil
}

// TieBetween returns the theorem that ties the depths of two programs' views, or nil if none does.
// None does unless they have one text and one query, and each run is its view's own search.
func TieBetween(a, b *Program) *Tie {
	if a.failed || b.failed || a.System != b.System || a.Query != b.Query || a.Query == "" || a.request.Program != b.request.Program {
		return nil
	}
	for _, name := range []string{"hand", "read", trace.EdgeInput} {
		if a.request.Inputs[name] != "" || b.request.Inputs[name] != "" {
			return nil
		}
	}
	return tieOf(a.System, a.View.Name, b.View.Name)
}

// searchesByCost reports whether the view goes back and forth between depths.
func (p *Program) searchesByCost() bool { return p.System == "hh" && p.View.Name == "proof" }

// DepthAt returns the n of a [Tie] at a step of one of the program's traces.
func (p *Program) DepthAt(t *trace.Trace, step int) int {
	switch e := t.Events[step]; {
	case !p.searchesByCost():
		return e.Round
	case !e.Final:
		return int(e.Height)
	}
	// The closing step is about the whole search.
	var greatest int32
	for i := range step {
		greatest = max(greatest, t.Events[i].Height)
	}
	return int(greatest)
}

// StepAtDepth returns the step of one of the program's traces that shows depth n of a [Tie] whole, or the last
// step if the trace does not get so far. In a search by cost, that is the last proof of just that depth, if there is one.
func (p *Program) StepAtDepth(t *trace.Trace, n int) int {
	if !p.searchesByCost() {
		return max(sort.Search(len(t.Events), func(step int) bool { return p.DepthAt(t, step) > n })-1, 0)
	}
	for _, step := range slices.Backward(t.Answers) {
		if p.DepthAt(t, step) == n {
			return step
		}
	}
	for step := range t.Last() {
		if p.DepthAt(t, step+1) > n {
			return step
		}
	}
	return t.Last()
}

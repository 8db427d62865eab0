package hh

import (
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/systems/hh/hhtest"
)

func compile(t interface{ Fatalf(string, ...any) }, text string) *harrop.Program {
	m := budget.New(0, 0, nil)
	source, table := hhtest.Load(t, text)
	return harrop.Compile(m, solver.New(m), source, table)
}

// differing names the results whose two sides differ at a depth.
func differing(d *Depth) string {
	theorem6 := d.Theorem6()
	lemma13 := d.Lemma13()
	lemma14 := d.Lemma14()
	theorem16, _ := d.Theorem16()
	var names []string
	for name, differs := range map[string]bool{
		"Theorem 6": theorem6.Differs(), "Lemma 13": lemma13.Differs(), "Lemma 14": lemma14.Differs(), "Theorem 16": theorem16.Differs(),
		"Corollary 11": d.Corollary11().Differs(), "Proposition 12": d.Proposition12().Differs(), "Proposition 15": d.Proposition15().Differs(),
	} {
		if differs {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, ", ")
}

const finite = ":- domain(d, 0..3).  :- type(p(d)).  "

func TestABrokenSideDiffers(t *testing.T) {
	bound := func(d *Depth, op solver.Op, n string) *solver.Formula {
		return solver.Compare(d.Prover.Asked[0], op, new(syntax.Scope).Term(syntax.ParseQuery(n, syntax.Limits{}, &syntax.Report{})))
	}
	every := func(d *Depth) *guideList {
		(&tester{Depth: d}).candidates()
		return d.every
	}
	for _, c := range []struct {
		name   string
		tamper func(*Depth)
		differ string
	}{
		{"nothing", func(*Depth) {}, ""},
		{"forcing loses an answer", func(d *Depth) { d.Forced = d.Forced[1:] }, "Corollary 11, Theorem 16, Theorem 6"},
		{"forcing gains an answer", func(d *Depth) { d.Forced = append(d.Forced, bound(d, solver.OpEqual, "1")) }, "Corollary 11, Theorem 16, Theorem 6"},
		{"forcing widens an answer", func(d *Depth) { d.Forced[0] = bound(d, solver.OpAtLeast, "1") }, "Corollary 11, Theorem 16, Theorem 6"},
		{"forcing narrows an answer", func(d *Depth) { d.Forced[0] = bound(d, solver.OpAtLeast, "3") }, "Corollary 11, Theorem 16, Theorem 6"},
		{"forcing joins its answers", func(d *Depth) { d.Forced = []*solver.Formula{solver.Or(d.Forced...)} }, "Corollary 11, Theorem 16, Theorem 6"},
		{"the search loses an answer", func(d *Depth) { d.Proved.All = d.Proved.All[1:] }, "Theorem 6"},
		{"a guide is lost", func(d *Depth) { d.Guides = d.Guides[1:] }, "Corollary 11"},
		{"every guide is lost", func(d *Depth) { d.Guides, d.found = nil, 0 }, "Corollary 11"},
		{"c is too strong", func(d *Depth) { d.built(d.Guides[0]).constraint = solver.False }, "Lemma 13, Lemma 14"},
		{"c is too weak", func(d *Depth) { d.built(d.Guides[0]).constraint = solver.True }, "Lemma 13, Lemma 14"},
		// Only the two guided forcings read the tree once its constraint is built.
		{"T^C follows another guide", func(d *Depth) { d.built(d.Guides[0]).tree = d.built(d.Guides[1]).tree }, "Corollary 11, Lemma 13"},
		{"T^C loses a guide", func(d *Depth) { every(d).guides = every(d).guides[1:] }, "Theorem 16"},
		{"the checker is given another proof", func(d *Depth) { d.built(d.Guides[0]).Proof = d.Guides[1].Proof }, "Lemma 14"},
	} {
		for _, declarations := range []string{"", finite} {
			d, _ := AtDepth(compile(t, declarations+"p(X) :- X > 1.  p(X) :- X < 1.  ?- p(X)."), 1)
			c.tamper(d)
			if got := differing(d); got != c.differ {
				t.Errorf("%s%s: %q differ, want %q", declarations, c.name, got, c.differ)
			}
		}
	}
}

func TestEachPropositionTakesItsOwnDirection(t *testing.T) {
	for _, left := range []bool{false, true} {
		d := &Depth{forcings: &Trial{Cases: []Case{{Left: left, Right: !left}}}}
		if d.Proposition12().Differs() != left || d.Proposition15().Differs() == left {
			t.Errorf("a case that is forced under Γ (%v) but not at its points, or the reverse, is laid to the wrong proposition", left)
		}
	}
}

func TestTwoProgramsDifferOnceOneCanGainNoAnswer(t *testing.T) {
	const endless = "n(0).  n(X + 1) :- n(X).  "
	for _, c := range []struct {
		first, second string
		differ, final bool
		side          int
	}{
		{"n(0).  n(1).", "n(1).  n(0).", false, true, 0},
		{"n(0).  n(1).", "n(0).", true, true, 0},
		{endless, endless, false, false, 0},
		{endless + "n(9).", endless, true, false, 0},
		// The second may yet come to 9, but the first will never have 1.
		{"n(0).  n(9).", endless, true, true, 1},
	} {
		first, _ := hhtest.Load(t, c.first+" ?- n(X).")
		second, _ := hhtest.Load(t, c.second+" ?- n(X).")
		m := budget.New(0, 0, nil)
		got := Contrast(harrop.NewTwoPrograms(m, solver.New(m), first, second), 3)
		if (got.Witness != nil) != c.differ || got.Final != c.final || got.Side != c.side {
			t.Errorf("%s against %s: %+v", c.first, c.second, got)
		}
	}
}

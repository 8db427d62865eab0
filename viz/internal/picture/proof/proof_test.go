package proof

import (
	"strconv"
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Proof]{Draw: Draw, Export: Export}

// attempt returns a partial proof of so many levels, each with so many premises.
func attempt(levels, premises int, minor bool) *trace.Attempt {
	a := &trace.Attempt{Root: &trace.Sequent{}, Show: func(*trace.Sequent) trace.Judgment { return trace.Judgment{Goal: trace.Say("p")} }}
	a.Focus = a.Root
	for range levels {
		a.Last = trace.Apply(a.Last, a.Focus, trace.Say("R"), make([]any, premises)...)
		a.Last.Minor = minor
		a.Focus = a.Last.Premises[0]
	}
	return a
}

func TestAFailureAndWhatIsTakenBackAreShown(t *testing.T) {
	failed := attempt(2, 1, false)
	failed.End = trace.Failed
	back := &trace.Attempt{Root: failed.Root, Last: failed.Last.Before, Focus: failed.Last.Conclusion, Show: failed.Show}
	s := picturetest.Scene(&trace.Proof{Attempts: []*trace.Attempt{failed}}, back)
	before, after := kind.At(t, s, 0), kind.At(t, s, 1)
	picturetest.Has(t, before.Page, "sequent failed")
	picturetest.Has(t, before.DOT, `label="✗"`, "Not a proof")
	picturetest.Has(t, after.Page, "Taken back: <s>R</s></p>", "sequent pending now")
	picturetest.Has(t, after.DOT, `label="?"`)
}

func TestAProofIsSmallHoweverDeepOrWide(t *testing.T) {
	for name, c := range map[string]struct {
		attempt        *trace.Attempt
		page, exported string
	}{
		"deep":         {attempt(picturetest.Huge, 1, false), "earlier steps are folded away", "19,894 applications of rules"},
		"deep routine": {attempt(picturetest.Huge, 1, true), "barred double", "A double bar"},
		"wide":         {attempt(1, picturetest.Huge, false), "and 19,900 more", "and 19,900 more"},
	} {
		t.Run(name, func(t *testing.T) {
			out := kind.At(t, picturetest.Scene(&trace.Proof{Attempts: []*trace.Attempt{c.attempt}}), 0)
			picturetest.Has(t, out.Page, c.page)
			picturetest.Has(t, out.SVG, c.exported)
		})
	}
}

// conjunction returns the attempts that prove q from a conjunction of four atoms with a given name, one for each rule.
func conjunction(name string) *trace.Proof {
	atom := func(i int) string { return name + strconv.Itoa(i) }
	show := func(s *trace.Sequent) trace.Judgment { return trace.Judgment{Goal: trace.Say(s.Of.(string))} }
	root := &trace.Sequent{Of: "q"}
	p := &trace.Proof{Attempts: []*trace.Attempt{{Root: root, Focus: root, Show: show}}}
	var last *trace.Application
	apply := func(s *trace.Sequent, rule string, premises ...any) []*trace.Sequent {
		last = trace.Apply(last, s, trace.Say(rule), premises...)
		last.Routine = rule == "and"
		p.Attempts = append(p.Attempts, &trace.Attempt{Stamp: trace.Stamp{Step: last.Count}, Root: root, Last: last, Show: show})
		return last.Premises
	}
	rest := apply(root, "clause", "all")[0]
	for i := range 3 {
		right := "rest"
		if i == 2 {
			right = atom(3)
		}
		premises := apply(rest, "and", atom(i), right)
		apply(premises[0], "fact")
		rest = premises[1]
	}
	apply(rest, "fact")
	return p
}

func TestTheShapeFollowsTheRoom(t *testing.T) {
	p := conjunction("grandparent")
	s := picturetest.Scene(p, make([]any, len(p.Attempts)-1)...)
	s.Width = 2000
	wide := kind.At(t, s, s.Step)
	picturetest.Has(t, wide.Page, "proof bars", "rest")
	picturetest.Has(t, wide.LaTeX, `\begin{prooftree}`, "rest")

	s.Width = 400
	narrow := kind.At(t, s, s.Step)
	picturetest.Has(t, narrow.Page, "indented", "grandparent3", "Show 3 routine steps", `data-fold="1"`)
	picturetest.Lacks(t, narrow.Page, "rest")
	picturetest.Has(t, narrow.LaTeX, `\hspace*{`, "Premises are indented")
	picturetest.Has(t, narrow.DOT, "n0 -> n4")
	picturetest.Lacks(t, narrow.LaTeX, "prooftree", "rest")
	picturetest.Has(t, kind.At(t, s, 0).Page, "indented")

	s.Folds = "x.1"
	opened := kind.At(t, s, s.Step)
	picturetest.Has(t, opened.SVG, "rest")
	if rests, buttons := strings.Count(opened.Page, "rest"), strings.Count(opened.Page, "data-fold"); rests != 2 || buttons != 1 {
		t.Errorf("the opened run has %d inner conjunctions and %d buttons, want 2 and 1", rests, buttons)
	}
}

func TestAContextIsSpelledOutOnlyWhereItIsMade(t *testing.T) {
	a := attempt(3, 1, false)
	named := func(name string) trace.Context {
		return trace.Context{Name: trace.Say(name), Members: func() trace.Item { return trace.Item{Label: trace.Say(name)} }}
	}
	a.Show = func(s *trace.Sequent) trace.Judgment {
		c := named("G1")
		if s == a.Root {
			c = named("G")
		} else if s.Below.Count == 1 {
			c = named("G")
			c.Added, c.Extended = trace.Say("gained"), new(named("G1"))
		}
		return trace.Judgment{Contexts: []trace.Context{c}, Goal: trace.Say("p")}
	}
	out := kind.At(t, picturetest.Scene(&trace.Proof{Attempts: []*trace.Attempt{a}}), 0)
	for _, text := range []string{out.Page, out.SVG, out.LaTeX} {
		if strings.Count(text, "gained") != 1 {
			t.Errorf("what was added is not said just once in:\n%s", text)
		}
	}
	picturetest.Has(t, out.Page, "G1", "<mark>gained</mark>")
}

// Package equations draws a unification: a line for the set of equations after
// each rule and, beside the lines, the two terms as trees, which grow alike as it goes.
package equations

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const (
	shownSets     = 16
	equationWidth = 90  // in characters
	unifierWidth  = 400 // likewise
)

type layout struct {
	scene.Scene
	sets   []*trace.EquationSet
	hidden int
	trees  []*tree
}

// Draw draws the latest sets, and the trees of the latest that has any.
func Draw(e *trace.Equations, s scene.Scene) templ.Component {
	sets := trace.Until(e.Sets, s.Step)
	from, _ := scene.Window(len(e.Sets), len(sets)-1, shownSets)
	l := &layout{Scene: s, sets: sets[from:], hidden: from}
	for _, root := range latestTrees(sets) {
		s.Pace()
		l.trees = append(l.trees, newTree(root))
	}
	return picture(l)
}

// latestTrees returns those of the last set, or of the set that it spells if that is a unifier.
func latestTrees(sets []*trace.EquationSet) []*trace.TermTree {
	last := sets[len(sets)-1]
	if last.Unifier != nil && len(sets) > 1 {
		last = sets[len(sets)-2]
	}
	if last.Trees == nil {
		return nil
	}
	trees := last.Trees()
	return trees[:]
}

// members returns what stands between the braces of a set: its equations, and the counts of those that are left out.
func members(set *trace.EquationSet) (all []trace.Equation) {
	equations, earlier, later := set.Look()
	if earlier > 0 {
		all = append(all, trace.Equation{Text: trace.Say("@ more …", earlier), Solved: true})
	}
	all = append(all, equations...)
	if later > 0 {
		all = append(all, trace.Equation{Text: trace.Say("… @ more", later)})
	}
	return all
}

// spelt returns a line as one text.
func spelt(set *trace.EquationSet) trace.Text {
	switch {
	case set.End == trace.Failed:
		return typeset.Symbol("fail")
	case set.Unifier != nil:
		return set.Unifier
	}
	var texts []trace.Text
	for _, member := range members(set) {
		texts = append(texts, member.Text)
	}
	return trace.Join(typeset.Symbol("{"), typeset.Join(", ", texts...), typeset.Symbol("}"))
}

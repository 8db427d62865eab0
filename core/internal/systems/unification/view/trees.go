package view

import (
	"slices"

	"fixlab/core/internal/systems/unification"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How much of a large term its tree shows.
const (
	levelsAbove   = 4 // the place of the equation
	treeLevels    = 7
	treeArguments = 6
	treeNodes     = 24
)

// trees returns the two terms in which an equation has its place, under a substitution.
// If that place lies deep, or far to the right, they are the parts that hold it.
func (n *Narrator) trees(s term.Subst, e *unification.Equation) func() [2]*trace.TermTree {
	return func() (trees [2]*trace.TermTree) {
		var path []int
		top := e
		for top.Parent != nil && len(path) < levelsAbove && top.Argument < treeArguments {
			path = append(path, top.Argument)
			top = top.Parent
		}
		slices.Reverse(path)
		sides := [2]term.Term{top.Left, top.Right}
		if top.Swapped {
			slices.Reverse(sides[:])
		}
		for i, side := range sides {
			trees[i] = n.tree(s, side, path)
			trees[i].Inner = top.Parent != nil
		}
		return trees
	}
}

// A place is a node of a tree whose arguments have yet to be added.
type place struct {
	node   *trace.TermTree
	term   term.Term
	level  int
	onPath bool
}

// tree builds a term's tree level by level while there is room, and always along the path, whose end it marks.
func (n *Narrator) tree(s term.Subst, t term.Term, path []int) *trace.TermTree {
	root := &trace.TermTree{}
	places := []place{{node: root, term: t, onPath: true}}
	for next := 0; next < len(places); next++ {
		at := places[next]
		value := s.Walk(at.term)
		at.node.Label = n.label(value)
		at.node.Marked = at.onPath && at.level == len(path)
		if v, ok := at.term.(*term.Var); ok && s.Lookup(v) != nil {
			at.node.Replaces = n.term(term.Subst{}, v)
		}
		f, ok := value.(*term.Fn)
		if !ok {
			continue
		}
		shown := min(len(f.Args), treeArguments)
		if !at.onPath && (at.level+1 == treeLevels || len(places)+shown > treeNodes) {
			shown = 0
		}
		for i, arg := range f.Args[:shown] {
			child := place{node: &trace.TermTree{}, term: arg, level: at.level + 1}
			child.onPath = at.onPath && at.level < len(path) && path[at.level] == i
			at.node.Arguments = append(at.node.Arguments, child.node)
			places = append(places, child)
		}
		if shown < len(f.Args) {
			at.node.Arguments = append(at.node.Arguments, &trace.TermTree{Label: notation.Symbol("…")})
		}
	}
	return root
}

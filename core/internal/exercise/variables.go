package exercise

import (
	"fmt"
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
)

// nameSet counts one binder for each name.
func nameSet(names []string) map[string]int {
	set := map[string]int{}
	for _, name := range names {
		set[name] = 1
	}
	return set
}

// closed binds the variables of n that are not among the names. Each _ is one of its own.
func (j Judge) closed(n *syntax.Node, names map[string]int) *syntax.Node {
	bound, seen := &syntax.Node{Kind: syntax.List}, map[string]bool{}
	for v := range n.All() {
		j.Meter.Tick()
		if v.Kind != syntax.Variable || names[v.Name] > 0 {
			continue
		}
		if v.Name == "_" {
			v.Name = fmt.Sprint("_ ", len(bound.Args))
		}
		if !seen[v.Name] {
			seen[v.Name] = true
			bound.Args = append(bound.Args, &syntax.Node{Kind: syntax.Variable, Name: v.Name})
		}
	}
	if len(bound.Args) == 0 {
		return n
	}
	return &syntax.Node{Name: "exists", Op: "∃", Args: []*syntax.Node{bound, n}}
}

// free returns the names of the variables of a goal that answers report. bound
// counts the binders of each name around the goal, and is left as it was.
func (j Judge) free(goal *syntax.Node, bound map[string]int) (names []string) {
	// A task is to enter a node, or to leave a quantifier.
	type task struct {
		node    *syntax.Node
		leaving bool
	}
	seen := map[string]bool{}
	for todo := []task{{node: goal}}; len(todo) > 0; {
		j.Meter.Tick()
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		n := next.node
		switch {
		case next.leaving:
			for _, v := range check.Bound(n) {
				bound[v.Name]--
			}
			continue
		case n.Kind == syntax.Variable && n.Name[0] != '_' && bound[n.Name] == 0 && !seen[n.Name]:
			seen[n.Name] = true
			names = append(names, n.Name)
		case (n.Is("forall", 2) || n.Is("exists", 2)) && j.System != check.Horn:
			for _, v := range check.Bound(n) {
				bound[v.Name]++
			}
			todo = append(todo, task{node: n, leaving: true})
		}
		if n.Tail != nil {
			todo = append(todo, task{node: n.Tail})
		}
		for _, arg := range slices.Backward(n.Args) {
			todo = append(todo, task{node: arg})
		}
	}
	return names
}

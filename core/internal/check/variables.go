package check

import (
	"slices"
	"strings"

	"fixlab/core/internal/syntax"
)

// occurrences describes where a clause uses one of its unquantified variables.
type occurrences struct {
	first *syntax.Node
	count int
	// negations holds those that enclose every occurrence, outermost first.
	negations []*syntax.Node
}

type variableWalk struct {
	*checker
	bound     map[string]int
	negations []*syntax.Node
	byName    map[string]*occurrences
	inOrder   []*occurrences
}

// variables reports a clause's variables that stand only once, or only inside one negation.
func (c *checker) variables(clause *syntax.Node) {
	w := &variableWalk{checker: c, bound: map[string]int{}, byName: map[string]*occurrences{}}
	w.formula(clause)
	for _, o := range w.inOrder {
		name := syntax.Brief(o.first.Name)
		switch {
		case slices.Contains(c.Globals, o.first.Name):
		case len(o.negations) > 0:
			c.report.Errorf(o.first.Span, "`%s` occurs only inside a negation, which can be read in two ways. "+
				"For \"there is no %[1]s\", write `not exists(%[1]s, …)`, or `_` in its place. "+
				"For \"there is some %[1]s for which it fails\", write `exists(%[1]s, not …)`.", name)
		case o.count == 1 && !strings.HasPrefix(name, "_"):
			c.report.Warnf(o.first.Span, "`%s` is used only once in this clause. If that is meant, write `_` or `_%[1]s`.", name)
		}
	}
}

func (w *variableWalk) formula(n *syntax.Node) {
	switch form := w.Form(n); form {
	case Forall, Exists:
		for _, v := range Bound(n) {
			w.bound[v.Name]++
			defer func() { w.bound[v.Name]-- }()
		}
		w.formula(n.Args[1])
	case Not:
		w.negations = append(slices.Clip(w.negations), n)
		w.formula(n.Args[0])
		w.negations = w.negations[:len(w.negations)-1]
	case And, Or, Par:
		for _, part := range n.Split(n.Name) {
			w.formula(part)
		}
	case Implies, Rule, LinearRule, Braces:
		for _, arg := range n.Args {
			w.formula(arg)
		}
	default:
		for v := range n.All() {
			if v.Kind == syntax.Variable && v.Name != "_" && w.bound[v.Name] == 0 && v != n {
				w.occurrence(v)
			}
		}
	}
}

func (w *variableWalk) occurrence(v *syntax.Node) {
	o := w.byName[v.Name]
	if o == nil {
		o = &occurrences{first: v, negations: w.negations}
		w.byName[v.Name], w.inOrder = o, append(w.inOrder, o)
	}
	o.count++
	shared := min(len(o.negations), len(w.negations))
	for shared > 0 && o.negations[shared-1] != w.negations[shared-1] {
		shared--
	}
	o.negations = o.negations[:shared]
}

package check

import (
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// occurrences describes where a sentence uses one of its unquantified variables.
type occurrences struct {
	first *syntax.Node
	count int
	// negation is the outermost one that encloses every occurrence, if there is any.
	negation *syntax.Node
	// unequal is set if the first occurrence is on a side of \=.
	unequal bool
}

// once reports whether the variable is written like one that does not matter, and stands only once.
func (o *occurrences) once() bool { return o.count == 1 && strings.HasPrefix(o.first.Name, "_") }

type variableWalk struct {
	*checker
	bound    map[string]int
	negation *syntax.Node // the outermost around the place being read
	byName   map[string]*occurrences
	inOrder  []*occurrences
}

func (c *checker) occurrencesIn(sentence *syntax.Node) []*occurrences {
	w := variableWalk{checker: c}
	w.formula(sentence)
	return w.inOrder
}

// variables reports a clause's variables that stand only once, or only inside one
// negation. There, one like `_Other` that stands once becomes `_`.
func (c *checker) variables(clause *syntax.Node) {
	for _, o := range c.occurrencesIn(clause) {
		v, name := o.first, syntax.Brief(o.first.Name)
		switch {
		case o.negation != nil && o.once():
			v.Name, v.Op, v.OpSpan = "_", v.Name, v.Span
		case o.negation != nil:
			c.report.Errorf(v.Span, "`%s` occurs only inside a negation, which can be read in two ways.", name).
				Advise("For \"there is no %s\", write `not exists(%[1]s, …)`, or `_` in its place. "+
					"For \"there is some %[1]s for which it fails\", write `exists(%[1]s, not …)`.", name)
		case o.unequal && o.once():
			c.notLocal(v)
		case o.count == 1 && !o.once():
			WarnSingleton(c.report, v.Span, v.Name)
		}
	}
}

// WarnSingleton reports a variable that stands only once in its clause.
func WarnSingleton(report *syntax.Report, at trace.Span, name string) {
	name = syntax.Brief(name)
	report.Warnf(at, "`%s` is used only once in this clause.", name).
		Advise("If that is meant, write `_` or `_%s`.", name)
}

// queryVariables warns of a variable like `_Other` in a negation of the query. It belongs to the whole query.
func (c *checker) queryVariables(query *syntax.Node) {
	for _, o := range c.occurrencesIn(query) {
		if o.once() && (o.negation != nil || o.unequal) {
			c.notLocal(o.first)
		}
	}
}

func (c *checker) notLocal(v *syntax.Node) {
	c.report.Warnf(v.Span, "Here `%s` means \"for some value\".", syntax.Brief(v.Name)).
		Advise("For \"for no value\", as Prolog reads it, write `_`.")
}

func (w *variableWalk) formula(n *syntax.Node) {
	w.Meter.Enter()
	defer w.Meter.Leave()
	switch form := w.Form(n); form {
	case Forall, Exists:
		w.bind(n, 1)
		w.formula(n.Args[1])
		w.bind(n, -1)
	case Not:
		outer := w.negation
		if outer == nil {
			w.negation = n
		}
		w.formula(n.Args[0])
		w.negation = outer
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
			w.Meter.Tick()
			if v.Kind == syntax.Variable && v.Name != "_" && w.bound[v.Name] == 0 && !w.globals[v.Name] && v != n {
				w.occurrence(v, form == Unequal && n.Name != "dif")
			}
		}
	}
}

// bind changes the count of quantifiers that bind each variable of this one.
func (w *variableWalk) bind(quantifier *syntax.Node, change int) {
	if w.bound == nil {
		w.bound = map[string]int{}
	}
	for _, v := range Bound(quantifier) {
		w.bound[v.Name] += change
	}
}

func (w *variableWalk) occurrence(v *syntax.Node, unequal bool) {
	o := w.byName[v.Name]
	if o == nil {
		if w.byName == nil {
			w.byName = map[string]*occurrences{}
		}
		o = &occurrences{first: v, negation: w.negation, unequal: unequal}
		w.byName[v.Name] = o
		w.inOrder = append(w.inOrder, o)
	}
	o.count++
	if o.negation != w.negation {
		o.negation = nil
	}
}

package solver

import (
	"slices"
	"strconv"

	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/term"
)

// Sample returns ground values for the variables that extend to a solution of
// f. It returns false if f has none, and also if the solutions it tried need an
// irrational number, which no term names: so false does not mean unsatisfiable.
func (s *Solver) Sample(f *Formula, vars []*term.Var) (values []term.Binding, ok bool) {
	s.ask(func(l *lowering) {
		roots := make([]int, len(vars))
		for i, v := range vars {
			roots[i] = l.variable(v).path
		}
		n := l.formula(f, true)
		var trees []*qe.Tree
		trees, ok = l.Sample(roots, l.And(append(l.given, n)...))
		names := sampleNames{l, map[int]term.Term{}, map[*qe.Tree]term.Term{}, 0}
		for i, t := range trees {
			values = append(values, term.Binding{Var: vars[i], Value: names.term(t)})
		}
	})
	w := termWalk{meter: s.meter}
	for _, b := range values {
		s.countTerms(&w, b.Value)
	}
	return values, ok
}

// sampleNames gives new symbols the names other1, other2, … that the formula does not use.
type sampleNames struct {
	*lowering
	symbols map[int]term.Term
	done    map[*qe.Tree]term.Term
	count   int
}

func (n *sampleNames) term(t *qe.Tree) term.Term {
	n.Meter.Enter()
	defer n.Meter.Leave()
	switch {
	case t.Symbol == qe.Number:
		return number(t.Value)
	case t.Symbol == nil:
		for n.symbols[t.New] == nil {
			n.count++
			if !n.HasSymbol("other"+strconv.Itoa(n.count), 0) {
				n.symbols[t.New] = term.NewFn("other" + strconv.Itoa(n.count))
			}
		}
		return n.symbols[t.New]
	case n.done[t] == nil:
		args := make([]term.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = n.term(arg)
		}
		n.done[t] = term.NewFn(t.Symbol.Name, args...)
	}
	return n.done[t]
}

// At returns f where some variables have the given values, which are no longer free in it.
func At(f *Formula, point ...term.Binding) *Formula {
	var (
		vars  []*term.Var
		parts []*Formula
	)
	for _, b := range point {
		vars = append(vars, b.Var)
		parts = append(parts, Equal(b.Var, b.Value))
	}
	return Exists(vars, And(slices.Concat(parts, []*Formula{f})...))
}

// Holds reports whether f is true at a point. Variables without a value there are existential.
func (s *Solver) Holds(f *Formula, point ...term.Binding) bool { return s.Satisfiable(At(f, point...)) }

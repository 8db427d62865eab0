package solver

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/term"
)

// A raising turns nodes back into formulas. The language cannot say "the second argument
// of X", so a conjunction about that opens the tree: it states X = f(A, B) for new local variables A and B.
type raising struct {
	*lowering
	shapes map[int]*qe.Symbol // of the trees that enclosing conjunctions have opened
}

func (l *lowering) raise(n *qe.Node) *Formula { return raising{l, map[int]*qe.Symbol{}}.node(n) }

func (r raising) node(n *qe.Node) *Formula {
	r.Meter.Enter()
	defer r.Meter.Leave()
	if n.Kind == qe.Or || (n.Kind == qe.Is || n.Kind == qe.Same) && n.Negated {
		return r.disjunction(n.Split(qe.Or))
	}
	return r.conjunction(n.Split(qe.And))
}

func aboutTrees(n *qe.Node) bool { return n.Kind == qe.Is || n.Kind == qe.Same }

// disjunction raises the parts of a disjunction. Only a conjunction can open a tree, so a negative literal
// about a tree is grouped with the parts that mention that tree, and written as a negated conjunction.
func (r raising) disjunction(parts []*qe.Node) *Formula {
	var result []*Formula
	taken := make([]bool, len(parts))
	groups := make([][]*qe.Node, len(parts))
	for i, denial := range parts {
		if taken[i] || !aboutTrees(denial) || !denial.Negated {
			continue
		}
		taken[i] = true
		groups[i] = []*qe.Node{r.Not(denial)}
		if denial.Kind == qe.Is && denial.Symbol.Arity == 0 && r.Vars[denial.X].Parent < 0 {
			continue
		}
		for j, part := range parts {
			r.Meter.Tick()
			if !taken[j] && slices.ContainsFunc(r.Roots(denial), func(x int) bool { return r.Mentions(part, x) }) {
				taken[j] = true
				groups[i] = append(groups[i], r.Not(part))
			}
		}
	}
	for i, part := range parts {
		if groups[i] != nil {
			result = r.solver.negateInwards(r.conjunction(r.And(groups[i]...).Split(qe.And))).split(OpOr, result)
		} else if !taken[i] {
			result = r.node(part).split(OpOr, result)
		}
	}
	return r.solver.orMembership(result)
}

// An opening is what one conjunction says of the shapes of trees.
type opening struct {
	opened    []int
	locals    []*term.Var
	equations []*Formula
	numbers   []term.Term
}

// open states that x has the symbol f, and names its arguments. It reports false if x is known to have another symbol.
func (r raising) open(o *opening, x int, f *qe.Symbol) bool {
	if known := r.shapes[x]; known != nil {
		return known == f
	}
	if !r.openAncestors(o, x) {
		return false
	}
	r.shapes[x] = f
	o.opened = append(o.opened, x)
	if f == qe.Number {
		r.names[r.Value(x)] = r.names[x]
		o.numbers = append(o.numbers, r.names[x])
		return true
	}
	args := make([]term.Term, f.Arity)
	r.Meter.Hold(fnBytes + argBytes*f.Arity)
	for i, path := range r.Arguments(x, f) {
		local := r.solver.auxiliary(Term)
		args[i] = local
		r.names[path] = local
		o.locals = append(o.locals, local)
	}
	o.equations = append(o.equations, Equal(r.names[x], term.NewFn(f.Name, args...)))
	return true
}

// openAncestors opens the trees above the path x, so that x has a name.
func (r raising) openAncestors(o *opening, x int) bool {
	v := r.Vars[x]
	return v.Parent < 0 || r.open(o, v.Parent, v.Under)
}

func (r raising) conjunction(parts []*qe.Node) *Formula {
	var o opening
	defer func() {
		for _, x := range o.opened {
			delete(r.shapes, x)
		}
	}()
	for _, n := range parts {
		r.Meter.Tick()
		switch {
		case n.Negated:
		case n.Kind == qe.Is && !r.open(&o, n.X, n.Symbol), n.Kind == qe.Same && (!r.openAncestors(&o, n.X) || !r.openAncestors(&o, n.Y)):
			return False
		}
	}
	result := o.equations
	for i, n := range parts {
		switch {
		case n.Kind == qe.Is && !n.Negated:
		case n.Kind == qe.Same && !n.Negated:
			result = append(result, Equal(r.names[n.X], r.names[n.Y]))
		case n.Kind == qe.Sign || n.Kind == qe.Whole:
			result = r.relation(n, i+1 < len(parts) && boundsOneForm(n, parts[i+1])).split(OpAnd, result)
		default:
			result = r.node(n).split(OpAnd, result)
		}
	}
	if len(o.numbers) > 0 {
		stated := r.solver.numbersIn(And(result...))
		for _, t := range o.numbers {
			if !stated[t] {
				result = append(result, IsNumber(t))
			}
		}
	}
	r.Meter.Hold(formulaBytes * len(result))
	return r.solver.inline(o.locals, result)
}

// boundsOneForm reports whether a and b are the lower and the upper bound of one form.
func boundsOneForm(a, b *qe.Node) bool {
	return a.Kind == qe.Sign && b.Kind == qe.Sign && a.Signs&^cad.Zero == cad.Positive && b.Signs&^cad.Zero == cad.Negative &&
		a.Form().Key() == b.Form().Key()
}

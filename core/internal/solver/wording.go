package solver

import (
	"maps"
	"math/big"
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// opposite negates f and moves the negation inwards. An order is turned round only between numbers.
func (s *Solver) opposite(f *Formula) *Formula {
	s.meter.Enter()
	defer s.meter.Leave()
	switch f.Op {
	case OpNot:
		return f.Parts[0]
	case OpAnd, OpOr:
		var parts []*Formula
		dual := truth(f.Op == OpOr)
		for _, part := range f.Parts {
			parts = s.opposite(part).split(dual.Op, parts)
		}
		return connect(dual, parts)
	case OpExists, OpForall:
		return quantify(OpExists+OpForall-f.Op, f.Vars, s.opposite(f.Parts[0]))
	case OpEqual, OpUnequal:
		return Compare(f.Left, OpEqual+OpUnequal-f.Op, f.Right)
	case OpLess, OpAtMost, OpGreater, OpAtLeast:
		if !slices.ContainsFunc(s.Free(f), func(v *term.Var) bool { return !s.Sort(v).numeric }) {
			return Compare(f.Left, comparison(cad.Any&^signsOf[f.Op]), f.Right)
		}
	}
	return Not(f)
}

// numbersIn returns the variables that must be numbers for f to hold, as far as its form shows.
func (s *Solver) numbersIn(f *Formula) map[term.Term]bool {
	numbers := map[term.Term]bool{}
	s.addNumbers(numbers, f)
	return numbers
}

func (s *Solver) addNumbers(numbers map[term.Term]bool, f *Formula) {
	s.meter.Enter()
	defer s.meter.Leave()
	switch {
	case f.Op == OpAnd || f.Op == OpExists:
		for _, part := range f.Parts {
			s.addNumbers(numbers, part)
		}
	case f.Op == OpOr && len(f.Parts) > 0:
		common := s.numbersIn(f.Parts[0])
		for _, part := range f.Parts[1:] {
			also := s.numbersIn(part)
			s.meter.Work(len(common))
			maps.DeleteFunc(common, func(v term.Term, _ bool) bool { return !also[v] })
		}
		maps.Copy(numbers, common)
	case s.aboutNumbers(f):
		eachVar(s.meter, func(v *term.Var) { numbers[v] = true }, f.Left, f.Right)
	}
}

// aboutNumbers reports whether f is a relation that holds only if all its variables are numbers.
func (s *Solver) aboutNumbers(f *Formula) bool {
	numeric := func(t term.Term) bool {
		v, isVar := t.(*term.Var)
		return Arithmetic(t) || isVar && s.Sort(v).numeric
	}
	switch f.Op {
	case OpEqual:
		return (numeric(f.Left) || numeric(f.Right)) && !tree(f.Left) && !tree(f.Right)
	case OpIn:
		return !f.Domain.mixed
	case OpLess, OpAtMost, OpGreater, OpAtLeast, OpNumber:
		return true
	}
	return false
}

func tree(t term.Term) bool {
	_, ok := t.(*term.Fn)
	return ok && operation(t) == nil
}

// listed returns the disjunction of the parts, as a membership if it is three or more values of one variable.
func (s *Solver) listed(parts []*Formula) *Formula {
	values := make([]term.Term, len(parts))
	for i, f := range parts {
		if f.Op != OpEqual || f.Left != parts[0].Left || !term.Ground(f.Right) || len(parts) < 3 {
			return Or(parts...)
		}
		values[i] = f.Right
	}
	if len(parts) == 0 {
		return False
	}
	return In(parts[0].Left, s.inOrder(values))
}

// leastRange is the fewest whole numbers in a row that are written as a range.
const leastRange = 4

// inOrder returns the domain of some distinct values. Numbers come in order, or as a range if they fill one.
func (s *Solver) inOrder(values []term.Term) *Domain {
	var numbers []*big.Rat
	for _, v := range values {
		n, ok := v.(*term.Num)
		if !ok {
			return s.Enumerate(values...)
		}
		numbers = append(numbers, n.Rat())
	}
	slices.SortFunc(numbers, func(a, b *big.Rat) int {
		s.meter.Tick()
		return s.ring.Cmp(rat.FromBig(a), rat.FromBig(b))
	})
	low, high := numbers[0], numbers[len(numbers)-1]
	full := new(big.Rat).Sub(high, low).Cmp(big.NewRat(int64(len(numbers)-1), 1)) == 0
	if full && len(numbers) >= leastRange && !slices.ContainsFunc(numbers, func(n *big.Rat) bool { return !n.IsInt() }) {
		return Range(low.Num(), high.Num())
	}
	for i, n := range numbers {
		values[i] = term.NewNum(n)
	}
	return s.Enumerate(values...)
}

// inline returns ∃ locals (parts), with the locals that an equation defines put
// in their places. Each local is of sort Term and stands in an equation with a
// tree, which thus keeps saying that what replaces it has a value.
func (s *Solver) inline(locals []*term.Var, parts []*Formula) *Formula {
	if slices.Contains(parts, False) {
		return False
	}
	if len(locals) == 0 {
		return And(parts...)
	}
	local, values := map[term.Term]bool{}, term.NewStore(s.meter)
	for _, v := range locals {
		local[v] = true
	}
	defines := func(left, right term.Term) bool {
		s.meter.Tick()
		v, ok := left.(*term.Var)
		if !ok || !local[v] || values.Lookup(v) != nil {
			return false
		}
		if w, ok := values.Walk(right).(*term.Var); ok && w != v {
			values.Bind(v, w)
			return true
		}
		return values.Walk(right) != left && values.Unify(v, right)
	}
	parts = slices.DeleteFunc(slices.Clone(parts), func(f *Formula) bool {
		return f.Op == OpEqual && (defines(f.Right, f.Left) || defines(f.Left, f.Right))
	})
	left := slices.DeleteFunc(slices.Clone(locals), func(v *term.Var) bool { return values.Lookup(v) != nil })
	if len(left) == len(locals) {
		return Exists(left, And(parts...))
	}
	resolve := s.substitution(func(v *term.Var) term.Term { return term.Resolve(s.meter, values.Subst, v) })
	// Two locals may have become one, and then the other's arithmetic says that it is a number.
	parts = resolve.Formula(And(parts...)).Split(OpAnd)
	stated := map[term.Term]bool{}
	for _, f := range parts {
		if f.Op != OpNumber {
			s.addNumbers(stated, f)
		}
	}
	return Exists(left, And(slices.DeleteFunc(parts, func(f *Formula) bool { return f.Op == OpNumber && stated[f.Left] })...))
}

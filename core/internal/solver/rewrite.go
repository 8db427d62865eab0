package solver

import (
	"maps"
	"math/big"
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// negateInwards negates f and moves the negation inwards. An order becomes its opposite only if all its variables are numbers.
func (s *Solver) negateInwards(f *Formula) *Formula {
	s.meter.Enter()
	defer s.meter.Leave()
	switch f.Op {
	case OpNot:
		return f.Parts[0]
	case OpAnd, OpOr:
		var parts []*Formula
		dual := truth(f.Op == OpOr)
		for _, part := range f.Parts {
			parts = s.negateInwards(part).split(dual.Op, parts)
		}
		return connect(dual, parts)
	case OpExists, OpForall:
		return quantify(OpExists+OpForall-f.Op, f.Vars, s.negateInwards(f.Parts[0]))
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
	case s.impliesNumbers(f):
		eachVar(s.meter, func(v *term.Var) { numbers[v] = true }, f.Left, f.Right)
	}
}

// impliesNumbers reports whether f is a relation that holds only if all its variables are numbers.
func (s *Solver) impliesNumbers(f *Formula) bool {
	numeric := func(t term.Term) bool {
		v, isVar := t.(*term.Var)
		return Arithmetic(t) || isVar && s.Sort(v).numeric
	}
	switch f.Op {
	case OpEqual:
		return (numeric(f.Left) || numeric(f.Right)) && !isTree(f.Left) && !isTree(f.Right)
	case OpIn:
		return !f.Domain.mixed
	case OpLess, OpAtMost, OpGreater, OpAtLeast, OpNumber:
		return true
	}
	return false
}

func isTree(t term.Term) bool {
	_, ok := t.(*term.Fn)
	return ok && operation(t) == nil
}

// orMembership returns the disjunction of the parts, as a membership if it is three or more values of one variable.
func (s *Solver) orMembership(parts []*Formula) *Formula {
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
	return In(parts[0].Left, s.sortedDomain(values))
}

// leastRange is the fewest whole numbers in a row that are written as a range.
const leastRange = 4

// sortedDomain returns the domain of some distinct values. Numbers come in order, or as a range if they fill one.
func (s *Solver) sortedDomain(values []term.Term) *Domain {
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

// inline returns ∃ locals (parts), after substituting for each local that an equation
// defines. No condition is lost: a local is of sort Term and also occurs in an equation
// with a tree, and that equation is false unless the substituted term has a value.
func (s *Solver) inline(locals []*term.Var, parts []*Formula) *Formula {
	if slices.Contains(parts, False) {
		return False
	}
	if len(locals) == 0 {
		return And(parts...)
	}
	local := map[term.Term]bool{}
	values := term.NewStore(s.meter)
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

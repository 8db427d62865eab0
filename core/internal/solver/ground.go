package solver

import (
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// Evaluate returns a ground term with its arithmetic done, and false if that has no value.
func (s *Solver) Evaluate(t term.Term) (term.Term, bool) {
	ok := true
	t = s.replaceArithmetic(t, func(f *term.Fn) term.Term {
		e := evaluation{Ring: s.ring, leaf: func(term.Term) (fraction, bool) { return fraction{}, false }}
		value := e.of(f)
		if e.zeroDivisor {
			s.meter.NoteZeroDivisor()
		}
		ok = ok && !e.undefined
		n := number(value.num.Constant())
		s.meter.Hold(nodeBytes(n))
		return n
	})
	return t, ok
}

// replaceArithmetic replaces the outermost operations in t.
func (s *Solver) replaceArithmetic(t term.Term, replace func(*term.Fn) term.Term) term.Term {
	type result struct {
		term.Term
		uncached int // bytes, if the term is unchanged
	}
	var done map[*term.Fn]term.Term
	r := s.writerFor(&s.noArithmetic)
	return fold(t, func(t term.Term) (result, bool) {
		s.meter.Tick()
		f, ok := t.(*term.Fn)
		switch {
		case !ok || len(f.Args) == 0:
			return result{t, max(nodeBytes(t), varBytes)}, true
		case operation(f) != nil:
			return result{Term: replace(f)}, true
		case s.noArithmetic.trees[f]:
			return result{Term: t}, true
		}
		return result{Term: done[f]}, done[f] != nil
	}, func(f *term.Fn, results []result) result {
		bytes := nodeBytes(f)
		plain := true
		for i, arg := range results {
			bytes += arg.uncached
			plain = plain && arg.Term == f.Args[i] && operation(arg.Term) == nil
		}
		if plain {
			return result{f, r.offer(f, bytes)}
		}
		args := make([]term.Term, len(results))
		for i, arg := range results {
			args[i] = arg.Term
		}
		if done == nil {
			done = map[*term.Fn]term.Term{}
		}
		s.meter.Hold(nodeBytes(f))
		done[f] = term.NewFn(f.Name, args...)
		return result{Term: done[f]}
	}).Term
}

// decideGround evaluates f if it is a constant, or a relation between ground terms or the negation of one.
func (s *Solver) decideGround(f *Formula) (value, ground bool) {
	negated := false
	for f.Op == OpNot {
		f, negated = f.Parts[0], !negated
	}
	value, ground = s.decideAtom(f)
	return value != negated, ground
}

func (s *Solver) decideAtom(f *Formula) (value, ground bool) {
	defer s.meter.ReleaseTo(s.meter.Held())
	switch {
	case !f.atomic():
		return f.Op == OpAnd, len(f.Parts) == 0
	case !term.Ground(f.Left) || f.Right != nil && !term.Ground(f.Right):
		return false, false
	}
	left, ok := s.Evaluate(f.Left)
	a, isNumber := left.(*term.Num)
	switch f.Op {
	case OpIn:
		return ok && f.Domain.Contains(s.meter, left), true
	case OpNumber:
		return ok && isNumber, true
	}
	right, defined := s.Evaluate(f.Right)
	if f.Op == OpEqual || f.Op == OpUnequal {
		return (ok && defined && term.Variant(s.meter, left, right)) == (f.Op == OpEqual), true
	}
	b, bothNumbers := right.(*term.Num)
	if !ok || !defined || !isNumber || !bothNumbers {
		return false, true
	}
	return cad.SignOf(s.ring.Cmp(rat.FromBig(a.Rat()), rat.FromBig(b.Rat())))&signsOf[f.Op] != 0, true
}

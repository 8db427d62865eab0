package gclp

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A hasher hashes formulas up to the names of their quantified variables. It is FNV-1a, a word at a time.
type hasher struct {
	meter *budget.Meter
	sum   uint64
	// bound numbers the quantified variables from 1, in order of appearance. It holds 0 for one that has not appeared yet.
	bound    map[int32]int32
	appeared int32
}

const fnvOffset, fnvPrime = 14695981039346656037, 1099511628211

func newHasher(m *budget.Meter) *hasher {
	return &hasher{meter: m, sum: fnvOffset, bound: map[int32]int32{}}
}

func (h *hasher) mix(word uint64) { h.sum = (h.sum ^ word) * fnvPrime }

func (h *hasher) formula(whole *solver.Formula) {
	for todo := []*solver.Formula{whole}; len(todo) > 0; {
		f := todo[len(todo)-1]
		todo = append(todo[:len(todo)-1], f.Parts...)
		h.meter.Work(1 + len(f.Vars))
		h.mix(uint64(f.Op))
		h.mix(uint64(len(f.Parts)))
		for _, v := range f.Vars {
			h.bound[v.ID] = 0
		}
		if f.Domain != nil {
			h.domain(f.Domain)
		}
		h.terms(f.Left, f.Right)
	}
}

func (h *hasher) domain(d *solver.Domain) {
	h.terms(d.Values...)
	if d.Low != nil {
		h.mix(uint64(d.Low.Int64()))
		h.mix(uint64(d.High.Int64()))
	}
}

func (h *hasher) terms(terms ...term.Term) {
	for todo := slices.Clone(terms); len(todo) > 0; {
		h.meter.Tick()
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch t := t.(type) {
		case *term.Var:
			h.variable(t)
		case *term.Num:
			h.mix(uint64(t.Hash()))
		case *term.Fn:
			h.mix(uint64(term.Top(t)))
			todo = append(todo, t.Args...)
		}
	}
}

// variable mixes in a free variable's ID, or a quantified one's number, negated.
func (h *hasher) variable(v *term.Var) {
	number, quantified := h.bound[v.ID]
	if !quantified {
		h.mix(uint64(v.ID))
		return
	}
	if number == 0 {
		h.appeared++
		number = h.appeared
		h.bound[v.ID] = number
	}
	h.mix(uint64(-number))
}

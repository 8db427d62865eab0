package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver/rat"
)

// An Invariant says that the weighted sum of the tokens is at most Bound, in every marking that can be reached.
// No weight is negative, so a multiset that weighs more is not part of any such marking.
type Invariant struct {
	// Weights has a whole number for each place.
	Weights []rat.Rat
	Bound   rat.Rat
}

const weightBytes = int(unsafe.Sizeof(rat.Rat{}))

// Weigh returns the weighted sum of a marking.
func (v *Invariant) Weigh(marking Counts) (sum rat.Rat) {
	for _, c := range marking {
		if weight := v.Weights[c.Key]; !weight.IsZero() {
			sum = sum.Add(weight.Mul(rat.Int(int64(c.N))))
		}
	}
	return sum
}

func (p *Program) excludes(v *Invariant, marking Counts) bool {
	p.Meter.Work(1 + len(marking)/4 + len(marking)*v.Bound.ExtraCost())
	return v.Weigh(marking).Cmp(v.Bound) > 0
}

// excluding returns the first of the invariants that the marking breaks, or nil.
func (p *Program) excluding(invariants []*Invariant, marking Counts) *Invariant {
	for _, v := range invariants {
		if p.excludes(v, marking) {
			return v
		}
	}
	return nil
}

// isInductive checks an invariant in exact arithmetic, however it was found. It must hold at the start, and
// each transition must either add no weight, or need tokens that it or one of the known invariants rules out.
func (p *Program) isInductive(v *Invariant, start Counts, known []*Invariant) bool {
	if slices.ContainsFunc(v.Weights, func(w rat.Rat) bool { return w.Sign() < 0 }) || p.excludes(v, start) {
		return false
	}
	for _, c := range p.Clauses {
		takes, gives := c.Head.Counts, c.Open.Body.Counts
		p.Meter.Work(1 + len(takes) + len(gives))
		adds := !c.Open.Top && v.Weigh(gives).Cmp(v.Weigh(takes)) > 0
		if adds && !p.excludes(v, takes) && p.excluding(known, takes) == nil {
			return false
		}
	}
	return true
}

// emptySiphon returns the invariant that some places never get a token, since each transition
// that would give one needs one of them first. It returns nil if there are no such places.
func (p *Program) emptySiphon(start Counts) *Invariant {
	marked := make([]bool, len(p.Places))
	takers := make([][]*Clause, len(p.Places))
	lacking := make([]int, len(p.Clauses)) // how many places of each head are not marked yet
	todo := slices.Clone(start)
	fire := func(c *Clause) {
		if lacking[c.Number-1] == 0 && !c.Open.Top {
			todo = append(todo, c.Open.Body.Counts...)
		}
	}
	for i, c := range p.Clauses {
		p.Meter.Work(1 + len(c.Head.Counts))
		lacking[i] = len(c.Head.Counts)
		for _, need := range c.Head.Counts {
			takers[need.Key] = append(takers[need.Key], c)
		}
		fire(c)
	}
	for ; len(todo) > 0; todo = todo[1:] {
		p.Meter.Tick()
		place := todo[0].Key
		if marked[place] {
			continue
		}
		marked[place] = true
		for _, c := range takers[place] {
			lacking[c.Number-1]--
			fire(c)
		}
	}
	if !slices.Contains(marked, false) {
		return nil
	}
	v := &Invariant{Weights: make([]rat.Rat, len(p.Places))}
	for place, isMarked := range marked {
		if !isMarked {
			v.Weights[place] = rat.Int(1)
		}
	}
	return v
}

// Package model asks whether an interpretation I is a model of a program, which it is if T(I) ⊑ I,
// and iterates T from there. It serves any system whose operator can be applied to a given [Interpretation].
//
// A fact stands for all its instances, so one interpretation lies within another if that
// holds each of its facts. Package view reads I from what the reader typed, and shows the steps.
package model

import (
	"slices"

	"fixlab/core/internal/budget"
)

// An Interpretation is a set of facts of type F, made ready for one program's operator.
type Interpretation[F any] interface {
	// Holds reports whether every instance of a fact is in the interpretation.
	Holds(F) bool
	// Consequences returns T of the interpretation.
	Consequences() []F
}

// An Operator is the T of one program.
type Operator[F any] interface {
	// Interpret returns the interpretation that has these facts.
	Interpret(facts []F) Interpretation[F]
}

// A Recorder is told how the iterates differ. Iterate 1 is T(I).
type Recorder[F any] interface {
	// BeginIterate says that what follows is about iterate n, from 2 on.
	BeginIterate(n int)
	// Gained tells of a fact that the iterate has, and Lost of one that it no longer has.
	Gained(F)
	Lost(F)
}

// A Check is T(I), set against I.
type Check[F any] struct {
	// Facts is I, and Consequences T(I).
	Facts, Consequences []F
	// Interpretation is I too.
	Interpretation[F]
	// Missing holds the consequences that I does not hold. I is a model if there are none.
	Missing []F

	operator Operator[F]
	meter    *budget.Meter
	cost     int64 // the bytes held for the consequences
}

// NewCheck applies T to some facts.
func NewCheck[F any](m *budget.Meter, t Operator[F], facts []F) *Check[F] {
	held := m.Held()
	c := &Check[F]{Facts: facts, Interpretation: t.Interpret(facts), operator: t, meter: m}
	c.Consequences = c.Interpretation.Consequences()
	_, c.Missing = divide(m, c.Consequences, c.Interpretation)
	c.cost = m.Held() - held
	return c
}

// divide returns the facts that an interpretation holds, and the others.
func divide[F any](m *budget.Meter, facts []F, by Interpretation[F]) (held, others []F) {
	m.Hold(budget.PointerBytes * len(facts))
	for _, f := range facts {
		m.Tick()
		if by.Holds(f) {
			held = append(held, f)
		} else {
			others = append(others, f)
		}
	}
	return held, others
}

// Unsupported returns the facts of I that T(I) does not hold. A model that has none is a fixpoint.
func (c *Check[F]) Unsupported() []F {
	_, lost := divide(c.meter, c.Facts, c.operator.Interpret(c.Consequences))
	return lost
}

// discard gives back the memory of the consequences, but for that of so many which are still in use.
func (c *Check[F]) discard(used int) {
	c.meter.Release(int(float64(c.cost) * (1 - float64(used)/float64(len(c.Consequences)+1))))
}

// Ascend adds T(J) to J, from J = I, until J is a model. Where T is monotone, that is the least model that holds I.
// It returns the number of the iterate that added nothing.
func (c *Check[F]) Ascend(r Recorder[F]) (n int) {
	for n = 1; len(c.Missing) > 0; {
		n++
		r.BeginIterate(n)
		c = NewCheck(c.meter, c.operator, slices.Concat(c.Facts, c.Missing))
		for _, f := range c.Missing {
			r.Gained(f)
		}
		c.discard(len(c.Missing))
	}
	return n
}

// Descend replaces J by T(J), from J = T(I), for as long as that makes J smaller. I must be a model. Where T is monotone, J
// ends as the greatest fixpoint within I. It returns the number of the last iterate, and the facts by which that rose, if it did.
func (c *Check[F]) Descend(r Recorder[F]) (n int, risen []F) {
	m, t := c.meter, c.operator
	if len(c.Unsupported()) == 0 {
		return 1, nil
	}
	facts := c.Consequences
	for n = 2; ; n++ {
		r.BeginIterate(n)
		c = NewCheck(m, t, facts)
		if len(c.Missing) > 0 {
			return n, c.Missing
		}
		kept, lost := divide(m, facts, t.Interpret(c.Consequences))
		if len(lost) == 0 {
			return n, nil
		}
		// A fact may be lost only in part. What is left of it comes as a new fact.
		_, gained := divide(m, c.Consequences, t.Interpret(kept))
		for _, f := range lost {
			r.Lost(f)
		}
		for _, f := range gained {
			r.Gained(f)
		}
		facts = slices.Concat(kept, gained)
		c.discard(len(gained))
	}
}

package linear

import (
	"unsafe"

	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/solver/simplex"
)

// A stateEquation is start + C·x ≥ m over the rationals x ≥ 0. C is the net's incidence matrix,
// and x says how often each transition fires. If some run covers the marking m, it has a solution.
// If it has none, Farkas' lemma gives an invariant that m breaks.
type stateEquation struct {
	*Program
	start       Counts
	transitions []*Clause
	// The tableau is kept from one marking to the next, whose solution is seldom more than a few pivots away.
	tableau *simplex.Tableau
	gain    []*simplex.Form // C·x, for each place
	initial []int32         // start, for each place
	firings *simplex.Form   // the sum of x
}

const summandBytes = int(unsafe.Sizeof(simplex.Term{}))

// padding is a variable that is always 0. It makes a sum of a single term, whose coefficient would otherwise have to be 1.
const padding = -1

func number(n int32) *simplex.Value { return &simplex.Value{Real: rat.Int(int64(n))} }

func formOf(terms []simplex.Term) *simplex.Form {
	if len(terms) == 1 {
		terms = append(terms, simplex.Term{Var: padding, Coeff: rat.Int(1)})
	}
	return &simplex.Form{Terms: terms}
}

// newTableau returns one in which the variables are not negative, and their sum.
func (p *Program) newTableau(variables []int) (*simplex.Tableau, *simplex.Form) {
	t := simplex.New(p.Meter)
	alone := func(v int) []simplex.Term { return []simplex.Term{{Var: v, Coeff: rat.Int(1)}} }
	t.Bound(&simplex.Form{Terms: alone(padding)}, number(0), number(0))
	var sum []simplex.Term
	for _, v := range variables {
		p.Meter.Tick()
		t.Bound(&simplex.Form{Terms: alone(v)}, number(0), nil)
		sum = append(sum, alone(v)...)
	}
	return t, formOf(sum)
}

// difference returns a − b, with a variable for each place.
func difference(a, b Counts) (terms []simplex.Term) {
	for _, c := range a.minus(b, nil) {
		terms = append(terms, simplex.Term{Var: int(c.Key), Coeff: rat.Int(int64(c.N))})
	}
	for _, c := range b.minus(a, nil) {
		terms = append(terms, simplex.Term{Var: int(c.Key), Coeff: rat.Int(-int64(c.N))})
	}
	return terms
}

// newStateEquation returns the equation of some transitions. The variable of each is its clause's number.
func (p *Program) newStateEquation(start Counts, transitions []*Clause) *stateEquation {
	e := &stateEquation{Program: p, start: start, transitions: transitions, initial: make([]int32, len(p.Places))}
	rows := make([][]simplex.Term, len(p.Places))
	var variables []int
	for _, c := range transitions {
		effect := difference(c.Open.Body.Counts, c.Head.Counts)
		p.Meter.Work(1 + len(effect))
		p.Meter.Hold(summandBytes * (1 + len(effect)))
		variables = append(variables, c.Number)
		for _, change := range effect {
			rows[change.Var] = append(rows[change.Var], simplex.Term{Var: c.Number, Coeff: change.Coeff})
		}
	}
	for _, c := range start {
		e.initial[c.Key] = c.N
	}
	e.tableau, e.firings = p.newTableau(variables)
	for place, row := range rows {
		e.gain = append(e.gain, formOf(row))
		e.tableau.Bound(e.gain[place], number(-e.initial[place]), nil)
	}
	return e
}

// solve returns the fewest firings that cover a marking by the equation, or false if it has no solution.
func (e *stateEquation) solve(marking Counts) (firings rat.Rat, ok bool) {
	defer e.tableau.Undo(e.tableau.Mark())
	for _, c := range marking {
		e.tableau.Bound(e.gain[c.Key], number(c.N-e.initial[c.Key]), nil)
	}
	if !e.tableau.Check() {
		return firings, false
	}
	e.tableau.Minimise(e.firings)
	return e.tableau.Value(e.firings).Real, true
}

// fires reports whether the latest solution fires a transition.
func (e *stateEquation) fires(c *Clause) bool { return e.tableau.VarValue(c.Number).Real.Sign() > 0 }

// separate returns an invariant that a marking breaks, for which the equation has no solution.
// It finds weights y ≥ 0 with y·C ≤ 0 and y·(m − start) ≥ 1, and of those the lightest, which are the easiest to read.
func (e *stateEquation) separate(marking Counts) *Invariant {
	places := make([]int, len(e.Places))
	for i := range places {
		places[i] = i
	}
	t, total := e.newTableau(places)
	defer t.Close()
	for _, c := range e.transitions {
		e.Meter.Tick()
		t.Bound(formOf(difference(c.Open.Body.Counts, c.Head.Counts)), nil, number(0))
	}
	t.Bound(formOf(difference(marking, e.start)), number(1), nil)
	if !t.Check() {
		panic("linear: the state equation has no solution, and its dual has none either")
	}
	t.Minimise(total)
	v := &Invariant{Weights: make([]rat.Rat, len(places))}
	var unit rat.Rat
	for place := range places {
		unit = rat.GCD(unit, t.VarValue(place).Real)
		e.Meter.Work(unit.Cost())
	}
	for place := range places {
		v.Weights[place] = t.VarValue(place).Real.Div(unit)
	}
	v.Bound = v.Weigh(e.start)
	return v
}

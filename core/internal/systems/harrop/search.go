package harrop

import (
	"container/heap"
	"iter"
	"slices"

	"fixlab/core/internal/term"
)

// A Visit is one step of a search: a state that it reached or, with a Failure, one that leads nowhere.
type Visit struct {
	State   *State
	Failure Failure
	// Tried is the step that failed, if there was just one to try.
	Tried *Step
}

// A Failure says why an open sequent has no proof worth finding.
type Failure uint8

// The failures.
const (
	Reached       Failure = iota // no failure
	NoClause                     // no clause has the atom's predicate
	Unsatisfiable                // every step would make the constraint unsatisfiable
	Circular                     // the atom is needed for its own proof
	Underivable                  // it is vacuous, and even so there is no derivation
	Redundant                    // it is vacuous, and that case is covered
	TooHigh                      // it needs more nested Clause steps than allowed
)

// The search is depth-first within a band of cost, and takes the bands in order.
// Every step costs something, so no endless branch holds the others up for ever.
// A real choice costs most, and a vacuous state waits, since its answer is the weakest kind.
const (
	stepCost    = 1
	choiceCost  = 32
	bandCost    = 4 * choiceCost
	vacuousCost = 2 * bandCost
)

// A queued is a state that waits to be expanded. Within a band, the one with the highest order comes first.
type queued struct {
	state       *State
	cost, order int
	// visited is set for a vacuous state that is queued again to wait; optional for one that has siblings.
	visited, optional bool
}

type queue []queued

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(queued)) }

func (q queue) Less(i, j int) bool {
	if a, b := q[i].cost/bandCost, q[j].cost/bandCost; a != b {
		return a < b
	}
	return q[i].order > q[j].order
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// Search yields the states that follow from start, the finished proofs among
// them. It is complete: every answer entails that of a proof that it reaches in
// the end. No proof has more than height nested Clause steps.
func (p *Prover) Search(start *State, height int) iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		q := &queue{{state: start, visited: true}}
		order := 0
		push := func(item queued) {
			order++
			item.order = order
			heap.Push(q, item)
		}
		for q.Len() > 0 {
			item := heap.Pop(q).(queued)
			s := item.state
			failure := Reached
			if s.TurnedVacuous() {
				failure = p.vacuity(s, height)
			}
			switch {
			case failure != Reached && failure != TooHigh && (item.optional || item.visited && s != start):
				continue
			case failure != Reached:
				if !yield(Visit{State: s, Failure: failure}) {
					return
				}
				continue
			case !item.visited && !yield(Visit{State: s}):
				return
			case s.TurnedVacuous() && !item.visited:
				push(queued{state: s, cost: item.cost + vacuousCost, visited: true})
				continue
			}
			s.markProved()
			if s.Open() == nil {
				continue
			}
			children, end := p.expand(s, height)
			if len(children) == 0 && !yield(end) {
				return
			}
			cost := item.cost + stepCost
			if len(children) > 1 {
				cost = item.cost + choiceCost
			}
			for _, c := range slices.Backward(children) {
				push(queued{state: c, cost: cost, optional: len(children) > 1})
			}
		}
	}
}

// markProved marks the scopes that the last step finished, or that a vacuous state is sure to finish.
func (s *State) markProved() {
	open := s.Open()
	if s.TurnedVacuous() {
		open.scope.assuming.proved = true
	}
	if s.Last == nil || len(s.Last.Premises) > 0 {
		return
	}
	for in := s.Last.Conclusion.scope; in != nil && (open == nil || in != open.scope); in = in.outer {
		in.proved = true
	}
}

// vacuity says whether a vacuous state is worth finishing, as far as the end of its assumption.
func (p *Prover) vacuity(s *State, height int) Failure {
	in := s.Open().scope.assuming
	if in.proved {
		return Redundant
	}
	for t := s.pending; t.scope != in; t = t.next {
		p.Meter.Tick()
		if t.sequent == nil {
			continue
		}
		switch needed := p.Height(t.sequent.Delta, t.sequent.Goal); {
		case needed == Never:
			return Underivable
		case needed > height-t.sequent.Height:
			return TooHigh
		}
	}
	return Reached
}

// expand returns the states that follow s, or the failure to report if there are none.
func (p *Prover) expand(s *State, height int) ([]*State, Visit) {
	at := s.Open()
	end := Visit{State: s, Failure: Unsatisfiable}
	if at.Goal.Kind == Atom {
		switch {
		case !p.defines(at.Delta, at.Goal.Atom):
			return nil, Visit{State: s, Failure: NoClause}
		case at.Height >= height:
			return nil, Visit{State: s, Failure: TooHigh}
		case !s.Vacuous() && p.circular(s):
			return nil, Visit{State: s, Failure: Circular}
		}
	}
	var (
		children []*State
		choices  []Choice
	)
	if !s.Vacuous() {
		choices = p.Choices(s)
	}
	for _, choice := range choices {
		held := p.Meter.Held()
		next, step := p.attempt(s, choice)
		// A clause that contradicts an assumption is skipped here: vacuously picks one to stand for them all.
		switch {
		case next != nil && (at.Goal.Kind != Atom || !next.Vacuous() && !next.leftVacuously(s)):
			children = append(children, next)
		case len(choices) == 1:
			end.Tried = step
		default:
			p.Meter.ReleaseTo(held)
		}
	}
	if s.Vacuous() || at.Goal.Kind == Atom && at.scope.innermostAssuming() != nil {
		children = append(children, p.vacuously(s)...)
	}
	if s.Vacuous() {
		end.Failure = Underivable
	}
	return children, end
}

// leftVacuously reports whether the step from before closed a scope whose inside was unsatisfiable.
func (s *State) leftVacuously(before *State) bool {
	for c := s.closed; c != before.closed; c = c.before {
		if c.inside.Failed() {
			return true
		}
	}
	return false
}

// vacuously returns the step to the lowest derivation that makes, or leaves, the state vacuous.
// All such derivations give the same answer, so one is enough.
func (p *Prover) vacuously(s *State) []*State {
	at := s.Open()
	if at.Goal.Kind != Atom {
		var side Choice
		if at.Goal.Kind == Or && p.Height(at.Delta, at.Goal.Right) < p.Height(at.Delta, at.Goal.Left) {
			side.Number = 1
		}
		return []*State{p.Apply(s, side)}
	}
	var (
		best   []*State
		lowest = Never
	)
	for _, choice := range p.ClausesFor(at.Delta, at.Goal.Atom) {
		if h := p.Height(at.Delta, choice.Body); h < lowest {
			if next := p.Apply(s, choice); next != nil && (s.Vacuous() || next.Vacuous() || next.leftVacuously(s)) {
				best = []*State{next}
				lowest = h
			}
		}
	}
	return best
}

// How far back, and at what cost, the search looks for a circle.
const (
	circleCallers = 24
	circleWork    = 400
)

// circular reports whether the open atom is known to equal one that it is meant
// to prove, with the same clauses and assumptions. Any proof from here would
// then contain a shorter proof of that atom, with a weaker constraint.
func (p *Prover) circular(s *State) (found bool) {
	at := s.Open()
	p.Store.Undo(s.Mark)
	held := p.Meter.Held()
	p.Meter.Try(circleWork, func() {
		var atom term.Term
		below := at.caller
		for n := 0; below != nil && n < circleCallers && !found; n++ {
			if below.Delta.same != at.Delta.same || below.scope.innermostAssuming() != at.scope.innermostAssuming() {
				return
			}
			if below.Goal.Atom.SameSymbol(at.Goal.Atom) {
				if atom == nil {
					atom = p.Store.Resolve(at.Goal.Atom)
				}
				other := p.Store.Resolve(below.Goal.Atom)
				found = term.Variant(p.Meter, term.Tuple(atom, other), term.Tuple(atom, atom))
			}
			below = below.caller
		}
	})
	p.Meter.ReleaseTo(held)
	return found
}

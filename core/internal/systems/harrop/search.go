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
	Reached       Failure = iota // it is none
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
		q, order := &queue{{state: start, visited: true}}, 0
		push := func(item queued) {
			order++
			item.order = order
			heap.Push(q, item)
		}
		for q.Len() > 0 {
			item := heap.Pop(q).(queued)
			s, failure := item.state, Reached
			if entering(s) {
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
			case entering(s) && !item.visited:
				push(queued{state: s, cost: item.cost + vacuousCost, visited: true})
				continue
			}
			s.leave()
			if s.Open() == nil {
				continue
			}
			children, end := p.expand(s, height)
			if len(children) == 0 && !yield(end) {
				return
			}
			cost := item.cost + map[bool]int{false: stepCost, true: choiceCost}[len(children) > 1]
			for _, c := range slices.Backward(children) {
				push(queued{state: c, cost: cost, optional: len(children) > 1})
			}
		}
	}
}

// entering reports whether the last step made the state vacuous.
func entering(s *State) bool { return s.Vacuous() && s.Last != nil && !s.Last.Known.Failed() }

// leave notes the scopes that the last step left, or that a vacuous state is sure to leave.
func (s *State) leave() {
	if entering(s) {
		s.Open().scope.supposing.left = true
	}
	if s.Last == nil {
		return
	}
	for in := s.Last.Conclusion.scope; in != nil && len(s.Last.Premises) == 0 && (s.Open() == nil || in != s.Open().scope); in = in.outer {
		in.left = true
	}
}

// vacuity says whether a vacuous state is worth finishing, as far as the end of its assumption.
func (p *Prover) vacuity(s *State, height int) Failure {
	in := s.Open().scope.supposing
	if in.left {
		return Redundant
	}
	for t := s.pending; t.scope != in; t = t.next {
		p.Meter.Tick()
		if t.sequent == nil {
			continue
		}
		if needed := p.Height(t.sequent.Delta, t.sequent.Goal); needed == Never {
			return Underivable
		} else if needed > height-t.sequent.Height {
			return TooHigh
		}
	}
	return Reached
}

// expand returns the states that follow s, or the failure to report if there are none.
func (p *Prover) expand(s *State, height int) ([]*State, Visit) {
	at, end := s.Open(), Visit{State: s, Failure: Unsatisfiable}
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
		// Under an assumption, one clause stands for all those that clash: see below.
		if next != nil && (at.Goal.Kind != Atom || !next.Vacuous() && !next.leftVacuously(s)) {
			children = append(children, next)
		} else if len(choices) == 1 {
			end.Tried = step
		} else {
			p.Meter.ReleaseTo(held)
		}
	}
	if s.Vacuous() || at.Goal.Kind == Atom && at.scope.innermostSupposing() != nil {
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
		side := at.Goal.Kind == Or && p.Height(at.Delta, at.Goal.Right) < p.Height(at.Delta, at.Goal.Left)
		return []*State{p.Apply(s, Choice{Number: map[bool]int{true: 1}[side]})}
	}
	var (
		best   []*State
		lowest = Never
	)
	for _, choice := range p.All(at.Delta, at.Goal.Atom) {
		if h := p.Height(at.Delta, choice.Body); h < lowest {
			if next := p.Apply(s, choice); next != nil && (s.Vacuous() || next.Vacuous() || next.leftVacuously(s)) {
				best, lowest = []*State{next}, h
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
// to prove, with the same clauses and assumptions at hand. A proof from here
// would then hold a shorter proof of that one, with a weaker constraint.
func (p *Prover) circular(s *State) (found bool) {
	at := s.Open()
	p.Store.Undo(s.Mark)
	held := p.Meter.Held()
	p.Meter.Try(circleWork, func() {
		var atom term.Term
		for below, n := at.caller, 0; below != nil && n < circleCallers && !found; below, n = below.caller, n+1 {
			if below.Delta.same != at.Delta.same || below.scope.innermostSupposing() != at.scope.innermostSupposing() {
				return
			}
			if below.Goal.Atom.SameSymbol(at.Goal.Atom) {
				if atom == nil {
					atom = p.Store.Resolve(at.Goal.Atom)
				}
				other := p.Store.Resolve(below.Goal.Atom)
				found = term.Variant(p.Meter, term.Tuple(atom, other), term.Tuple(atom, atom))
			}
		}
	})
	p.Meter.ReleaseTo(held)
	return found
}

package linear

import (
	"container/heap"
	"slices"
	"unsafe"

	"fixlab/core/internal/solver/rat"
)

// A SafetyRecorder is told what a [Safety] search finds.
type SafetyRecorder interface {
	// Found is told of an invariant that has passed its check.
	Found(v *Invariant)
	// Excluded is told of a candidate that breaks an invariant.
	Excluded(j Judgment, candidate Counts, by *Invariant)
	// Kept is told of a new fact, and of a lower bound on the firings that lead to it from the start.
	Kept(f *Fact, firings rat.Rat)
}

// Safety decides whether one marking of a Petri net can reach ⊤. It works backwards as S_P does, with two differences.
// It drops a candidate that breaks an invariant, since no run from the start passes through it. And it goes on
// from the fact that the state equation puts nearest to the start. So its facts are not those of any iterate.
type Safety struct {
	*Iterates
	Invariants []*Invariant

	start    Counts
	equation *stateEquation
	agenda   agenda
	recorder SafetyRecorder
}

// NewSafety returns a search from a marking, in a program without arguments. The recorder may be nil.
func (p *Program) NewSafety(start Counts, recorder SafetyRecorder) *Safety {
	return &Safety{Iterates: p.NewIterates(nil), start: start, recorder: recorder}
}

// Run returns a fact that covers the start, or nil if no run from the start reaches ⊤.
func (s *Safety) Run() *Fact {
	if v := s.emptySiphon(s.start); v != nil {
		s.adopt(v)
	}
	var live []*Clause
	for _, c := range s.Clauses {
		if !c.Open.Top && s.excluding(s.Invariants, c.Head.Counts) == nil {
			live = append(live, c)
		}
	}
	s.equation = s.newStateEquation(s.start, live)
	for _, c := range slices.Backward(s.Clauses) {
		if c.Open.Top {
			s.schedule(task{clause: c})
		}
	}
	for s.agenda.Len() > 0 {
		next := heap.Pop(&s.agenda).(task)
		s.Meter.Work(taskWork)
		s.Meter.Release(taskBytes)
		if next.from != nil && next.from.Subsumed { // the smaller fact has tasks of its own
			continue
		}
		if f := s.try(Judgment{Clause: next.clause, From: next.from}); f != nil && f.Counts.within(s.start) {
			return f
		}
	}
	return nil
}

// try keeps the conclusion of a judgment as a fact, unless it is subsumed or breaks an invariant.
func (s *Safety) try(j Judgment) *Fact {
	candidate := j.Output().Counts.plus(j.Clause.Head.Counts, nil)
	if s.Covering(Multiset{Counts: candidate}) != nil {
		return nil
	}
	broken := s.excluding(s.Invariants, candidate)
	if broken == nil {
		firings, solved := s.equation.solve(candidate)
		if solved {
			return s.expand(j, firings)
		}
		broken = s.equation.separate(candidate)
		s.adopt(broken)
		if !s.excludes(broken, candidate) {
			panic("linear: an invariant does not exclude the marking that it was found for")
		}
	}
	if s.recorder != nil {
		s.recorder.Excluded(j, candidate, broken)
	}
	return nil
}

// adopt checks an invariant and puts it to use. A refusal is a fault in fixlab, and must not become a verdict.
func (s *Safety) adopt(v *Invariant) {
	if !s.isInductive(v, s.start, s.Invariants) {
		panic("linear: an invariant fails its check")
	}
	for _, weight := range v.Weights {
		s.Meter.Hold(weightBytes + weight.Bytes())
	}
	s.Invariants = append(s.Invariants, v)
	if s.recorder != nil {
		s.recorder.Found(v)
	}
}

// expand keeps the conclusion for which the equation has just been solved, and schedules each step back from it.
// A step that undoes a firing of that solution is likely to come one nearer to the start.
func (s *Safety) expand(j Judgment, firings rat.Rat) *Fact {
	s.consider(j)
	f := s.All[len(s.All)-1]
	for _, c := range slices.Backward(s.meeting(f, nil)) {
		next := task{clause: c, from: f, estimate: firings}
		if s.equation.fires(c) {
			next.estimate = firings.Sub(rat.Int(1))
		}
		s.schedule(next)
	}
	if s.recorder != nil {
		s.recorder.Kept(f, firings)
	}
	return f
}

func (s *Safety) schedule(t task) {
	s.Meter.Work(taskWork)
	s.Meter.Hold(taskBytes)
	s.agenda.scheduled++
	t.serial = s.agenda.scheduled
	heap.Push(&s.agenda, t)
}

// A task is a step back from a fact, or from ⊤, that has yet to be taken.
type task struct {
	clause   *Clause
	from     *Fact
	estimate rat.Rat // of the firings from the start to its conclusion
	serial   int
}

// What the meter counts for a task in a slice that may be half empty, and for moving it through the heap.
const (
	taskBytes = 2 * int(unsafe.Sizeof(task{}))
	taskWork  = 4
)

// An agenda is a heap of tasks. The least estimate comes first, and among equals the latest.
type agenda struct {
	tasks     []task
	scheduled int
}

func (a *agenda) Len() int      { return len(a.tasks) }
func (a *agenda) Swap(i, j int) { a.tasks[i], a.tasks[j] = a.tasks[j], a.tasks[i] }
func (a *agenda) Push(t any)    { a.tasks = append(a.tasks, t.(task)) }

func (a *agenda) Less(i, j int) bool {
	if order := a.tasks[i].estimate.Cmp(a.tasks[j].estimate); order != 0 {
		return order < 0
	}
	return a.tasks[i].serial > a.tasks[j].serial
}

func (a *agenda) Pop() any {
	last := a.tasks[len(a.tasks)-1]
	a.tasks = a.tasks[:len(a.tasks)-1]
	return last
}

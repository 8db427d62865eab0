package gclp

import (
	"container/heap"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// timeSlice is how many transitions a computation makes before the shallowest waiting one takes over.
const timeSlice = 32

// A Search walks the tree of fair computations. At each goal the scheduler picks
// one part, and the tree branches on that part's moves alone: the order in which
// fair parts move changes no result. So the tree grows with the choices, and not
// with the interleavings.
type Search struct {
	recurrence
	query    *Query
	schedule Scheduler
	recorder SearchRecorder

	// current is the next config of the running computation, and left is what remains of its time slice.
	current *Config
	left    int
	waiting frontier
	// enqueued counts the configs that have been put to wait, and steps those that have been visited.
	enqueued, steps int
	lookahead       lookahead
	observables
}

// A Scheduler returns the index of the part that is to move. It must be fair.
type Scheduler func(*Config) int

// LongestWaiting is the scheduler of the views.
func LongestWaiting(*Config) int { return 0 }

// A SearchRecorder is told each step of a search.
type SearchRecorder interface {
	// Reached is told of a goal, of where its scheduled part can take it, and of that part's moves that were refused.
	Reached(c *Config, next []*Config, refused []Move)
	// Ended is told of the end of each computation.
	Ended(e Ending)
	// Negated is told what the negative goals leave of a result, once that is known.
	Negated(c *Candidate)
}

// An Ending is the end of a computation, or the point from which it repeats itself.
type Ending struct {
	*Config
	Result    *solver.Formula // nil for a failure
	Repeats   *Config         // the earlier goal, if the result is a limit
	Candidate *Candidate      // what became of the result, unless it has yet to be negated
}

// NewSearch returns a search that has made no step. The recorder may be nil.
func NewSearch(p *Program, q *Query, recorder SearchRecorder) *Search {
	s := &Search{query: q, schedule: LongestWaiting, recorder: recorder}
	s.recurrence = recurrence{Machine: newMachine(p), observed: q.Observed, classes: map[uint64]*term.Var{}, past: term.NewStore(p.Meter)}
	s.Answers, s.FiniteAnswers, s.negatedUnder = p.NewProcess(q.Asked), p.NewProcess(q.Asked), p.NewProcess(q.Observed)
	if len(q.Negated) == 1 && q.Positive.Formula == solver.True {
		s.negate(solver.True, nil)
	} else {
		s.begin(q.Positive, solver.True, nil, nil)
	}
	return s
}

// Run searches until no computation is left that could change the answers.
func (s *Search) Run() {
	for !s.done() {
		s.step()
	}
}

// begin queues the first config of a goal. For a negative goal, after is the end of the positive computation that gave the constraint.
func (s *Search) begin(g *Goal, given *solver.Formula, under *Negation, after *Config) {
	s.Meter.Hold(configBytes)
	c, consistent := s.start(g, given)
	c.Negation, c.Parent = under, after
	if !consistent {
		c.store = c.witness // which is False, so the check refuses every move
	}
	s.wait(c)
}

func (s *Search) wait(c *Config) {
	s.enqueued++
	if c.Negation != nil {
		c.Negation.open++
	}
	heap.Push(&s.waiting, queued{c, c.level(), s.enqueued})
}

// level is a config's depth in the whole tree.
func (c *Config) level() int32 {
	if c.Negation != nil {
		return c.Negation.level + c.Depth
	}
	return c.Depth
}

// open yields the latest goal of each computation that has not ended.
func (s *Search) open(yield func(*Config) bool) {
	if s.current != nil && !yield(s.current) {
		return
	}
	for _, w := range s.waiting {
		if !yield(w.Config) {
			return
		}
	}
}

func (s *Search) done() bool { return s.current == nil && len(s.waiting) == 0 }

// step visits one goal.
func (s *Search) step() {
	c := s.current
	s.current = nil
	if c == nil {
		c = heap.Pop(&s.waiting).(queued).Config
		s.left = timeSlice
		if c.Negation != nil {
			c.Negation.open--
		}
	}
	s.Meter.Tick()
	if c.Negation == nil || !c.Negation.settled {
		s.steps++
		s.visit(c)
	}
}

// visit examines a goal, goes on to its first successor if the time slice allows, and queues the others.
func (s *Search) visit(c *Config) {
	next, end := s.Examine(c)
	if len(next) > 1 {
		for _, n := range next {
			n.due = max(0, n.due-branchHaste)
		}
	}
	s.left--
	if s.left > 0 && len(next) > 0 {
		s.current, next = next[0], next[1:]
	}
	for _, n := range next {
		s.wait(n)
	}
	if end != nil {
		s.observe(*end)
	}
}

// Examine tells the recorder of a goal, and returns the goals after it or else how its computation ends.
// It queues none of them, and leaves the answers as they are.
func (s *Search) Examine(c *Config) (next []*Config, end *Ending) {
	var refused []Move
	if len(c.Parts) == 0 {
		end = &Ending{Config: c}
	} else if earlier := s.recurs(c); earlier != nil {
		end = &Ending{Config: c, Repeats: earlier}
	} else {
		index := s.schedule(c)
		s.moves(c.Parts[index].Goal, Move{Index: index}, false, func(mv Move) bool {
			if n := s.Try(c, &mv); n != nil {
				next = append(next, n)
			} else {
				refused = append(refused, mv)
			}
			return true
		})
	}
	if s.recorder != nil {
		s.recorder.Reached(c, next, refused)
	}
	if end != nil {
		if r := s.result(c, s.observed); r != solver.False {
			end.Result = r
		}
	} else if len(next) == 0 {
		// con only shrinks, so this part will never move, and no computation from here is fair or succeeds.
		end = &Ending{Config: c}
	}
	return next, end
}

// A frontier is a heap of the configs that wait, the shallowest and then the earliest first.
type frontier []queued

type queued struct {
	*Config
	level int32
	order int
}

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(w any)   { *f = append(*f, w.(queued)) }

func (f frontier) Less(i, j int) bool {
	return f[i].level < f[j].level || f[i].level == f[j].level && f[i].order < f[j].order
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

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
	// visiting is the config of the step that is under way, if one is.
	visiting *Config
	// regular is set if regular limits are looked for, and waysOut counts the rounds that were found to have a way out.
	regular bool
	waysOut int
	observables
}

// A Scheduler returns the index of the part that is to move. It must be fair.
type Scheduler func(*Config) int

// LongestWaiting is the scheduler of the views.
func LongestWaiting(*Config) int { return 0 }

// A SearchRecorder is told each step of a search.
type SearchRecorder interface {
	// Reached is told of a goal, of where its scheduled part can take it, and of that part's moves that were refused.
	// limit is nil unless the moves that led there have a regular limit that is a new answer, though the search goes on.
	Reached(c *Config, next []*Config, refused []Move, limit *Limit)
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
	Limit     *Limit          // set if that limit is a regular tree; Result is then its equations
	Candidate *Candidate      // what became of the result, unless it has yet to be negated
}

// NewSearch returns a search that has made no step. The recorder may be nil.
func NewSearch(p *Program, q *Query, recorder SearchRecorder) *Search {
	s := &Search{query: q, schedule: LongestWaiting, recorder: recorder, regular: len(q.Negated) == 0}
	s.recurrence = recurrence{Machine: newMachine(p), observed: q.Observed, classes: map[uint64]*term.Var{}, past: term.NewStore(p.Meter)}
	s.Answers, s.FiniteAnswers, s.negatedUnder = p.NewProcess(q.Asked), p.NewProcess(q.Asked), p.NewProcess(q.Observed)
	s.limitKeys = map[string]bool{}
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

// Unfinished returns the latest goals of at most so many computations that have not ended. It may be called within a step.
func (s *Search) Unfinished(most int) (goals []*Config) {
	if s.visiting != nil {
		goals = append(goals, s.visiting)
	}
	for c := range s.open {
		if len(goals) == most {
			break
		}
		if c.Negation == nil || !c.Negation.settled {
			goals = append(goals, c)
		}
	}
	return goals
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
		s.visiting = c
		s.visit(c)
		s.visiting = nil
	}
}

// visit examines a goal, goes on to its first successor if the time slice allows, and queues the others.
func (s *Search) visit(c *Config) {
	next, end := s.Examine(c)
	if len(next) > 1 {
		for _, n := range next {
			n.due = max(0, n.due-branchHaste)
			n.siblings = next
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
// It queues none of them, and adds no answer for an ending.
func (s *Search) Examine(c *Config) (next []*Config, end *Ending) {
	var refused []Move
	end, passing := s.ending(c)
	if end == nil {
		next, refused = s.successors(c)
	}
	if passing != nil && s.OfferLimit(c, passing).Status != Accepted {
		passing = nil
	}
	if s.recorder != nil {
		s.recorder.Reached(c, next, refused, passing)
	}
	switch {
	case end == nil && len(next) == 0:
		// con only shrinks, so this part will never move, and no computation from here is fair or succeeds.
		end = &Ending{Config: c}
	case end != nil && end.Limit == nil:
		if r := s.result(c, s.observed); r != solver.False {
			end.Result = r
		}
	}
	return next, end
}

// ending returns the end of c's computation, if it is terminal or repeats itself. A regular limit ends it only
// if nothing else can come of c: the other choices of a later round have other results than those of the first.
// If it does not, that limit is returned as passing.
func (s *Search) ending(c *Config) (end *Ending, passing *Limit) {
	if len(c.Parts) == 0 {
		return &Ending{Config: c}, nil
	}
	work := c.allowance()
	if work == 0 {
		return nil, nil
	}
	if earlier := s.recurs(c, work); earlier != nil {
		return &Ending{Config: c, Repeats: earlier}, nil
	}
	if !s.regular {
		return nil, nil
	}
	limit, only := s.regularLimit(c, work)
	if limit != nil && only {
		return &Ending{Config: c, Result: limit.Equations, Repeats: limit.From, Limit: limit}, nil
	}
	return nil, limit
}

// successors tries each move of the part that the scheduler picks.
func (s *Search) successors(c *Config) (next []*Config, refused []Move) {
	index := s.schedule(c)
	s.moves(c.Parts[index].Goal, Move{Index: index}, false, func(mv Move) bool {
		if n := s.Try(c, &mv); n != nil {
			next = append(next, n)
		} else {
			refused = append(refused, mv)
		}
		return true
	})
	return next, refused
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

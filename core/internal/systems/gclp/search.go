package gclp

import (
	"container/heap"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// turn is how many transitions a computation makes before the shallowest of the others has its turn.
const turn = 32

// A search walks the tree of fair computations. At each goal the scheduler picks
// one part, and the tree branches on that part's moves alone: the order in which
// fair parts move changes no result. So the tree grows with the choices, and not
// with the interleavings.
type search struct {
	recurrence
	query *query
	// schedule returns the index of the part that is to move. It must be fair.
	schedule func(*config) int
	listener listener

	// current is the config that comes next, if its computation has a turn left.
	current       *config
	left          int
	waiting       frontier
	queued, steps int
	scout         scout
	observables
}

// A listener is told each step of a search.
type listener interface {
	// reached is told of a goal. next holds where the scheduled part can take it, and refused where it cannot.
	reached(c *config, next []*config, refused []move)
	ended(e ending)
	concluded(r *report)
}

// An ending is the end of a computation, or the point from which it repeats itself.
type ending struct {
	*config
	result  *solver.Formula // nil for a failure
	repeats *config
	report  *report // what became of a result of a positive query
}

// longestWaiting is the fair scheduler of the views.
func longestWaiting(*config) int { return 0 }

func newSearch(p *program, q *query, l listener) *search {
	s := &search{query: q, schedule: longestWaiting, listener: l}
	s.recurrence = recurrence{machine: newMachine(p), observed: q.observed, classes: map[uint64]*term.Var{}, past: term.NewStore(p.meter)}
	s.answers, s.finite, s.denied = p.upset(q.asked), p.upset(q.asked), p.upset(q.observed)
	if len(q.negated) == 1 && q.positive.formula == solver.True {
		s.deny(solver.True, nil)
	} else {
		s.begin(q.positive, solver.True, nil, nil)
	}
	return s
}

// begin opens the computations of a goal. The query is the first; a negative goal follows the end of a positive one.
func (s *search) begin(g *goal, given *solver.Formula, under *denial, after *config) {
	s.meter.Hold(configBytes)
	c, consistent := s.start(g, given)
	c.under, c.parent = under, after
	if !consistent {
		c.store = c.witness
	}
	s.wait(c)
}

func (s *search) wait(c *config) {
	s.queued++
	if c.under != nil {
		c.under.open++
	}
	heap.Push(&s.waiting, waiter{c, c.level(), s.queued})
}

// level is a config's depth in the whole tree.
func (c *config) level() int32 {
	if c.under != nil {
		return c.under.level + c.depth
	}
	return c.depth
}

// open yields the goals at which the tree is cut.
func (s *search) open(yield func(*config) bool) {
	if s.current != nil && !yield(s.current) {
		return
	}
	for _, w := range s.waiting {
		if !yield(w.config) {
			return
		}
	}
}

func (s *search) done() bool { return s.current == nil && len(s.waiting) == 0 }

// step visits one goal.
func (s *search) step() {
	c := s.current
	s.current = nil
	if c == nil {
		c, s.left = heap.Pop(&s.waiting).(waiter).config, turn
		if c.under != nil {
			c.under.open--
		}
	}
	s.meter.Tick()
	if c.under == nil || !c.under.settled {
		s.steps++
		s.visit(c)
	}
}

func (s *search) visit(c *config) {
	next, end := s.examine(c)
	if len(next) > 1 {
		for _, n := range next {
			n.due = max(0, n.due-forkHaste)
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

// examine tells the listener of a goal, and returns the goals after it or else how its computation ends.
func (s *search) examine(c *config) (next []*config, end *ending) {
	var refused []move
	if len(c.parts) == 0 {
		end = &ending{config: c}
	} else if earlier := s.recurs(c); earlier != nil {
		end = &ending{config: c, repeats: earlier}
	} else {
		index := s.schedule(c)
		s.moves(c.parts[index].goal, move{index: index}, false, func(mv move) bool {
			if n := s.try(c, &mv); n != nil {
				next = append(next, n)
			} else {
				refused = append(refused, mv)
			}
			return true
		})
	}
	s.listener.reached(c, next, refused)
	if end != nil {
		if r := s.result(c, s.observed); r != solver.False {
			end.result = r
		}
	} else if len(next) == 0 {
		// con only shrinks, so this part will never move, and no computation from here is fair or succeeds.
		end = &ending{config: c}
	}
	return next, end
}

// A frontier is a heap of the configs that wait, the shallowest and then the earliest first.
type frontier []waiter

type waiter struct {
	*config
	level int32
	order int
}

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(w any)   { *f = append(*f, w.(waiter)) }

func (f frontier) Less(i, j int) bool {
	return f[i].level < f[j].level || f[i].level == f[j].level && f[i].order < f[j].order
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// Package fair shares a server's processors and memory among its runs.
//
// A run works in short turns. For each it enters a [Gate], which lets a few in
// at once and the rest in order of arrival, so runs that never end go round and
// round and block nobody. After each turn it tells a [Pool] what it holds, and
// a pool that is over its limit evicts the largest holder, never the latest.
// A [Backstop] does the same by measurement, in case the runs count too little.
package fair

import (
	"container/list"
	"context"
	"errors"
	"sync"
)

// ErrFull says that a gate's queue is at its limit.
var ErrFull = errors.New("the queue is full")

// A Gate bounds how many work at once.
type Gate struct {
	slots, longest int

	mu      sync.Mutex
	inside  int
	waiting list.List // of chan struct{}, closed to hand a slot over
}

// NewGate returns a gate with so many slots, and a queue no longer than longest. 0 lifts either limit.
func NewGate(slots, longest int) *Gate { return &Gate{slots: slots, longest: longest} }

// Enter waits for a slot, which [Gate.Leave] must give back. If it has to wait it
// first tells its place, counted from 1. A full queue refuses only those not yet admitted.
func (g *Gate) Enter(ctx context.Context, admitted bool, tell func(place int)) error {
	g.mu.Lock()
	if g.slots == 0 || g.inside < g.slots {
		g.inside++
		g.mu.Unlock()
		return nil
	}
	if !admitted && g.longest > 0 && g.waiting.Len() >= g.longest {
		g.mu.Unlock()
		return ErrFull
	}
	turn := make(chan struct{})
	ticket, place := g.waiting.PushBack(turn), g.waiting.Len()
	g.mu.Unlock()
	if tell != nil {
		tell(place)
	}
	select {
	case <-turn:
		return nil
	case <-ctx.Done():
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	select {
	case <-turn: // it came meanwhile
		g.pass()
	default:
		g.waiting.Remove(ticket)
	}
	return ctx.Err()
}

// Leave gives a slot back.
func (g *Gate) Leave() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.pass()
}

func (g *Gate) pass() {
	if first := g.waiting.Front(); first != nil {
		close(g.waiting.Remove(first).(chan struct{}))
	} else {
		g.inside--
	}
}

// Load returns how many are working, and how many wait.
func (g *Gate) Load() (inside, waiting int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.inside, g.waiting.Len()
}

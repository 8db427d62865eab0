package scheduler

import (
	"container/list"
	"context"
	"errors"
	"sync"
)

// ErrFull says that a gate's queue is at its limit.
var ErrFull = errors.New("the queue is full")

// A Gate lets a few work at once, and the rest in order of arrival.
type Gate struct {
	slots, maxWaiting int

	mu      sync.Mutex
	inside  int
	waiting list.List // of chan struct{}, closed to hand a slot over
}

// newGate returns a gate with so many slots, and a queue of at most maxWaiting. 0 lifts either limit.
func newGate(slots, maxWaiting int) *Gate { return &Gate{slots: slots, maxWaiting: maxWaiting} }

// Enter waits for a slot, which [Gate.Leave] must give back. If it has to wait, it first
// calls queued with its place, counted from 1. A full queue never refuses work that was admitted before.
func (g *Gate) Enter(ctx context.Context, admitted bool, queued func(place int)) error {
	g.mu.Lock()
	if g.slots == 0 || g.inside < g.slots {
		g.inside++
		g.mu.Unlock()
		return nil
	}
	if !admitted && g.maxWaiting > 0 && g.waiting.Len() >= g.maxWaiting {
		g.mu.Unlock()
		return ErrFull
	}
	turn := make(chan struct{})
	ticket := g.waiting.PushBack(turn)
	place := g.waiting.Len()
	g.mu.Unlock()
	if queued != nil {
		queued(place)
	}
	select {
	case <-turn:
		return nil
	case <-ctx.Done():
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	select {
	case <-turn: // the slot came meanwhile
		g.handOver()
	default:
		g.waiting.Remove(ticket)
	}
	return ctx.Err()
}

// Leave gives a slot back.
func (g *Gate) Leave() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.handOver()
}

// handOver gives a slot to the first in the queue, or frees it.
func (g *Gate) handOver() {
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

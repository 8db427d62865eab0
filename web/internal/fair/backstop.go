package fair

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// fullPercent is the share of Go's memory limit that live memory may take. Above
// it, the collector would have so little room that it would do nothing else.
const fullPercent = 80

// A Backstop evicts a pool's largest holders while the process's live memory is
// near Go's memory limit. Without such a limit it does nothing.
type Backstop struct {
	pool *Pool

	mu sync.Mutex
	// relieved is nil unless memory is being freed, and is closed when that is done.
	relieved chan struct{}
}

// NewBackstop returns the backstop of a pool.
func NewBackstop(pool *Pool) *Backstop { return &Backstop{pool: pool} }

// Wait measures, and returns at once if there is room. Otherwise it waits until
// memory has been freed or ctx is done. The caller's own account may be the one to go.
func (b *Backstop) Wait(ctx context.Context) {
	b.mu.Lock()
	if b.relieved == nil && nearlyFull() {
		b.relieved = make(chan struct{})
		go b.relieve()
	}
	relieved := b.relieved
	b.mu.Unlock()
	if relieved == nil {
		return
	}
	select {
	case <-relieved:
	case <-ctx.Done():
	}
}

// relieve collects before each decision, so that no holder goes for memory that is garbage already.
func (b *Backstop) relieve() {
	runtime.GC()
	for nearlyFull() && b.pool.shed() {
		debug.FreeOSMemory()
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	close(b.relieved)
	b.relieved = nil
}

// nearlyFull goes by the heap that the last collection found alive, and by the stacks.
func nearlyFull() bool {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}, {Name: "/gc/gomemlimit:bytes"}}
	metrics.Read(samples)
	live, limit := samples[0].Value.Uint64()+samples[1].Value.Uint64(), samples[2].Value.Uint64()
	return live > limit/100*fullPercent
}

package scheduler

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

// A backstop evicts a pool's largest holders while the process's live memory is
// near Go's memory limit. Without such a limit it does nothing.
type backstop struct {
	pool *Pool

	mu sync.Mutex
	// relieved is nil unless memory is being freed, and is closed when that is done.
	relieved chan struct{}
}

// wait measures, and returns at once if there is room. Otherwise it waits until
// memory has been freed or ctx is done. The caller's own account may be the one evicted.
func (b *backstop) wait(ctx context.Context) {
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

// relieve collects before each decision, so that no holder is evicted for memory that is garbage already.
func (b *backstop) relieve() {
	runtime.GC()
	for nearlyFull() && b.pool.evictLargest() {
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
	live := samples[0].Value.Uint64() + samples[1].Value.Uint64()
	limit := samples[2].Value.Uint64()
	return live > limit/100*fullPercent
}

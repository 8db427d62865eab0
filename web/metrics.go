package web

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// frameBuckets are the bounds, in seconds, of the histogram of the time from a message to its frame.
var frameBuckets = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1}

// metrics holds what the server counts. No label ever comes from a user.
type metrics struct {
	sockets, followers atomic.Int64

	mu       sync.Mutex
	counters map[string]int // by name and labels
	within   [len(frameBuckets)]int
	frames   int
	seconds  float64
}

func (m *metrics) count(series string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.counters == nil {
		m.counters = map[string]int{}
	}
	m.counters[series]++
}

func (m *metrics) observe(wait time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.frames, m.seconds = m.frames+1, m.seconds+wait.Seconds()
	for i, bound := range frameBuckets {
		if wait.Seconds() <= bound {
			m.within[i]++
		}
	}
}

func (m *metrics) text() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	var b strings.Builder
	family := ""
	for _, series := range slices.Sorted(maps.Keys(m.counters)) {
		if name, _, _ := strings.Cut(series, "{"); name != family {
			family = name
			fmt.Fprintf(&b, "# TYPE %s counter\n", name)
		}
		fmt.Fprintln(&b, series, m.counters[series])
	}
	b.WriteString("# TYPE fixlab_frame_seconds histogram\n")
	for i, bound := range frameBuckets {
		fmt.Fprintf(&b, "fixlab_frame_seconds_bucket{le=\"%g\"} %d\n", bound, m.within[i])
	}
	fmt.Fprintf(&b, "fixlab_frame_seconds_bucket{le=\"+Inf\"} %d\nfixlab_frame_seconds_count %[1]d\nfixlab_frame_seconds_sum %g\n", m.frames, m.seconds)
	return b.String()
}

// serveMetrics writes Prometheus's text format.
func (s *server) serveMetrics(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	gauge := func(name string, value any) { fmt.Fprintf(w, "# TYPE %s gauge\n%[1]s %d\n", name, value) }
	quick, quickWaiting := s.quick.Load()
	long, longWaiting := s.long.Load()
	rooms, cutOff := s.hub.Status()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	gauge("fixlab_sockets", s.metrics.sockets.Load())
	gauge("fixlab_followers", s.metrics.followers.Load())
	gauge("fixlab_rooms", rooms)
	gauge("fixlab_nats_cut_off", map[bool]int{true: 1}[cutOff])
	gauge("fixlab_runs_working", quick+long)
	gauge("fixlab_runs_waiting", quickWaiting+longWaiting)
	gauge("fixlab_held_bytes", s.memory.Held())
	gauge("go_goroutines", runtime.NumGoroutine())
	gauge("go_memstats_heap_alloc_bytes", memory.HeapAlloc)
	_, _ = io.WriteString(w, s.metrics.text())
}

// Package metrics counts what a server does, and writes the counts in Prometheus's text format.
//
// No label ever comes from a user, so the counts tell nothing of programs or rooms.
package metrics

import (
	"fmt"
	"log/slog"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"
)

// frameBuckets are the bounds, in seconds, of the histogram of the time from a message to its frame.
var frameBuckets = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1}

// Metrics holds a server's counters and its histogram. The zero value is ready to use.
type Metrics struct {
	mu       sync.Mutex
	counters map[string]int // by name and labels
	buckets  [len(frameBuckets)]int
	frames   int
	seconds  float64
}

// Count adds one to a series, which is a name with its labels.
func (m *Metrics) Count(series string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.counters == nil {
		m.counters = map[string]int{}
	}
	m.counters[series]++
}

// LogPanic counts and logs a panic. Call it from the deferred function that recovered.
// It logs the stack and not the value, which could quote a user's program.
func (m *Metrics) LogPanic() {
	m.Count("fixlab_panics_total")
	slog.Error("a run panicked", "stack", string(debug.Stack()))
}

// ObserveFrame notes how long a message waited for its frame.
func (m *Metrics) ObserveFrame(wait time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.frames++
	m.seconds += wait.Seconds()
	for i, bound := range frameBuckets {
		if wait.Seconds() <= bound {
			m.buckets[i]++
		}
	}
}

// Text returns the counters and the histogram.
func (m *Metrics) Text() string {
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
		fmt.Fprintf(&b, "fixlab_frame_seconds_bucket{le=\"%g\"} %d\n", bound, m.buckets[i])
	}
	fmt.Fprintf(&b, "fixlab_frame_seconds_bucket{le=\"+Inf\"} %d\n", m.frames)
	fmt.Fprintf(&b, "fixlab_frame_seconds_count %d\nfixlab_frame_seconds_sum %g\n", m.frames, m.seconds)
	return b.String()
}

// Gauge returns the text of one gauge.
func Gauge[T int | int64 | uint64](name string, value T) string {
	return fmt.Sprintf("# TYPE %s gauge\n%[1]s %d\n", name, value)
}

package web

import (
	"fmt"
	"net/http"
	"runtime"

	"fixlab/web/internal/metrics"
)

func serveHealth(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") }

// serveMetrics writes Prometheus's text format.
func (site *Site) serveMetrics(w http.ResponseWriter, _ *http.Request) {
	sockets := site.sockets.Status()
	cutOff := 0
	if sockets.CutOff {
		cutOff = 1
	}
	quick, quickWaiting := site.scheduler.Quick.Load()
	long, longWaiting := site.scheduler.Long.Load()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	fmt.Fprint(w,
		metrics.Gauge("fixlab_sockets", sockets.Open),
		metrics.Gauge("fixlab_followers", sockets.Followers),
		metrics.Gauge("fixlab_rooms", sockets.Rooms),
		metrics.Gauge("fixlab_nats_cut_off", cutOff),
		metrics.Gauge("fixlab_runs_working", quick+long),
		metrics.Gauge("fixlab_runs_waiting", quickWaiting+longWaiting),
		metrics.Gauge("fixlab_held_bytes", site.scheduler.Memory.Held()),
		metrics.Gauge("go_goroutines", runtime.NumGoroutine()),
		metrics.Gauge("go_memstats_heap_alloc_bytes", memory.HeapAlloc),
		site.limits.Metrics.Text(),
	)
}

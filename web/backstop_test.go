package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

// growing keeps more at every step, for ever.
const growing = "p(a). p(f(X, Y)) :- p(X), p(Y)."

// spareBytes is what a server that is short of memory has for its runs.
const spareBytes = 24 << 20

func liveBytes() int64 {
	runtime.GC()
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc + m.StackInuse)
}

// shortOfMemory starts a server on which only the measure of memory can stop a run. It also returns what is alive before any.
func shortOfMemory(t *testing.T) (site *httptest.Server, idle int64) {
	site = start(t, func(c *Config) { c.Limits, c.MaxSteps, c.TotalMemory = core.Limits{}, 0, 0 })
	idle = liveBytes()
	before := debug.SetMemoryLimit((idle + spareBytes) * 5 / 4)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
	return site, idle
}

func TestTheLargestRunStopsWhenMemoryIsShort(t *testing.T) {
	site, idle := shortOfMemory(t)
	freed := func(who string) {
		t.Helper()
		if kept := liveBytes() - idle; kept > spareBytes/3 {
			t.Errorf("%d bytes stay alive after %s", kept, who)
		}
	}
	const said = "Stopped at the server&#39;s memory limit"
	student, hog := dial(t, site), dial(t, site)
	student.send(opening(chain, "", "", lastStep))

	hog.send(opening(growing, "", "", lastStep))
	if !strings.Contains(hog.parts["outcome"], said) {
		t.Error(hog.parts["outcome"])
	}
	freed("a page's run")

	hog.tell(message{Do: "present", Secret: secret})
	follower := following(t, site, hog.await(func(h heard) bool { return h.Kind == "room" }).Code)
	follower.await(func(heard) bool { return strings.Contains(follower.parts["outcome"], said) })
	freed("a room's run")

	code, text := fetch(t, "POST", site.URL+"/api/run", `{"program": "p(X) :- p(f(X)), p(X).", "query": "p(a)", "view": "sld"}`)
	var result core.Result
	if err := json.Unmarshal([]byte(text), &result); err != nil || code != http.StatusOK || result.Status != trace.Limited || result.Limit != "memory" {
		t.Errorf("%d %.300s", code, text)
	}
	freed("a call of the API")

	if f := student.send(message{Do: "move", To: "back"}); f.Step != 9 || !strings.Contains(student.parts["outcome"], "Complete") {
		t.Error("the small run was lost:", student.parts["outcome"])
	}
	if _, metrics := fetch(t, "GET", site.URL+"/metrics", ""); !strings.Contains(metrics, `fixlab_refusals_total{limit="memory"} 3`) {
		t.Error(metrics)
	}
}

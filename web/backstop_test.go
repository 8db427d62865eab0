package web_test

import (
	"encoding/json"
	"net/http"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/stepper"
	"fixlab/web"
	"fixlab/web/internal/socket"
	"fixlab/web/internal/webtest"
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
func shortOfMemory(t *testing.T) (site *webtest.Server, idle int64) {
	site = webtest.Start(t, func(c *web.Config) {
		c.Limits = core.Limits{}
		c.MaxSteps = 0
		c.TotalMemory = 0
	})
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
	student, hog := webtest.Dial(t, site), webtest.Dial(t, site)
	student.Send(webtest.Opening(webtest.Chain, "", "", stepper.End))

	hog.Send(webtest.Opening(growing, "", "", stepper.End))
	if !strings.Contains(hog.Parts["outcome"], said) {
		t.Error(hog.Parts["outcome"])
	}
	freed("a page's run")

	hog.Tell(socket.Message{Do: "present", Secret: webtest.Secret})
	follower := webtest.Follow(t, site, hog.AwaitKind("room").Code)
	follower.Await(func(webtest.Reply) bool { return strings.Contains(follower.Parts["outcome"], said) })
	freed("a room's run")

	code, text := webtest.Fetch(t, "POST", site.URL+"/api/run", `{"program": "p(X) :- p(f(X)), p(X).", "query": "p(a)", "view": "sld"}`)
	var result core.Result
	if err := json.Unmarshal([]byte(text), &result); err != nil || code != http.StatusOK || result.Status != trace.Limited || result.Limit != "memory" {
		t.Errorf("%d %.300s", code, text)
	}
	freed("a call of the API")

	if f := student.Send(socket.Message{Do: "move", To: "back"}); f.Step != 9 || !strings.Contains(student.Parts["outcome"], "Complete") {
		t.Error("the small run was lost:", student.Parts["outcome"])
	}
	if _, metrics := webtest.Fetch(t, "GET", site.URL+"/metrics", ""); !strings.Contains(metrics, `fixlab_refusals_total{limit="memory"} 3`) {
		t.Error(metrics)
	}
}

package e2e

import (
	"maps"
	"net/url"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkStart measures the whole process of fixlab run on a program of one line.
func BenchmarkStart(b *testing.B) {
	binary := installed(b)
	for b.Loop() {
		cmd := exec.Command(binary, "run", "-", "--query", "p(X)")
		cmd.Stdin = strings.NewReader("p(a).")
		if out, err := cmd.Output(); string(out) != "X = a\n" {
			b.Fatal(err)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms")
}

// keyToPaint presses ← and → in turn, and times each from the key to the end of the frame that shows its step.
const keyToPaint = `(async () => {
	const counter = document.querySelector(".counter"), times = [];
	for (let i = 0; i < 120; i++) {
		const before = counter.textContent, start = performance.now();
		await new Promise(resolve => {
			const watch = new MutationObserver(() => counter.textContent !== before && (watch.disconnect(), resolve()));
			watch.observe(counter, { childList: true });
			document.body.dispatchEvent(new KeyboardEvent("keydown", { key: i < 60 ? "ArrowRight" : "ArrowLeft", bubbles: true }));
		});
		await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
		times.push(performance.now() - start);
		await new Promise(resolve => setTimeout(resolve, 30));
	}
	return times.sort((a, b) => a - b)[114];
})()`

// BenchmarkKeyToPaint steps in the middle of a run of 100,000 steps, in each of the commonest pictures,
// and with a second such run beside it, which steps together where it can.
func BenchmarkKeyToPaint(b *testing.B) {
	const tuples = "d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9). t(A, B, C, D, E) :- d(A), d(B), d(C), d(D), d(E)."
	const count = "n(X) :- X >= 0, n(X + 1)."
	for _, run := range []struct{ system, view, beside, program, query string }{
		{"horn", "sld", "", tuples, "t(A, B, C, D, E)"}, {"horn", "fixpoint", "", tuples, ""}, {"hh", "proof", "", count, "n(0)"}, {"gclp", "trace", "", count, "n(0)"},
		{"horn", "sld", "fixpoint", tuples, "t(A, B, C, D, E)"}, {"horn", "fixpoint", "parallel", tuples, "t(A, B, C, D, E)"},
	} {
		b.Run(strings.TrimSuffix(run.system+"-"+run.view+"-beside-"+run.beside, "-beside-"), func(b *testing.B) {
			link := url.Values{"system": {run.system}, "view": {run.view}, "program": {run.program}, "query": {run.query}, "steps": {"100000"}, "step": {"50000"}}
			if run.beside != "" {
				maps.Copy(link, url.Values{"beside.view": {run.beside}, "beside.steps": {"100000"}, "together": {"on"}})
			}
			page := open(b, serveAlone(b, "--memory", "0", "--total-memory", "0", "--timeout", "0").url+"/play?"+link.Encode())
			page.see(".counter", "step 50,000 of 100,000")
			page.settle()
			ms, _ := strconv.ParseFloat(page.eval(keyToPaint), 64)
			b.ReportMetric(ms, "p95-ms")
		})
	}
}

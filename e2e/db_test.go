package e2e

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestSteppingThroughAnAssumedFlight(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=flights&step=0")
	b.settle()
	stepTo := func(selector, text string) {
		t.Helper()
		for range 30 {
			b.press(kb.ArrowRight)
			if b.text(selector) == text {
				return
			}
		}
		t.Fatalf("no step shows %q", text)
	}
	stepTo(".iterates .fact.current", "travel(mad, ny, T) ← T ≥ 11.5")
	if got := b.text(".fact.premise"); got != "flight(mad, par, 1.5) travel(par, ny, T) ← T ≥ 10" {
		t.Errorf("the premises are %q", got)
	}
	if got := b.text(".hypothesis"); got != "" {
		t.Errorf("the assumption is open too early: %q", got)
	}
	stepTo(".assumed.current", "Δ1 = Δ ∪ {flight(mad, lon, T)}")
	stepTo(".hypothesis .fact.current:not(.inherited)", "flight(mad, lon, T)")
	b.see(".hypothesis .inherited", "flight(lon, ny, 9)")
	b.wait(`document.querySelector(".figure-list .band.lit")`)
	b.press(kb.End)
	b.see(".answers", "T ≤ 2")
}

func TestTheCycleOfExample4IsDrawnAndNamed(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=unstratified&step=0")
	b.settle()
	if got := b.eval(`document.querySelectorAll(".dependency[data-open]").length`); got != "0" {
		t.Errorf("the graph starts with %s edges", got)
	}
	b.press(kb.ArrowRight)
	b.see(".dependency.current", "travel/3 depends on flight/3")
	b.press(kb.End)
	b.see(".dependency.cyclic.asked", "delay/3 depends on trip/3, by the query")
	b.see(".dependency.cyclic.negative", "nondeltravel/3 depends on delayed/2")
	if got := b.text(".vertex.cyclic"); got != "delay/3 trip/3 nondeltravel/3 delayed/2" {
		t.Errorf("the cycle has %q", got)
	}
	b.see(".faulty", "trip/3 → delay/3 → delayed/2 → nondeltravel/3 → trip/3")
}

package e2e

import (
	"net/url"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func openPorts(t *testing.T, program, query, steps string) *tab {
	t.Helper()
	link := url.Values{"program": {program}, "query": {query}, "system": {"prolog"}, "view": {"ports"}, "step": {"1"}, "steps": {steps}}
	b := open(t, serve(t).url+"/play?"+link.Encode())
	b.settle()
	return b
}

func TestPortsAreSkippedAndOutputGoesBack(t *testing.T) {
	const program = ":- dynamic n/1.\nn(0).\np(a). p(b).\n" +
		"q(X) :- p(X), retract(n(_)), assertz(n(X)), format(\"~w~t~4|<i>~n\", [X]).\n"
	const line = ".tracer .current"
	b := openPorts(t, program, "q(X)", "0")
	output := func(want string) {
		t.Helper()
		if got := b.eval(`document.querySelector(".output pre")?.textContent ?? ""`); got != want {
			t.Errorf("at %q the output is %q, want %q", b.text(line), got, want)
		}
	}
	b.see(line, "Call: (1) q(X)")
	b.press("s")
	b.see(line, "Exit: (1) q(a)")
	b.see(".open-choices", "p(X)")
	output("a   <i>\n")
	b.press("S", chromedp.ModifierShift)
	b.see(line, "Call: (1) q(X)")
	b.see(".database", "n(0).")
	output("")

	b.press("n")
	b.click(`[data-jump="next-solution"]`)
	b.see(line, "Solution: X = b")
	output("a   <i>\nb   <i>\n")
	b.press("n")
	b.see(".jump-note", "There is no later solution.")

	b.eval(`document.querySelector(".jumps select").value = "retract/1"`)
	b.eval(`document.querySelector(".jumps select").dispatchEvent(new Event("change", {bubbles: true}))`)
	b.press("P", chromedp.ModifierShift)
	b.see(line, "Exit: (2) retract(n(a))")
	b.see(".database del", "n(a).")
	output("a   <i>\n")
	b.press("P", chromedp.ModifierShift)
	b.press("P", chromedp.ModifierShift)
	b.see(line, "Exit: (2) retract(n(0))")
	b.press(kb.ArrowRight)
	b.press(kb.ArrowRight)
	b.see(".database ins", "n(a).")
}

func TestASkipBeyondTheLimitSaysSoAndGoesOnAfterContinue(t *testing.T) {
	b := openPorts(t, "down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\n", "down(20)", "30")
	b.press("s")
	b.see(".jump-note", "The run reached the limit of 30 steps before any later port that leaves this box. There may be one.")
	b.see(".tracer .current", "Call: (1) down(20)")
	b.click(".jump-note button")
	b.see(".tracer .current", "Exit: (1) down(20)")
}

package e2e

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestAGammaTraceIsSteppedChosenByHandAndReopened(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=gclp-consistency&step=0")
	b.settle()
	b.see(".declarations", "p(X) := X = 0 ∨ X = 1")
	b.press(kb.ArrowRight)
	b.see(".sentence", "Recursion unfolds p(X), and con is now X = 0 ∨ X = 1.")
	b.see(".computation mark", "p(X) X = 0 X = 1")
	b.click(`[data-fold="goals"]`)
	b.see(".goal mark", "∃α (d(X, α) ∧ ∃X (d(α, X) ∧ (X = 0 ∨ X = 1)))")
	b.click(`[data-fold="derivation"]`)
	b.see(".tower .name", "Recursion Parallelism")

	// The scheduler would unfold q. Choosing X = 0 first is allowed, and leads nowhere.
	b.see(".move-list button", "unfold q(X) part 2: choose X = 0 part 2: choose X = 1")
	b.click(".move-list button:nth-of-type(2)")
	b.see(".outcome", "No move is left")
	b.see(".refusal", "it needs X = 1 ∨ X = 2, but the goal has X = 0")
	b.see(".computations .failure", "X = 0")

	b.click("#share")
	other := open(t, b.eval(`document.querySelector("#share-link").value`))
	other.see(".outcome", "No move is left")
	if got, want := other.text(".transitions"), b.text(".transitions"); got != want {
		t.Errorf("the link shows %q, want %q", got, want)
	}
	other.click(".move-list .undo")
	other.see(".outcome", "Proved")
	other.see(".counter", "step 1 of 6")
}

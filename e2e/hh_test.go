package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestSteppingThroughFigure2(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=fibonacci&step=0")
	b.settle()
	b.press(kb.ArrowRight, chromedp.ModifierShift)
	b.see("tbody th", "Δ2 + mf(2, 2)")
	for _, column := range []string{
		"mf(0, 1) mf(1, 1) mf(2, 2)", "mf(2, 2) ⇒ gf(2, 2, 2) gf(2, 2, 2)",
		"mf(0, 1) ⇒ mf(1, 1) ⇒ gf(2, 2, 1) mf(1, 1) ⇒ gf(2, 2, 1) gf(2, 2, 1)", "fib(2, 2)",
	} {
		b.press(kb.ArrowRight, chromedp.ModifierShift)
		if b.text("td.now .fact") != column {
			t.Fatalf("the iterate adds %q, want %q", b.text("td.now .fact"), column)
		}
	}
	b.see(".answers", "X = 2")
	b.click("td.now .fact")
	b.see(".inference", "mf(0, 1) ⇒ mf(1, 1) ⇒ gf(2, 2, 1)")
}

func TestSteppingThroughTheProofOfExample1(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=isosceles&step=0")
	b.settle()
	for _, said := range []string{"⇒R assumes", "∀R takes X as new", "⇒CR assumes X > 1", "Clause 2 reduces isosceles(X, X, Y)", "Clause 1 reduces"} {
		b.press(kb.ArrowRight)
		b.see(".sentence", said)
		if b.text(".checked") != "" {
			t.Fatal("an unfinished proof is called one")
		}
	}
	b.press(kb.ArrowRight)
	b.see(".checked", "the checker has accepted")
	b.see(".answers", "0 < Y, Y ≤ 2")
	b.click(".sequent .name")
	b.see(":popover-open", "4. ∀A, B (isosceles(A, B, B)")
	b.press(kb.Escape)
	b.click("[data-input=unfold]")
	b.see(".proof .rule-name", "∃R")
}

func TestBuildingAProofWithTheKeyboardAlone(t *testing.T) {
	b := open(t, serve(t).url+"/play?program=p(1).%0Ap(2).&query=exists(Y,(p(Y),Y>1))&input.hand=on")
	b.see(".outcome", "Your move")
	reach := func(label string) {
		t.Helper()
		for range 80 {
			if b.eval(`document.activeElement.matches(".move-list :is(button, summary)") && document.activeElement.textContent.trim().startsWith("`+label+`")`) == "true" {
				b.press(kb.Enter)
				return
			}
			b.press(kb.Tab)
		}
		t.Fatalf("Tab never reaches %s", label)
	}
	reach("∧R")
	b.see(".refused[open]", "but the goal ∃Y")
	for _, move := range []string{"∃R", "∧R", "Clause 1", "Hint"} {
		reach(move)
	}
	b.see(".hint[open]", "No proof goes on from here")
	for _, move := range []string{"↶ Undo", "Clause 2", "CR"} {
		reach(move)
	}
	b.see(".checked", "the checker has accepted")
	b.do(chromedp.Reload())
	b.see(".checked", "the checker has accepted")
}

func TestAnErrorInTheSecondProgramIsNotMarkedInTheFirst(t *testing.T) {
	b := open(t, serve(t).url+"/play?system=hh&view=compare&program=p(a).&query=p(X)&input.other=p(b")
	b.see(".outcome", "An error in the second program")
	b.wait(`document.querySelector(".cm-editor")`)
	b.settle()
	b.click("#diagnostics button")
	b.wait(`document.activeElement.dataset.input === "other"`)
	if marks := b.eval(`document.querySelectorAll(".cm-lintRange, .cm-lintPoint").length`); marks != "0" {
		t.Errorf("the editor has %s marks", marks)
	}
}

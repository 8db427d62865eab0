package e2e

import (
	"net/url"
	"strconv"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// boxOf is the rectangle of the first element that a selector matches.
func boxOf(selector string) string {
	return "document.querySelector(" + strconv.Quote(selector) + ").getBoundingClientRect()"
}

func (b *tab) number(expression string) float64 {
	b.t.Helper()
	n, err := strconv.ParseFloat(b.eval(expression), 64)
	if err != nil {
		b.t.Fatal(expression, err)
	}
	return n
}

func (b *tab) focus(selector string) {
	b.t.Helper()
	b.eval("document.querySelector(" + strconv.Quote(selector) + ").focus()")
}

// drag moves an element sideways with the mouse.
func (b *tab) drag(selector string, by float64) {
	b.t.Helper()
	x, y := b.number(boxOf(selector)+".left"), b.number(boxOf(selector)+".top")+100
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x+by, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x+by, y, chromedp.ButtonLeft))
}

func TestAPhonesFirstScreenHasThePictureAndItsControls(t *testing.T) {
	site := serve(t)
	b := open(t, site.url+"/healthz")
	b.do(chromedp.EmulateViewport(390, 664))
	for _, example := range []string{"append", "sector"} {
		b.do(chromedp.Navigate(site.url + "/play?example=" + example))
		b.settle()
		top, height := b.number(boxOf(".viewport")+".top"), b.number(boxOf(".scene")+".height")
		if controls := b.number(boxOf(".controls") + ".bottom"); top > 664/2 || height < 200 || controls > 665 {
			t.Errorf("%s: the picture starts at %v and is %v high, and the controls end at %v", example, top, height, controls)
		}
	}
	b.click("#fold")
	b.fill(".cm-content", "p(a).")
	b.fill("#query", "p(X)")
	b.click("#run")
	b.see(".answers", "X = a")
	b.wait(boxOf(".viewport") + ".top < 664 / 2 && " + boxOf(".controls") + ".bottom < 665")
}

func TestPanesAreResizedAndFoldedAndStaySo(t *testing.T) {
	const editor, picture = ".workbench > .side", ".viewport"
	link := url.Values{"program": {"p(amsterdam). p(rotterdam). p(eindhoven). p(groningen). p(maastricht)."}, "query": {"p(City)"}, "view": {"sld"}, "step": {"5"}}
	b := open(t, serve(t).url+"/play?"+link.Encode())
	b.settle()
	width := func(selector string) float64 { return b.number(boxOf(selector) + ".width") }
	const drawn = `document.querySelector(".canvas .drawing").getAttribute("width")`
	usual, laidOut := width(editor), b.eval(drawn)

	b.focus(".of-side")
	b.press(kb.ArrowLeft)
	if narrower := width(editor); narrower >= usual {
		t.Errorf("the left arrow takes the editor from %v to %v", usual, narrower)
	}
	b.press(kb.End)
	b.wait(`document.querySelector(".of-side").ariaValueNow === "70"`)
	b.wait(drawn + " < " + laidOut)
	b.see(".counter", "step 5 of") // the keys did not step
	b.press(kb.Backspace)
	b.drag(".of-side", 100)
	chosen := width(editor)
	if chosen < usual+98 || chosen > usual+102 {
		t.Errorf("a drag of 100 px takes the editor from %v to %v", usual, chosen)
	}

	b.click("#fold")
	b.do(chromedp.Reload())
	b.settle()
	if width(picture) != 1366 || width(".editor") != 0 || width(".answers") == 0 {
		t.Errorf("folded, the picture is %v wide, the editor %v and the answers %v", width(picture), width(".editor"), width(".answers"))
	}
	b.press("e")
	if width(editor) != chosen || b.eval(`localStorage.getItem("fixlab-progress")`) != "null" {
		t.Errorf("unfolded, the editor is %v wide, want %v; stored: %s", width(editor), chosen, b.eval(`JSON.stringify(localStorage)`))
	}

	b.click("#more")
	b.click("#more-views [data-view=ground]")
	b.see(".tab-list [aria-pressed=true]", "Ground")
	b.wait(`!document.querySelector(":popover-open") && document.querySelector("#system [value=prolog]").text === "Prolog"`)
}

func TestAStepIsFoundByTyping(t *testing.T) {
	b := openPorts(t, "down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\n", "down(20)", "30")
	const line = ".tracer .current"
	b.press("/")
	b.wait(`document.activeElement.matches(".finder input")`)
	b.fill(".finder input", "down(18")
	b.see(line, "Call: (3) down(18)")
	b.fill(".finder input", "is/2")
	b.see(line, "Call: (4)")
	b.press(kb.Enter)
	b.see(line, "Exit: (4) 17 is 18")
	b.press(kb.Enter, chromedp.ModifierShift)
	b.see(line, "Call: (4)")

	b.fill(".finder input", "down(2)")
	b.see(".match-note", "No match in the steps so far.")
	b.click(".match-note button")
	b.see(line, "Call: (19) down(2)")
	b.fill(".finder input", "up")
	b.see(".match-note", "No match in this run.")
	b.press(kb.Escape)
	b.wait(`document.querySelector(".finder").hidden`)
}

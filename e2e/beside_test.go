package e2e

import (
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const ancestors = `parent(ann, bob).
parent(bob, cy).
parent(cy, di).
anc(X, Y) :- parent(X, Y).
anc(X, Y) :- parent(X, Z), anc(Z, Y).
`

const (
	firstSide  = ".half:first-child "
	secondSide = ".half + .half "
)

func ancestorsIn(view string) url.Values {
	return url.Values{"program": {ancestors}, "query": {"anc(ann, X)"}, "system": {"horn"}, "view": {view}}
}

// litIn is the script for the texts of a side's lit facts.
func litIn(side string) string {
	return `[...document.querySelectorAll("` + side + `.canvas .derives")].map(e => e.textContent.trim()).sort().join("; ")`
}

func TestSideBySide(t *testing.T) {
	site := serve(t)
	page := open(t, site.url+"/play?"+ancestorsIn("sld").Encode())
	page.settle()
	page.click("#beside")
	page.click(`.useful [data-companion="horn fixpoint"]`)
	page.see(secondSide+".summary", "3 answers")
	page.wait(`document.documentElement.classList.contains("editor-folded")`)
	page.wait(`[...document.querySelectorAll(".viewport")].every(v => v.scrollWidth <= v.clientWidth)`)

	page.choose(firstSide+".summary .fact", "X = cy")
	page.see(secondSide+".counterpart", "X = cy is derived here")
	page.wait(litIn(secondSide) + ` === "anc(ann, cy); anc(bob, cy); parent(ann, bob); parent(bob, cy)"`)
	page.choose(secondSide+".canvas .fact", "anc(bob, di)")
	page.see(firstSide+".counterpart", "anc(bob, di) is derived here")
	page.wait(`document.querySelectorAll("` + firstSide + `.canvas .derives").length === 4`)

	// The click has made the second side the driven one.
	first := page.text(firstSide + ".counter")
	page.press(kb.Home)
	page.see(secondSide+".counter", "step 0 of")
	page.see(secondSide+".keys", "step this side")
	page.see(firstSide+".counter", first)
	page.press("x")
	page.press(kb.Home)
	page.press(kb.ArrowRight)
	page.see(firstSide+".counter", "step 1 of")
	page.see(secondSide+".counter", "step 0 of")

	page.click(secondSide + `[data-beside="open"]`)
	page.click("#beside-text summary")
	page.fill("#beside-query", "anc(cy, X)")
	page.click("#beside-run")
	page.see(secondSide+".own-query", "anc(cy, X)")
	page.see(secondSide+".summary", "1 answer")
	page.settle()

	page.click("#share")
	link := page.eval(`document.querySelector("#share-link").value`)
	for _, address := range []string{link, strings.Replace(link, "/play#", "/embed#", 1)} {
		again := open(t, address)
		again.see(secondSide+".own-query", "anc(cy, X)")
		again.see(firstSide+".counter", "step 1 of")
	}

	page.press(kb.Escape)
	page.click(`[data-beside="close"]`)
	page.see(".results", "3 answers")
	page.wait(`document.querySelectorAll(".half").length === 1 && !document.documentElement.classList.contains("editor-folded")`)
}

func TestALessonsSidesStepTogether(t *testing.T) {
	page := open(t, serve(t).url+"/lessons/forcing")
	page.see(".split .tie", "Theorem 6")
	page.see(".split .depth", "n = 0")
	page.click(".split " + firstSide + `[data-move="last"]`)
	page.see(".split .depth", "n = 3")
	page.see(".split "+secondSide+".summary", "S > 60")
	page.leaveBy(".split .explore", ".workbench.split")
	page.see(".depth", "n = 3")
}

func TestAFollowerSeesBothSidesStackedOnAPhone(t *testing.T) {
	link := ancestorsIn("sld")
	link.Set("beside.view", "fixpoint")
	presenter := open(t, serve(t).url+"/play?"+link.Encode())
	presenter.click("#present")
	presenter.see("#invitation", "Scan it")
	phone := open(t, presenter.eval(`document.querySelector("#room-link").href`))
	phone.do(chromedp.EmulateViewport(390, 800))
	presenter.choose(firstSide+".summary .fact", "X = bob")
	phone.see(secondSide+".counterpart", "X = bob is derived here")
	phone.wait(litIn(secondSide) + ` === "anc(ann, bob); parent(ann, bob)"`)
	phone.wait(`new Set([...document.querySelectorAll(".half")].map(half => half.offsetLeft)).size === 1`)
}

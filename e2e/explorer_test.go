package e2e

import (
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestTheMainJob(t *testing.T) {
	b := open(t, serve(t).url)
	b.preferMotion("no-preference")
	b.click(".hero .primary")
	b.see(".outcome", "Proved")
	b.fill(".cm-content", "anc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(X, Y) :- par(X, Y).\npar(a, b). par(b, c). par(c, d).")
	b.fill("#query", "anc(a, Y)")
	b.see(".stale-note", "The text has changed")
	b.click("#step-through")
	b.see(".counter", "step 0 of 13")
	for _, added := range []string{"par(a, b) par(b, c) par(c, d)", "anc(a, b) anc(b, c) anc(c, d)", "anc(a, c) anc(b, d)", "anc(a, d)"} {
		b.press(kb.ArrowRight, chromedp.ModifierShift)
		if b.text("td.now .fact") != added {
			t.Fatalf("the iterate adds %q, want %q", b.text("td.now .fact"), added)
		}
	}
	b.press(kb.ArrowRight)
	b.see(".sentence", "least fixpoint")
	b.see(".answers li", "Y = b Y = c Y = d")

	b.press(kb.ArrowLeft + kb.ArrowLeft)
	const sentence = "Clause 1 joins anc(a, c) with par(c, d) and gives anc(a, d)."
	b.see(".sentence", sentence)
	b.see(".cm-content .lit", "anc(X, Y) :- anc(X, Z), par(Z, Y)")
	b.click(".iterates .current")
	b.see(".inference .premise", "anc(a, c) par(c, d)")
	b.click("[data-pane=rule]")
	b.wait(`document.querySelector(".drawer math")`)

	b.click("#share")
	link := b.eval(`document.querySelector("#share-link").value`)
	b.wait(`location.href === "` + link + `"`)
	other := open(t, link)
	other.see(".counter", "step 11 of 13")
	other.see(".sentence", sentence)
	if got, want := other.text(".iterates, .cm-line"), b.text(".iterates, .cm-line"); got != want {
		t.Errorf("the link shows %q, want %q", got, want)
	}

	other.click("[data-view=sld]")
	other.see(".outcome", "Stopped at the limit of 10,000 steps")
	other.click("[data-do=continue]")
	other.see(".outcome", "Stopped at the limit of 20,000 steps")
	other.do(chromedp.Reload())
	other.see(".counter", "step 20,000 of 20,000")
}

func TestErrorsAreShownInPlaceAndTypingSurvivesAReload(t *testing.T) {
	b := open(t, serve(t).url+"/play")
	b.settle()
	b.fill(".cm-content", "p(a).\nq(X) :- p(X), ].")
	b.see("#diagnostics", "line 2, column 13")
	b.see(".cm-lintRange-error", ",")
	b.do(chromedp.KeyEvent(" % mine"), chromedp.Reload())
	b.see(".cm-line", "p(a). q(X) :- p(X), ]. % mine")
	b.see(".outcome", "Not run")
}

func TestAReloadOfAnAddressThatLagsLosesNothing(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=ancestors&step=2")
	b.wait(`location.hash`)
	b.eval(`window.earlier = location.href`)
	b.press(kb.ArrowRight)
	b.wait(`location.href !== earlier`)
	b.eval(`addEventListener("beforeunload", () => history.replaceState(null, "", later))`)
	b.eval(`(window.later = location.href, history.replaceState(null, "", earlier))`)
	b.do(chromedp.Reload())
	b.see(".counter", "step 3 of")
}

func TestADroppedSocketLosesNothing(t *testing.T) {
	first := serveAlone(t)
	b := open(t, first.url+"/play?example=append&step=3")
	b.settle()
	first.stop()
	b.see(".stale-note", "Reconnecting")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	serveAlone(t, "--addr", first.address)
	b.see(".counter", "step 4 of 6")
	if note := b.text(".stale-note"); note != "" {
		t.Error(note)
	}
}

// Each line of a fixture is a fragment that a release wrote, and what it must show.
func TestLinksOfEveryVersionOpen(t *testing.T) {
	site := serve(t)
	var fixture []byte
	for _, name := range []string{"links.tsv", "links-v2.tsv"} {
		lines, err := os.ReadFile("testdata/" + name)
		if err != nil || len(lines) == 0 {
			t.Fatal(err)
		}
		fixture = append(fixture, lines...)
	}
	for line := range strings.Lines(string(fixture)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		t.Run("", func(t *testing.T) {
			b := open(t, site.url+"/play"+fields[0])
			for _, text := range fields[1:] {
				b.see("main", text)
			}
		})
	}
}

func TestADamagedLinkSaysSo(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=append")
	b.wait(`location.hash`)
	link := b.eval(`location.href`)
	for damaged, message := range map[string]string{
		link[:len(link)-9]:                       "damaged",
		link[:len(link)-5] + "AAAAA":             "damaged",
		strings.Replace(link, "#v2.", "#v9.", 1): "newer",
	} {
		t.Run(message, func(t *testing.T) {
			other := open(t, damaged)
			other.see("#notice", message)
			other.settle()
			if other.eval(`location.href`) != damaged || strings.Contains(other.text(".cm-content"), "anc") {
				t.Errorf("%s: the link was replaced, or another program stands in for it", damaged)
			}
		})
	}
}

func TestALessonStepsInPlace(t *testing.T) {
	b := open(t, serve(t).url+"/lessons/two-ways")
	b.click(".inline [data-move=next]")
	b.see(".inline .sentence", "Clause 1 replaces anc(ann, Who)")
	b.see(".inline .lit", "anc(X, Y) :- par(X, Y).")
	b.click(".inline .explore")
	b.see(".workbench .counter", "step 1 of")
}

func TestAProgramOfOnesOwnGetsItsOwnViewAndIsKept(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=ancestors&step=8")
	b.see(".cm-content .lit", "anc(")
	b.fill(".cm-content", "app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).")
	b.fill("#query", "app([a], [b], X)")
	b.click("#run")
	b.see(".tab-list [aria-pressed=true]", "Fair")
	b.see(".answers", "X = [a, b]")
	b.do(chromedp.Click(chromedp.CSS(`.site nav [href$="/lessons"]`)))
	b.do(chromedp.WaitVisible(chromedp.CSS(".article")), chromedp.Click(chromedp.CSS(`.site nav [href$="/play"]`)), chromedp.WaitVisible(chromedp.CSS(".cm-content")))
	b.see(".answers", "X = [a, b]")
}

func TestALimitWithNoAnswerOffersAnotherView(t *testing.T) {
	link := url.Values{"program": {"m(X, [X|_]). m(X, [_|T]) :- m(X, T)."}, "query": {"not m(a, [b])"}, "view": {"fixpoint"}, "steps": {"20"}}
	b := open(t, serve(t).url+"/play?"+link.Encode())
	b.see(".outcome", "Stopped at")
	b.settle()
	b.click(".advice [data-view=proof]")
	b.see(".outcome", "Proved")
}

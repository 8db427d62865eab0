package e2e

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"

	"fixlab/internal/judge"
)

// TestNoSeriousAccessibilityViolation runs axe-core on each kind of page and of picture, light and dark.
func TestNoSeriousAccessibilityViolation(t *testing.T) {
	axe, err := os.ReadFile("../node_modules/axe-core/axe.min.js")
	if err != nil {
		judge.Missing(t, "needs axe-core: run npm ci")
	}
	course := serveCourse(t)
	b := open(t, course.url+"/healthz")
	for _, path := range []string{
		"/", "/examples", "/lessons", "/lessons/two-ways", "/lessons/week", "/reference", "/join", "/nowhere", "/embed?example=append",
		"/play?program=p(a)%0Aq(X).", "/play?example=ancestors&step=9", "/play?example=append&step=4", "/play?example=denotation&step=9",
		"/play?example=theorems&step=12", "/play?example=isosceles", "/play?example=any-guest&input.hand=on", "/play?example=sector",
		"/play?example=strata", "/play?example=flights", "/play?example=gclp-stream&step=9", "/play?example=gclp-figure-1",
		"/play?example=broken-lock", "/play?example=lock",
	} {
		b.do(chromedp.Navigate(course.url + path))
		b.settle()
		b.wait(`!document.querySelector(".math:not(:has(math))") && document.getAnimations().every(a => a.playState !== "running")`)
		if _, err := chromedp.Run(b.ctx, chromedp.Evaluate[chromedp.Void](string(axe))); err != nil {
			t.Fatal(err)
		}
		for _, theme := range []string{"light", "dark"} {
			b.eval(`document.documentElement.setAttribute("data-theme", "` + theme + `")`)
			if found := b.eval(`axe.run({resultTypes: ["violations"], preload: false}).then(r => r.violations.filter(v => ["serious", "critical"].includes(v.impact))
				.map(v => v.id + ": " + v.nodes.slice(0, 3).map(n => n.target + " " + n.failureSummary).join("; ")).join("\n"))`); found != "" {
				t.Errorf("%s, %s:\n%s", path, theme, found)
			}
		}
	}
}

func TestNothingRunsOffANarrowScreen(t *testing.T) {
	course := serveCourse(t)
	b := open(t, course.url+"/healthz")
	for _, path := range []string{"/", "/examples", "/lessons/two-ways", "/lessons/week", "/reference", "/play?example=sector", "/play?example=ancestors"} {
		b.do(chromedp.EmulateViewport(390, 800), chromedp.Navigate(course.url+path))
		b.settle()
		b.wait(`!document.querySelector(".math:not(:has(math))")`)
		if b.eval(`document.documentElement.scrollWidth <= innerWidth`) != "true" {
			t.Errorf("%s is %s px wide", path, b.eval(`document.documentElement.scrollWidth`))
		}
	}
	b.see(".answers", "Who = dee")
	if b.eval(`(r => r.scrollHeight <= r.clientHeight)(document.querySelector(".results"))`) != "true" {
		t.Error("three answers do not fit")
	}
	b.click("[data-move=back]")
	b.see(".sentence", "the answer is Who = dee")
}

package e2e

import (
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func serveCourse(t *testing.T) *server {
	folder, err := filepath.Abs("testdata/course")
	if err != nil {
		t.Fatal(err)
	}
	return serve(t, "--content", folder)
}

func TestEachKindOfExerciseWronglyAndThenRightly(t *testing.T) {
	course := serveCourse(t)
	b := open(t, course.url+"/lessons/week")
	for _, e := range []struct{ id, wrong, because, right string }{
		{"#next", "q(a)", "iteration adds q(b)", "q(b).\nq(a)."},
		{"#bound", "X >= 1", "Yours allows X = 1", "2 < 2 * X"},
		{"#write", "grand(X, Y) :- par(X, Y).", "answers X = a, Y = b", "grand(A, C) :- par(B, C), par(A, B)."},
		{"#layers", "p = 1, q = 1", "q/1", "q/1 = 5\np: 2"},
	} {
		b.fill(e.id+" textarea", e.wrong)
		b.click(e.id + " form button")
		b.see(e.id+" .feedback.wrong", e.because)
		b.fill(e.id+" textarea", e.right)
		b.click(e.id + " form button")
		b.see(e.id+".solved .feedback", "Right")
	}
	b.choose("#build .move-list button", "p(X) by clause 1")
	b.choose("#build .refused summary", "q(a) by clause 3")
	b.see("#build:not(.solved) .refused[open]", "does not unify")
	for _, move := range []string{"↶ Undo", "p(X) by clause 2", "q(b) by clause 3"} {
		b.choose("#build .move-list button", move)
	}
	b.see("#build.solved .feedback", "Right")
	b.do(chromedp.Navigate(course.url + "/lessons"))
	b.see(".course li:first-child .tally", "all solved")
}

func TestSavedProgressOfEveryVersionOpens(t *testing.T) {
	saved, err := os.ReadFile("testdata/progress-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	course := serveCourse(t)
	b := open(t, course.url+"/healthz")
	b.eval(`localStorage.setItem("fixlab-progress", ` + strconv.Quote(string(saved)) + `)`)
	b.do(chromedp.Navigate(course.url + "/lessons/week"))
	b.see("#build.solved .answers", "X = b")
	if got := b.eval(`[...document.querySelectorAll("#next.solved textarea, #bound:not(.solved) textarea")].map(e => e.value).join("|")`); got != "q(b), q(a)|X > 0" {
		t.Error(got)
	}
}

func TestAskingWhyNotAndGoingDeeper(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=ancestors")
	b.settle()
	b.click("[data-pane=why]")
	b.fill(".filter", "anc(cy, bob)")
	b.see(".drawer", "needs par(dee, bob), which does not follow")
	b.click(".drawer [data-ask]")
	b.see(".drawer", "par/2 has 3 facts, and none that matches")
	b.click(".trail button")
	b.see(".drawer", "anc(cy, bob) is not in the least fixpoint")
	b.fill(".filter", "anc(ann, cy)")
	b.see(".drawer", "It does follow")
	b.click(".drawer-body > .link")
	b.see(".inference .premise", "anc(ann, bob) par(bob, cy)")
}

func TestAskingWhyNotInProlog(t *testing.T) {
	const program = "pass(M) :- fair(M), !, M < 70.%0Apass(M) :- M >= 70.%0Afair(M) :- M >= 40."
	b := open(t, serve(t).url+"/play?system=prolog&view=ports&query=pass(50)&program="+strings.ReplaceAll(program, " ", "+"))
	b.settle()
	b.click("[data-pane=why]")
	b.fill(".filter", "pass(80)")
	b.see(".drawer", "the cut in clause 1 prunes it")
	b.fill(".filter", "pass(30)")
	b.see(".drawer", "needs fair(30), which fails")
	b.click(".drawer [data-ask]")
	b.see(".drawer", "needs 30 >= 40, which is false")
}

func TestWhyNotPointsOutACircle(t *testing.T) {
	b := open(t, serve(t).url+"/play?program=p:-q.%0Aq:-p.")
	b.settle()
	b.click("[data-pane=why]")
	b.fill(".filter", "p")
	for _, premise := range []string{"needs q", "needs p"} {
		b.see(".drawer-body", premise)
		b.click(".drawer [data-ask]")
	}
	b.see(".trail", "only in a circle")
}

func TestSearchingTheReference(t *testing.T) {
	b := open(t, serve(t).url+"/reference")
	b.fill("#find", "turnstile")
	b.see("#found", "1 topic")
	if shown := b.eval(`document.querySelector("main").innerText`); !strings.Contains(shown, "has a proof from the left") || strings.Contains(shown, "forces") {
		t.Error(shown)
	}
	for typed, found := range map[string]string{"stratified": "stratification", "least fixed point": "least fixpoint", "keyboard": "Play or pause"} {
		b.fill("#find", typed)
		b.wait(`/match(es)?\.$/.test(document.querySelector("#found").textContent) && document.querySelector("main").innerText.includes("` + found + `")`)
	}
}

func TestOpeningAndSavingAFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "cities.pl")
	if err := os.WriteFile(file, []byte("city('M\xe1laga').\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b := open(t, serve(t).url+"/play")
	b.settle()
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#open-file"), []string{file}, chromedp.NodeReady))
	b.see(".iterates", "city('Málaga')")
	b.fill("#query", "city(X)")
	b.catchDownloads()
	b.click("#save")
	if got := b.downloaded(); got != "cities.pl: city('Málaga').\n\n?- city(X).\n" {
		t.Errorf("%q", got)
	}
}

func TestExportFromThePage(t *testing.T) {
	b := open(t, serve(t).url+"/play?system=hh&program=&query="+url.QueryEscape("X * X + Y * Y =< 1"))
	b.wait(`document.querySelector(".figure-list figure")`)
	b.click("#export")
	for _, c := range []struct{ figure, format, name, holds string }{
		{"0", "latex", "hh-proof-step-", `\begin{prooftree}`},
		{"0", "dot", "hh-proof-step-", "digraph"},
		{"1", "svg", "-figure-1.svg: ", "<path"},
	} {
		b.catchDownloads()
		b.eval(`document.querySelector("#export-dialog select").selectedIndex = ` + c.figure)
		b.click("[data-format=" + c.format + "]")
		if got := b.downloaded(); !strings.Contains(got, c.name) || !strings.Contains(got, c.holds) {
			t.Errorf("%v: %.300s", c, got)
		}
	}
	b.click("[data-format=dot]")
	b.see("#export-dialog .failed", "no DOT form")
}

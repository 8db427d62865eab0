package e2e

import (
	"context"
	"os"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"fixlab/internal/judge"
)

var (
	browserOnce sync.Once
	browser     context.Context
	browserErr  error
	// spareTabs are open, and free for a test. A new tab costs several times what a page does.
	spareTabs []*tab
)

func launch(path string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// With these, a tab keeps its process and its frame from page to page, and no old page stays alive.
		chromedp.Flag("disable-features", "site-per-process,Translate,BackForwardCache,ProactivelySwapBrowsingInstance,RenderDocument,SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, closeAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	atExit = append(atExit, closeAllocator, closeBrowser)
	browser = ctx
	browserErr = chromedp.Do(ctx, chromedp.Navigate("about:blank"))
}

// A tab fails its test at the first thing that goes wrong, and on any uncaught exception or console.error.
type tab struct {
	t     testing.TB
	ctx   context.Context
	close func()

	mu     sync.Mutex
	errors []string // from the console
}

// open returns a tab at an address. It has nothing stored from an earlier test.
func open(t testing.TB, address string) *tab {
	t.Helper()
	path := judge.Need(t, "chromium", "chromium-browser", "google-chrome")
	browserOnce.Do(func() { launch(path) })
	if browserErr != nil {
		t.Fatal(browserErr)
	}
	if len(spareTabs) == 0 {
		spareTabs = append(spareTabs, newTab())
	}
	b := spareTabs[len(spareTabs)-1]
	spareTabs = spareTabs[:len(spareTabs)-1]
	b.t = t
	t.Cleanup(b.release)
	b.preferMotion("reduce") // animations are painted in software here, at great cost
	b.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(address))
	return b
}

// preferMotion sets prefers-reduced-motion, to "reduce" or "no-preference".
func (b *tab) preferMotion(value string) {
	b.t.Helper()
	features := []*emulation.MediaFeature{{Name: "prefers-reduced-motion", Value: value}}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
		b.t.Fatal(err)
	}
}

func newTab() *tab {
	b := &tab{}
	b.ctx, b.close = chromedp.NewContext(browser)
	messages := chromedp.Console(b.ctx)
	go func() {
		for m, err := range messages {
			if err == nil && (m.IsException() || m.Type == "error" && m.Source != "network") {
				b.mu.Lock()
				b.errors = append(b.errors, m.Text)
				b.mu.Unlock()
			}
		}
	}()
	return b
}

// release ends a test's use of the tab. Unless the test failed, the tab is wiped and kept for another.
func (b *tab) release() {
	if !b.t.Failed() {
		// A page stores things as it is left. So leave it first, for one of the same origin that has no script.
		// That fails only if the server was the test's own, and has stopped.
		ctx, cancel := context.WithTimeout(b.ctx, timeout)
		defer cancel()
		if chromedp.Do(ctx, chromedp.Navigate(b.eval(`location.origin`)+"/healthz")) == nil {
			b.eval(`(localStorage.clear(), sessionStorage.clear())`)
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, text := range b.errors {
		b.t.Errorf("console: %s", text)
	}
	if b.t.Failed() {
		b.close()
	} else {
		spareTabs = append(spareTabs, b)
	}
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, timeout)
	defer cancel()
	if _, err := chromedp.Call(ctx, page.BringToFront, struct{}{}); err != nil {
		b.t.Fatal(err)
	}
	if err := chromedp.Do(ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

// eval returns the value of a JavaScript expression, which may be a promise, as a string.
func (b *tab) eval(expression string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("(async () => String(await ("+expression+")))()", chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatal(expression, err)
	}
	return text
}

// wait waits until a JavaScript expression is true.
func (b *tab) wait(condition string) {
	b.t.Helper()
	deadline := time.Now().Add(timeout)
	pause := 10 * time.Millisecond
	for b.eval("Boolean("+condition+")") != "true" {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s\n%.3000s", condition, b.eval("document.body.innerText"))
		}
		time.Sleep(pause)
		pause = min(pause*3/2, 200*time.Millisecond) // asking often would slow a busy machine further
	}
}

// settle waits until no stepper expects another frame.
func (b *tab) settle() {
	b.t.Helper()
	b.wait(`!document.querySelector("[aria-busy=true], .loading")`)
}

func textOf(selector string) string {
	return "[...document.querySelectorAll(" + strconv.Quote(selector) + `)].map(e => e.textContent).join(" ").replace(/\s+/g, " ").trim()`
}

// text returns the text of all that a selector matches, with white space folded.
func (b *tab) text(selector string) string {
	b.t.Helper()
	return b.eval(textOf(selector))
}

// see waits until text is among the text of what a selector matches.
func (b *tab) see(selector, text string) {
	b.t.Helper()
	b.wait(textOf(selector) + ".includes(" + strconv.Quote(text) + ")")
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
	b.settle()
}

func (b *tab) press(keys string, modifiers ...chromedp.Modifier) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
	b.settle()
}

// fill types text in place of what a field or the editor holds.
func (b *tab) fill(selector, text string) {
	b.t.Helper()
	b.click(selector)
	b.eval(`document.execCommand("selectAll")`)
	if _, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text}); err != nil {
		b.t.Fatal(err)
	}
}

// choose clicks the move or the button whose text starts so.
func (b *tab) choose(selector, text string) {
	b.t.Helper()
	find := "[...document.querySelectorAll(" + strconv.Quote(selector) + ")].find(e => e.textContent.trim().startsWith(" + strconv.Quote(text) + "))"
	b.wait(find)
	b.eval(find + ".click()")
	b.settle()
}

// catchDownloads keeps the next file that the page offers.
func (b *tab) catchDownloads() {
	b.eval(`(window.offered = undefined, URL.createObjectURL = blob => (window.blob = blob, "blob:"),
		HTMLAnchorElement.prototype.click = function () { window.offered = this.download })`)
}

// downloaded returns the name and the text of that file.
func (b *tab) downloaded() string {
	b.t.Helper()
	b.wait(`window.offered`)
	return b.eval(`window.blob.text().then(text => window.offered + ": " + text)`)
}

// watchPolicy makes a breach of the content security policy an error in the console, even one that has happened.
func (b *tab) watchPolicy() {
	b.t.Helper()
	b.eval(`new ReportingObserver(all => all.forEach(r => console.error(JSON.stringify(r.body))), {types: ["csp-violation"], buffered: true}).observe()`)
}

// leaveBy clicks something that opens another page, and waits for an element of that page.
func (b *tab) leaveBy(selector, arrival string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)), chromedp.WaitReady(chromedp.CSS(arrival)))
}

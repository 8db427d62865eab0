// Package e2e tries the installed program in Chromium, as its users would.
package e2e

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"fixlab/internal/judge"
)

// patience is how long anything may take before a test gives up. It measures nothing.
const patience = 45 * time.Second

var (
	scratch  string
	cleanUps []func()
)

func TestMain(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "fixlab-e2e")
	if err != nil {
		panic(err)
	}
	code := m.Run()
	for _, cleanUp := range cleanUps {
		cleanUp()
	}
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

var install = sync.OnceValue(func() error {
	cmd := exec.Command("go", "install", "../cmd/fixlab")
	cmd.Env = append(os.Environ(), "GOBIN="+scratch)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// A site is the installed program, serving from an empty folder.
type site struct {
	url  string
	stop func()
}

func serve(t testing.TB, flags ...string) site {
	t.Helper()
	if err := install(); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(filepath.Join(scratch, "fixlab"), append([]string{"--addr", "127.0.0.1:0"}, flags...)...)
	cmd.Dir = t.TempDir()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stop := sync.OnceFunc(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	t.Cleanup(stop)
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal("the server printed no address:", err)
	}
	return site{regexp.MustCompile(`http://\S+`).FindString(line), stop}
}

var (
	browserOnce sync.Once
	browser     context.Context
	browserErr  error
)

func launch(path string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, closeAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	browser, browserErr, cleanUps = ctx, chromedp.Do(ctx, chromedp.Navigate("about:blank")), append(cleanUps, closeBrowser, closeAllocator)
}

// A tab fails its test at the first thing that goes wrong, and on any uncaught exception or console.error.
type tab struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, address string) *tab {
	t.Helper()
	path := judge.Need(t, "chromium", "chromium-browser", "google-chrome")
	browserOnce.Do(func() { launch(path) })
	if browserErr != nil {
		t.Fatal(browserErr)
	}
	ctx, closeTab := chromedp.NewContext(browser)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err == nil && (m.IsException() || m.Type == "error" && m.Source != "network") {
				t.Errorf("console: %s", m.Text)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-heard
	})
	b := &tab{t, ctx}
	b.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(address))
	return b
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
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
	for deadline := time.Now().Add(patience); b.eval("Boolean("+condition+")") != "true"; time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s\n%.3000s", condition, b.eval("document.body.innerText"))
		}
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

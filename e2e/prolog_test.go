package e2e

import (
	"net/url"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
)

const factorial = "f(0, 1).\nf(N, F) :- N > 0, M is N - 1, f(M, G), F is N * G."

// paste runs a program and a query in place of those on the page.
func (b *tab) paste(program, query string) {
	b.t.Helper()
	b.fill(".cm-content", program)
	b.fill("#query", query)
	b.click("#run")
}

func TestAPastedTextIsReadAsItWasMeant(t *testing.T) {
	b := open(t, serve(t).url+"/play")
	b.settle()
	b.paste(factorial, "f(3, F)")
	b.see(".reading", "Prolog, which has the same answers here as HH(C).")
	b.see(".tab-list [aria-pressed=true]", "Tree")
	b.see(".answers", "F = 6")

	b.paste("p(X) :- X > 1, X < 5.", "p(X)")
	b.see(".reading", "Prolog stops for want of a value.")
	b.see(".tab-list [aria-pressed=true]", "Proof")

	b.paste("p(X) :- \\+ X = a, X = b.", "p(X)")
	b.see(".reading", "Prolog has other answers.")
	b.see(".outcome", "Proved")
	b.click(".reading [data-system=prolog]")
	b.see(".outcome", "No")
}

func TestAnotherViewKeepsTheReading(t *testing.T) {
	b := open(t, serve(t).url+"/play?"+url.Values{"program": {factorial}, "query": {"f(2, F)"}}.Encode())
	b.see(".tab-list [aria-pressed=true]", "Tree")
	b.settle()
	b.click("[data-view=compare]")
	b.see(".tab-list [aria-pressed=true]", "Compare")
	b.see("#system [value='']", "Auto: Prolog")
}

func TestOldLinksKeepTheirPicture(t *testing.T) {
	for _, link := range []string{
		"#v1.eJyrViooyk8vSsxVslJK0zDQUTDU1IvJS9Pw01Fw01Sw0lXwU7BTAAr7KmQWA9m6CoY6CmkavjoK7ppAFRBBLQV3PSUdpcLS1KJKsDHGIM1KtQAvIxZI",
		"?" + url.Values{"program": {factorial}, "query": {"f(3, F)"}, "step": {"2"}}.Encode(),
	} {
		b := open(t, serve(t).url+"/play"+link)
		b.see(".tab-list [aria-pressed=true]", "Proof")
		b.settle()
		b.click("#share")
		other := open(t, b.eval(`document.querySelector("#share-link").value`))
		other.see(".cm-content", "f(0, 1)")
		other.settle()
		other.see(".tab-list [aria-pressed=true]", "Proof")
	}
}

func TestAnswersComeBeforeTheTreeReachesThem(t *testing.T) {
	b := open(t, serve(t).url+"/play?program=")
	b.settle()
	b.paste("n(X) :- between(1, 7000, X), X mod 3000 =:= 1, write(at(X)), nl.", "n(X)")
	b.see(".outcome", "Complete, with 3 answers.")
	b.see(".trace-standing", "The picture stops at the limit of 10,000 steps.")
	b.see(".answers li:last-child", "X = 6001 beyond the picture")
	b.see(".whole-output", "at(1) at(3001) at(6001)")
	b.click(".answers [data-seek]")
	b.see(".sentence", "solution")
	b.click("[data-do=continue]")
	b.wait(`!document.querySelector(".trace-standing")`)
	b.click("[data-move=last]")
	b.see(".answers", "X = 6001")
}

func TestTheSeedIsInTheLink(t *testing.T) {
	link := url.Values{"program": {"roll(X) :- random_between(1, 1000000, X)."}, "query": {"roll(X)"}}
	b := open(t, serve(t).url+"/play?"+link.Encode())
	b.settle()
	first := b.text(".answers")
	b.choose(".inputs button", "Another seed")
	second := b.text(".answers")
	if first == "" || first == second {
		t.Errorf("the two seeds give %q and %q", first, second)
	}
	b.click("#share")
	open(t, b.eval(`document.querySelector("#share-link").value.replace("/play", "/embed")`)).see(".answers", second)
}

// drop drops a file on the editor. Its bytes are given by a JavaScript expression.
func (b *tab) drop(bytes string) {
	b.t.Helper()
	b.eval(`(() => {
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([` + bytes + `], "week1.pl"));
		document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
	})()`)
}

func TestDroppingAFile(t *testing.T) {
	b := open(t, serve(t).url+"/play?program=mine(a).&query=mine(X)")
	b.settle()
	b.drop(`new Uint8Array(4000).map((_, i) => i * 7)`)
	b.see("#notice", "not plain text")
	b.drop(`"p(a). ".repeat(2_000_000)`)
	b.see("#notice", "the limit on program text")

	utf16 := `Uint16Array.from(` + strconv.Quote("\ufeffcity('Łódź') :- !.\r\n") + `, c => c.charCodeAt(0))`
	b.drop(utf16)
	b.see(".reading", "Prolog")
	b.choose(".source .goals button", "city(X)")
	b.see(".answers", "Łódź")

	b.click(".cm-content")
	b.press("z", chromedp.ModifierCtrl)
	b.see(".cm-content", "mine(a).")
	b.wait(`document.querySelector("#query").value === "mine(X)"`)
}

func TestPrologIsColoured(t *testing.T) {
	program := "s --> [0'a, 0''], \"it's\", !, \\+ t. /* a\n'b */ u('\\\\', X) :- X =.. `c`."
	address := "?" + url.Values{"program": {program}}.Encode()
	for _, page := range []string{"/play", "/embed"} {
		b := open(t, serve(t).url+page+address)
		b.see(".t-cut", "!")
		for selector, want := range map[string]string{
			".t-operator": `--> \+ :- =..`, ".t-number": "0'a 0''", ".t-comment": "/* a 'b */", ".t-string": "\"it's\" '\\\\' `c`",
		} {
			if got := b.text(":is(.cm-content, .program) " + selector); got != want {
				t.Errorf("%s %s: %q, want %q", page, selector, got, want)
			}
		}
	}
}

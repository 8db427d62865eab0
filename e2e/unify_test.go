package e2e

import "testing"

const appendLists = "app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R)."

func TestAnEdgeOpensIntoItsUnificationAndLeadsBack(t *testing.T) {
	site := serve(t)
	for _, system := range []string{"horn", "prolog"} {
		b := open(t, site.url+treeLink(system, appendLists, "app([a], Y, Z)"))
		b.settle()
		b.click(".tree .opener")
		b.see(".equations", "app([a], Y, Z) = app([H1|T1], L1, [H1|R1])")
		b.see(".outcome", "Inside step 1")
		b.click(".move-list button")
		b.see(".tree", "app([], Y, R1)")
		b.see(".counter", "step 1 of")
	}
}

func TestTheReaderSelectsAnAtom(t *testing.T) {
	b := open(t, serve(t).url+treeLink("horn", appendLists, "app(X, Y, Z), Z = [c]"))
	b.settle()
	b.eval(`(() => {
		const menu = document.querySelector("[data-input=selection]");
		menu.value = "reader";
		return String(menu.dispatchEvent(new Event("change", {bubbles: true})));
	})()`)
	b.see(".outcome", "Your move")
	b.click(".move-list button:nth-of-type(2)")
	b.see(".outcome", "Proved")
}

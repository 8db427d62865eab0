package e2e

import (
	"net/url"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

const (
	quicksort = `quicksort([], []).
quicksort([H|T], Sorted) :- partition(H, T, Less, More), quicksort(Less, SL), quicksort(More, SM), append(SL, [H|SM], Sorted).
partition(_, [], [], []).
partition(P, [X|Xs], [X|Ls], Gs) :- X =< P, !, partition(P, Xs, Ls, Gs).
partition(P, [X|Xs], Ls, [X|Gs]) :- partition(P, Xs, Ls, Gs).`
	permutations = `take(X, [X|T], T).
take(X, [H|T], [H|R]) :- take(X, T, R).
arrangement([], []).
arrangement(L, [X|P]) :- take(X, L, R), arrangement(R, P).`
	routes = `road(amsterdam, utrecht). road(utrecht, eindhoven). road(amsterdam, rotterdam). road(rotterdam, eindhoven).
route(To, To, _, [To]).
route(From, To, Seen, [From|Rest]) :- road(From, Via), \+ member(Via, Seen), write(Via), nl, route(Via, To, [Via|Seen], Rest).`
)

// misfit says what is wrong with the size of the tree on the page.
const misfit = `(() => {
	const tree = document.querySelector("svg.tree"), box = document.querySelector(".viewport");
	const zoom = tree.getBoundingClientRect().width / tree.getAttribute("width");
	const least = zoom * Math.min(...[...tree.querySelectorAll("text")].map(text => parseFloat(getComputedStyle(text).fontSize)));
	return least < 15.99 ? "letters of " + least + " px" : box.scrollWidth > box.clientWidth ? "cut at the sides" : "";
})()`

func treeLink(system, program, query string) string {
	return "/play?" + url.Values{"system": {system}, "view": {"sld"}, "program": {program}, "query": {query}}.Encode()
}

func TestTreesOfCourseSizeFitWithLargeLetters(t *testing.T) {
	site := serve(t)
	b := open(t, site.url+"/healthz")
	for _, width := range []int64{1280, 390} {
		for _, link := range []string{
			treeLink("prolog", quicksort, "quicksort([3, 1, 4, 2], S)"),
			treeLink("prolog", routes, "findall(R, route(amsterdam, eindhoven, [amsterdam], R), Routes)"),
			treeLink("horn", permutations, "arrangement([amsterdam, utrecht, eindhoven], P)"),
		} {
			b.do(chromedp.EmulateViewport(width, 720), chromedp.Navigate(site.url+link))
			b.settle()
			b.wait(`document.querySelector("svg.tree") && ` + misfit + ` === ""`)
		}
	}
}

func TestATreeFoldsAndOpens(t *testing.T) {
	site := serve(t)
	b := open(t, site.url+treeLink("prolog", "p(X) :- member(X, [a]).", "p(X)"))
	b.click(".tree .title")
	b.see(".tree .rule", "library")
	b.click(".tree .node.success:last-of-type [data-open]")
	b.see(".proof-tree", "member(a, [a])")
	b.click(".tree .fold")
	b.see(".tree", "nodes folded")

	b.do(chromedp.Navigate(site.url + treeLink("horn", permutations, "arrangement([a, b, c, d], P)")))
	b.settle()
	b.click(".overview rect")
	b.see(".counter", "step 0 of")
	b.click("[data-fold=all]")
	b.click("[data-move=last]")
	b.wait(`document.querySelectorAll(".tree .success").length === 24`)

	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
		t.Fatal(err)
	}
	b.wait(`!document.querySelector(".side").checkVisibility() &&
		document.documentElement.scrollHeight >= document.querySelector("svg.tree").getBoundingClientRect().height`)
}

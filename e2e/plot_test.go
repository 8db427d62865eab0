package e2e

import (
	"net/url"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAConstraintAloneIsPlotted(t *testing.T) {
	b := open(t, serve(t).url+"/play?system=hh&program=&query="+url.QueryEscape("exists(Z, X**2 + Y**2 + Z**2 = 4), Y > 0"))
	b.see(".answers", "X2 + Y2 ≤ 4")
	b.see(".figure-list figcaption", "Y > 0")
	// The half disc is twice as wide as it is high. Its arc is solid, and its diameter dashed with hollow ends.
	b.wait(`(() => {
		const [area, arc, base] = [".area", ".solid", ".dashed"].map((part) => document.querySelector(".plot " + part).getBBox());
		return area.width > 100 && Math.abs(area.width - 2 * area.height) < 1 && Math.abs(arc.height - area.height) < 1 &&
			base.height === 0 && getComputedStyle(document.querySelector(".plot .dashed")).strokeDasharray !== "none" &&
			document.querySelectorAll(".plot circle.out").length === 2;
	})()`)
}

func TestAClickOnAPlotChoosesThePoint(t *testing.T) {
	address := serve(t).url + "/play?system=hh&view=guided&program=&query="
	b := open(t, serve(t).url+"/healthz")
	for _, c := range []struct{ query, click, want string }{
		{"X**2 + Y**2 > 4", ".plot [data-pick]", "not forced at X = 0, Y = 0"},
		{"X in 1..3, Y in 1..3, X < Y", ".plot [data-inputs]", "forced at X = 1, Y = 2"},
	} {
		b.do(chromedp.Navigate(address + url.QueryEscape(c.query)))
		b.settle()
		b.click(c.click)
		b.wait(`document.querySelector("[data-input=at]").value !== "" && document.querySelector(".plot .chosen") !== null`)
		b.see(".outline", c.want)
	}
}

func TestAWrappedConstraintKeepsEachRelationOnOneLine(t *testing.T) {
	b := open(t, serve(t).url+"/play?example=frame&step=5")
	b.see(".answers", "X < 1")
	for _, formula := range []string{".answers .f", "figcaption .f"} {
		// The formula is set at many widths. A broken relation has its sign and an operand on different lines.
		broken := b.eval(`(() => {
			const f = document.querySelector("` + formula + `"), broken = [];
			f.style.display = "block";
			for (let width = 100; width < 300; width += 10) {
				f.style.width = width + "px";
				const marks = [], texts = document.createTreeWalker(f, NodeFilter.SHOW_TEXT);
				while (texts.nextNode()) {
					for (const {0: char, index} of texts.currentNode.data.matchAll(/\S/g)) {
						const range = new Range();
						range.setStart(texts.currentNode, index);
						range.setEnd(texts.currentNode, index + 1);
						marks.push({char, top: range.getBoundingClientRect().top});
					}
				}
				if (marks.at(-1).top - marks[0].top < 8) broken.push(width + ": not wrapped");
				marks.forEach((m, i) => {
					if ("<>≤".includes(m.char) && marks[i + 1].top - marks[i - 1].top > 8) broken.push(width + ": " + m.char);
				});
			}
			return broken.join(", ");
		})()`)
		if broken != "" {
			t.Errorf("%s is broken at %s", formula, broken)
		}
	}
}

package viz

import (
	"slices"
	"sort"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core/trace"
)

const (
	listPage     = 50
	shownAnswers = 20
	// filterReach bounds the items that one page of a filtered list looks through.
	filterReach = 200_000
)

// A listing is a long list of things that came at steps, of which one page is shown.
type listing struct {
	count int
	item  func(i int) listItem
}

type listItem struct {
	step  int
	text  trace.Text
	class string
}

type listLayout struct {
	items           []listItem
	from, next, all int // next is 0 on the last page
	filtered        bool
}

// ListName returns the name of what the picture can list in full, or "".
func (s Scene) ListName() string {
	switch s.Trace.Picture.(type) {
	case *trace.Tree:
		return "Streams"
	case *trace.Table, *trace.Strata:
		return "Facts"
	}
	return ""
}

// List shows a page of the things that ListName names: from an index on, those whose text holds filter.
func (s Scene) List(filter string, from int) templ.Component {
	var l listing
	switch p := s.Trace.Picture.(type) {
	case *trace.Tree:
		leaves := trace.Until(p.Leaves, s.Step)
		l = listing{len(leaves), func(i int) listItem { return listItem{leaves[i].Step, s.stream(leaves[i]), endClasses[leaves[i].End]} }}
	case *trace.Table, *trace.Strata:
		entries := trace.Until(trace.TableOf(p).Entries, s.Step)
		l = listing{len(entries), func(i int) listItem { return listItem{entries[i].Step, placed(entries[i]), s.standing(entries[i])} }}
	}
	return listPicture(s.page(l, filter, from))
}

// placed returns an entry's fact, after the name of its context unless that is the outermost.
func placed(e *trace.Entry) trace.Text {
	if layer := e.Row.Layer(); layer != nil && e.Inner {
		return trace.Join(layer.Of.Name, symbol(": "), e.Fact)
	}
	return e.Fact
}

// AnswerList is List for the answers.
func (s Scene) AnswerList(filter string, from int) templ.Component {
	return listPicture(s.page(s.answers(), filter, from))
}

func (s Scene) answers() listing {
	steps := s.Trace.Answers[:sort.SearchInts(s.Trace.Answers, s.Step+1)]
	return listing{len(steps), func(i int) listItem { return listItem{step: steps[i], text: s.Trace.Events[steps[i]].Answer} }}
}

func (s Scene) page(l listing, filter string, from int) listLayout {
	squeezed := func(text string) string { return strings.ReplaceAll(text, " ", "") }
	filter, from = squeezed(filter), max(0, min(from, l.count-1))
	page := listLayout{from: from, all: l.count, filtered: filter != ""}
	for i := from; i < l.count; i++ {
		if len(page.items) == listPage || i-from == filterReach {
			page.next = i
			break
		}
		s.pace()
		if item := l.item(i); filter == "" || strings.Contains(squeezed(spoken(item.text, 200)), filter) {
			page.items = append(page.items, item)
		}
	}
	return page
}

// stream returns the last entries on the way to a leaf.
func (s Scene) stream(leaf *trace.Node) trace.Text {
	var parts []trace.Text
	for n := leaf; n.Parent != nil; n = n.Parent {
		if len(parts) >= 2*lineCells {
			parts = append(parts, symbol("  ·  "), symbol("…"))
			break
		}
		s.pace()
		if entry := n.Look().Entry; entry != nil {
			parts = append(parts, symbol("  ·  "), entry.Clip(50))
		}
	}
	if len(parts) == 0 {
		return trace.Of(trace.Variable, "λ")
	}
	slices.Reverse(parts)
	return trace.Join(parts[:len(parts)-1]...)
}

package view

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

// shapeOf spells the nodes of a search without the names of variables, which depend on the order in which they were made.
func shapeOf(r *result) (nodes []string) {
	plain := func(r rune) rune {
		if unicode.Is(unicode.No, r) || unicode.IsUpper(r) {
			return -1
		}
		return r
	}
	for _, e := range r.events[1:] {
		if node, ok := e.Change.(*trace.Node); ok {
			look := node.Look()
			selected := look.Goal[look.From : look.From+look.Selected]
			nodes = append(nodes, strings.Map(plain, spelt(look.Goal...)+" at "+spelt(selected...)+" by "+spelt(look.Rule)))
		}
	}
	return nodes
}

// asReader makes the same kind of choice at every goal, and reports false if the tree needs too many.
func asReader(t *testing.T, r request, pick func(moves []trace.Move) trace.Move) (*result, bool) {
	r.inputs = map[string]string{"selection": "reader"}
	for range 15 {
		got := run(t, r)
		if got.limit != budget.Choice {
			return got, got.limit == ""
		}
		moves := slices.DeleteFunc(got.events[len(got.events)-1].Moves(), func(m trace.Move) bool { return m.Undo })
		r.inputs["choices"] = pick(moves).Inputs["choices"]
	}
	return nil, false
}

func TestAReaderCanFollowEitherFixedRule(t *testing.T) {
	picks := map[string]func([]trace.Move) trace.Move{
		"leftmost":  func(moves []trace.Move) trace.Move { return moves[0] },
		"rightmost": func(moves []trace.Move) trace.Move { return moves[len(moves)-1] },
	}
	compared := 0
	for n := range trials(60) {
		p := randomPrograms(false, n%2 == 0, n%3).Example(n)
		r := request{view: "sld", program: p.text, query: p.query, steps: 200, traced: true, reported: true}
		for rule, pick := range picks {
			read, finished := asReader(t, r, pick)
			if !finished {
				continue
			}
			compared++
			r.inputs = map[string]string{"selection": rule}
			fixed := run(t, r)
			if !slices.Equal(shapeOf(fixed), shapeOf(read)) || !fixed.found(read.answers...) || fixed.Verdict != read.Verdict {
				t.Fatalf("%s on\n%s?- %s\n got %q\nwant %q", rule, p.text, p.query, shapeOf(fixed), shapeOf(read))
			}
		}
	}
	if compared < 60 {
		t.Errorf("only %d trees were compared", compared)
	}
}

func TestTheSelectionRuleLeavesTheAnswersAlone(t *testing.T) {
	for n := range trials(60) {
		p := randomPrograms(false, n%2 == 0, n%3).Example(n)
		r := request{view: "sld", program: p.text, query: p.query, steps: 20_000}
		left := run(t, r)
		r.inputs = map[string]string{"selection": "rightmost"}
		right := run(t, r)
		if left.limit == "" && right.limit == "" && !slices.Equal(sorted(left.answers), sorted(right.answers)) {
			t.Fatalf("%s?- %s\nleftmost %q\nrightmost %q", p.text, p.query, left.answers, right.answers)
		}
	}
}

func TestALongGoalShowsItsSelectedEnd(t *testing.T) {
	r := request{view: "sld", program: "p(_).", query: "p(1), p(2), p(3), p(4), p(5), p(6), p(7), p(8), p(9)", traced: true}
	r.inputs = map[string]string{"selection": "rightmost"}
	look := run(t, r).events[1].Change.(*trace.Node).Look()
	if got := spelt(look.Goal[look.From]); got != "p(8)" || look.Earlier != 2 || look.More != 0 {
		t.Errorf("%s is selected, with %d before and %d after", got, look.Earlier, look.More)
	}
}

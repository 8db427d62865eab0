package gclp

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// offeredMoves bounds the moves that are tried for the reader.
const offeredMoves = 40

// A hand is the input `choices`: the step at which the reader takes over from the
// scheduler, and then each move by its place among all those of its goal, with dots between.
type hand struct {
	from    int
	moves   []int
	damaged bool

	playing bool
	made    int
}

func readHand(text string) hand {
	if text == "" {
		return hand{}
	}
	var numbers []int
	for field := range strings.SplitSeq(text, ".") {
		n, err := strconv.Atoi(field)
		if err != nil || n < 0 {
			return hand{damaged: true}
		}
		numbers = append(numbers, n)
	}
	return hand{from: numbers[0], moves: numbers[1:], damaged: len(numbers) < 2}
}

func (h *hand) takesOver(step int) bool { return !h.playing && len(h.moves) > 0 && step == h.from }

func choices(from int, moves ...int) map[string]string {
	var fields []string
	if len(moves) > 0 {
		fields = append(fields, strconv.Itoa(from))
	}
	for _, n := range moves {
		fields = append(fields, strconv.Itoa(n))
	}
	return map[string]string{"choices": strings.Join(fields, ".")}
}

// allMoves yields every move of a goal, allowed or not, with its place.
func (m *machine) allMoves(c *config, yield func(place int, mv move) bool) {
	place := -1
	for i, p := range c.parts {
		if !m.moves(p.goal, move{index: i}, true, func(mv move) bool {
			place++
			return yield(place, mv)
		}) {
			return
		}
	}
}

// play makes the reader's moves from c, and waits for the next. One computation
// is not all of them, so a run that has come here is never complete.
func (t *teller) play(c *config) {
	h, s := &t.hand, t.search
	h.playing = true
	if c.shown != nil {
		c.shown.forks = true
	}
	var end *ending
	for _, wanted := range h.moves {
		var next *config
		s.allMoves(c, func(place int, mv move) bool {
			if place == wanted {
				next = s.try(c, &mv)
			}
			return place < wanted
		})
		if next == nil {
			t.emit(trace.Event{Rule: "gclp-fairness", Moves: t.offer(c),
				Says: engine.Saying("The next choice in this link is not a move that this goal can make.")})
			budget.Stop(budget.Choice)
		}
		h.made, c = h.made+1, next
		_, end = s.examine(c)
	}
	if end != nil {
		if end.result != nil && len(t.of.query.negated) == 0 {
			end.report = (&report{answer: end.result})
			if !s.answers.add(end.result) {
				end.report.fate = covered
			}
		}
		t.ended(*end)
	}
	budget.Stop(budget.Choice)
}

// offer returns the moves that the reader can make from c, which is the latest config.
func (t *teller) offer(c *config) func() []trace.Move {
	if !t.job.Traced || len(c.parts) == 0 && !t.hand.playing {
		return nil
	}
	from, made := c.shown.step, []int(nil)
	if t.hand.playing {
		from, made = t.hand.from, slices.Clip(t.hand.moves[:t.hand.made])
	}
	return func() (offered []trace.Move) {
		t.ask(c, func(m *machine) {
			m.allMoves(c, func(place int, mv move) bool {
				o := trace.Move{Label: mv.label(), Step: -1}
				if len(c.parts) > 1 && len(mv.sides) > 0 {
					o.Label = trace.Join(trace.Say("part @: ", mv.index+1), o.Label)
				}
				if m.try(c, &mv) == nil {
					o.Refusal = trace.Join(trace.Say("The consistency check refuses it: "), m.reason(c, &mv), trace.Say("."))
				} else if o.Inputs = choices(from, append(made, place)...); mv.index == 0 {
					o.Hint = starved(c)
				}
				offered = append(offered, o)
				return len(offered) < offeredMoves
			})
		})
		if len(made) == 0 {
			return offered
		}
		undo := trace.Move{Label: engine.Undo, Inputs: choices(from, made[:len(made)-1]...), Step: from + len(made) - 1, Undo: true}
		leave := trace.Move{Label: trace.Say("Back to the fair scheduler"), Inputs: choices(from), Step: from, Undo: true}
		return slices.Concat([]trace.Move{undo}, offered, []trace.Move{leave})
	}
}

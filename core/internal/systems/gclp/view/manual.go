package view

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/trace"
)

// offeredMoves bounds the moves that are tried for the reader.
const offeredMoves = 40

// A manual run is one in which the reader takes over from the scheduler. The input "choices"
// gives the step at which they do, and then each move by its place in [gclp.Machine.AllMoves], with dots between.
type manual struct {
	from    int
	moves   []int
	damaged bool // the input cannot be read

	playing bool // the reader has taken over
	made    int  // how many of the moves have been replayed
}

func readManual(text string) manual {
	if text == "" {
		return manual{}
	}
	var numbers []int
	for field := range strings.SplitSeq(text, ".") {
		n, err := strconv.Atoi(field)
		if err != nil || n < 0 {
			return manual{damaged: true}
		}
		numbers = append(numbers, n)
	}
	return manual{from: numbers[0], moves: numbers[1:], damaged: len(numbers) < 2}
}

func (m *manual) takesOver(step int) bool { return !m.playing && len(m.moves) > 0 && step == m.from }

// choices returns the input that [readManual] reads. With no moves, it is empty.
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

// play makes the reader's moves from c, and stops the run to wait for the next. One computation
// is not all of them, so a run that has come here is never complete.
func (n *traceNarrator) play(c *gclp.Config) {
	n.manual.playing = true
	if n.job.Traced {
		n.records[c].branches = true
	}
	var end *gclp.Ending
	for _, place := range n.manual.moves {
		next := tryMove(n.search, c, place)
		if next == nil {
			n.emit(trace.Event{Rule: "gclp-fairness", Moves: n.offer(c),
				Says: engine.Saying("The next choice in this link is not a move that this goal can make.")})
			budget.Stop(budget.Choice)
		}
		n.manual.made++
		c = next
		_, end = n.search.Examine(c)
	}
	if end != nil {
		if end.Limit != nil {
			end.Candidate = n.search.OfferLimit(c, end.Limit)
		} else if end.Result != nil && len(n.program.Query.Negated) == 0 {
			end.Candidate = &gclp.Candidate{Answer: end.Result}
			if !n.search.Answers.Add(end.Result) {
				end.Candidate.Status = gclp.Subsumed
			}
		}
		n.Ended(*end)
	}
	budget.Stop(budget.Choice)
}

// tryMove makes the move at a place, or returns nil if there is none or the check refuses it.
func tryMove(s *gclp.Search, c *gclp.Config, wanted int) *gclp.Config {
	for place, mv := range s.AllMoves(c) {
		if place == wanted {
			return s.Try(c, &mv)
		}
	}
	return nil
}

// offer returns the moves that the reader can make from c, which is the latest config.
func (n *traceNarrator) offer(c *gclp.Config) func() []trace.Move {
	if !n.job.Traced || len(c.Parts) == 0 && !n.manual.playing {
		return nil
	}
	from := n.records[c].step
	var made []int
	if n.manual.playing {
		from, made = n.manual.from, slices.Clip(n.manual.moves[:n.manual.made])
	}
	return func() (offered []trace.Move) {
		n.ask(c, func(m *gclp.Machine) {
			for place, mv := range m.AllMoves(c) {
				offered = append(offered, offeredMove(m, c, &mv, choices(from, append(made, place)...)))
				if len(offered) == offeredMoves {
					break
				}
			}
		})
		if len(made) == 0 {
			return offered
		}
		undo := trace.Move{Label: engine.Undo, Inputs: choices(from, made[:len(made)-1]...), Step: from + len(made) - 1, Undo: true}
		leave := trace.Move{Label: trace.Say("Back to the fair scheduler"), Inputs: choices(from), Step: from, Undo: true}
		return slices.Concat([]trace.Move{undo}, offered, []trace.Move{leave})
	}
}

// offeredMove tries a move, and offers it with the inputs that make it or with the reason why it is refused.
func offeredMove(m *gclp.Machine, c *gclp.Config, mv *gclp.Move, inputs map[string]string) trace.Move {
	o := trace.Move{Label: moveLabel(c, mv), Step: -1}
	if len(c.Parts) > 1 && len(mv.Sides) > 0 {
		o.Label = trace.Join(trace.Say("part @: ", mv.Index+1), o.Label)
	}
	if m.Try(c, mv) == nil {
		o.Refusal = trace.Join(trace.Say("The consistency check refuses it: "), refusalReason(m, c, mv), trace.Say("."))
		return o
	}
	o.Inputs = inputs
	if mv.Index == 0 {
		o.Hint = starvationWarning(c)
	}
	return o
}

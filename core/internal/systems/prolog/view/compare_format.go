package view

import (
	"fmt"
	"math"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How many answers a remark lists, how long each may be, and how long its reason in the JSON may be.
const (
	listedAnswers = 12
	answerLetters = 200
	reasonLetters = 1000
)

// placeName follows the name of a construct.
func placeName(p logic.Place) string {
	span := p.Span()
	if span.InQuery {
		return fmt.Sprintf(" in the query, at column %d", span.Column)
	}
	return fmt.Sprintf(" at line %d, column %d", span.Line, span.Column)
}

// reasonOf spells a remark for the JSON and the command line: its verdict, and then why.
func reasonOf(r *trace.Remark) string {
	return r.Verdict + ". " + r.Says.Clip(reasonLetters).Spell(trace.Paper)
}

// hole stands for a goal while its clause is written. Its name is no text of any program.
var hole = &term.Var{ID: math.MaxInt32}

// quote returns a place's clause, or the query, in three parts: before the goal, the goal, and after it.
func (c *comparer) quote(p logic.Place) [3]trace.Text {
	const mark = "\x00"
	body := edinburgh.Write(p.BodyWith(c.job.Meter, hole), edinburgh.Options{
		Syntax: c.program.Syntax, Quoted: true, Spaced: true, Priority: edinburgh.TopPriority,
		Var: func(v *term.Var) trace.Text {
			if v == hole {
				return trace.Of(trace.Variable, mark)
			}
			return variableText(v)
		},
	})
	start := notation.Symbol("?- ")
	if p.Clause != nil {
		start = trace.Join(c.literal(term.Subst{}, p.Clause.Head), notation.Symbol(" :- "))
	}
	side := func(after bool) trace.Text {
		return func(n trace.Notation, put func(trace.Piece) bool) bool {
			passed := false
			return body(n, func(piece trace.Piece) bool {
				if piece.Text == mark {
					passed = true
					return true
				}
				return passed != after || put(piece)
			})
		}
	}
	return [3]trace.Text{trace.Join(start, side(false)), c.bare(p.Goal), trace.Join(side(true), notation.Symbol("."))}
}

// answerTexts keeps the start of each of the first answers, and counts the others.
func answerTexts(answers []string) (texts []trace.Text) {
	for _, answer := range answers[:min(len(answers), listedAnswers)] {
		texts = append(texts, notation.Symbol(strings.Clone(notation.Symbol(answer).Clip(answerLetters).Spell(trace.Plain))))
	}
	if more := len(answers) - listedAnswers; more > 0 {
		texts = append(texts, trace.Say("and @ more", more))
	}
	return texts
}

// differenceItem lists what db found, and says if there may be more.
func differenceItem(label string, d logic.Difference) trace.Item {
	item := engine.Item(label, d.Answers...)
	if !d.Complete {
		item.Lines = append(item.Lines[:len(d.Answers):len(d.Answers)], trace.Say("and perhaps more"))
	}
	return item
}

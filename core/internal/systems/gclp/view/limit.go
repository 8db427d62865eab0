package view

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	shownVertices = 24
	// A run that stops reports so many approximants. Each is taken after at most so many moves, to stay short.
	reportedApproximants, approximantMoves = 10, 40
)

// drawLimit draws the infinite trees of a limit as a graph.
func drawLimit(l *gclp.Limit) func() []trace.Figure {
	return func() []trace.Figure {
		shown := l.Vertices[:min(len(l.Vertices), shownVertices)]
		graph := &trace.TermGraph{More: len(l.Vertices) - len(shown)}
		for _, v := range shown {
			node := trace.TermNode{Label: vertexText(v), Next: v.Next}
			if len(v.Names) > 0 {
				node.Names = termsText(gclp.AsTerms(v.Names))
			}
			graph.Nodes = append(graph.Nodes, node)
		}
		return []trace.Figure{{Title: trace.Say("The limit as a graph"), Drawing: graph}}
	}
}

// vertexText writes a vertex with a dot for each infinite argument. Several dots are numbered.
func vertexText(v gclp.Vertex) trace.Text {
	args, dots := slices.Clone(v.Args), int32(0)
	for i := range args {
		if args[i] != nil {
			continue
		}
		if len(v.Next) > 1 {
			dots++
		}
		args[i] = &term.Var{Name: "•", Copy: dots}
	}
	return solver.TermUnder(term.Subst{}, term.NewFn(v.Symbol, args...))
}

// passingLimit says that the moves which led to a goal have a limit, though the search goes on from there.
func (in *inspector) passingLimit(l *gclp.Limit) trace.Text {
	return trace.Say("The moves since step @ can be repeated for ever, fairly, with the limit @; the other choices go on from here.",
		in.records[l.From].step, solver.Answer(l.Equations))
}

// approximants returns what the first of the computations that have not ended have established, without repeats.
// The run may be suspended in the middle of a step, so a fork works them out.
func (n *traceNarrator) approximants() (texts []string) {
	m := n.program.Fork(budget.New(0, questionBits, nil))
	open := n.search.Unfinished(reportedApproximants)
	if n.manual.playing {
		open = []*gclp.Config{n.last}
	}
	for _, c := range open {
		m.Meter.Attempt(questionWork, func() {
			f := m.Established(c, approximantMoves, n.program.Query.Asked)
			silent := f == solver.False || f == solver.True && c.Negation != nil
			if text := solver.Answer(f).Spell(trace.Plain); !silent && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		})
	}
	return texts
}

package db

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// The stages of the graph view.
const (
	programStage = 1 + iota
	queryStage
	strataStage
)

// namedEdges bounds the part of a cycle that a message spells out.
const namedEdges = 12

func runGraph(job *engine.Job, emit engine.Emit) {
	g := compile(job)
	job.Findings = g.findings
	picture := g.picture()
	emit(trace.Event{Rule: "db-graph", Change: picture,
		Says: engine.Saying("The graph has a node for each predicate: @ in all.", engine.Count(len(g.predicates), "node"))})
	for i, e := range g.edges {
		g.Meter.Hold(256)
		stage := map[bool]int{false: programStage, true: queryStage}[e.inQuery]
		emit(trace.Event{Rule: "db-graph", Round: stage, Sources: []trace.Span{e.source()}, Says: e.sentence, Change: picture.Dependencies[i]})
	}
	if g.cycle != nil {
		g.refuse(job, emit, picture)
		return
	}
	for i, members := range g.byStratum()[1:] {
		emit(trace.Event{Rule: "db-strata", Round: strataStage, Final: i+1 == g.strata, Change: picture.Bands[i],
			Says: func() trace.Text { return bandSentence(i+1, members) }})
	}
}

func (p *predicate) text() trace.Text { return notation.Symbol(p.String()) }

func names(predicates []*predicate) trace.Text {
	return notation.List(len(predicates), ", ", func(i int) trace.Text { return predicates[i].text() })
}

// source is the text that an edge points at.
func (e *edge) source() trace.Span {
	if e.assumes {
		return e.whole
	}
	return e.atom
}

func (e *edge) sentence() trace.Text {
	from, to, where := e.from.text(), e.to.text(), map[bool]string{false: "A clause", true: "The query"}[e.inQuery]
	switch {
	case e.assumes && e.negations > 0:
		return trace.Say("@ has @ negated on the left of ⇒ and @ on its right, so the edge between them is negative.", where, from, to)
	case e.assumes:
		return trace.Say("@ has @ on the left of ⇒ and @ on its right, so @ depends on @.", where, from, to, to, from)
	case e.negations > 0:
		return trace.Say("A clause for @ negates @, so the edge is negative: @ must be finished first.", to, from, from)
	case e.from == e.to:
		return trace.Say("A clause for @ has @ in its body: it is recursive.", to, from)
	}
	return trace.Say("A clause for @ has @ in its body, so it depends on that.", to, from)
}

func bandSentence(stratum int, members []*predicate) trace.Text {
	switch {
	case len(members) == 0 && stratum == 1:
		return trace.Say("There are no predicates, so one empty stratum is enough.")
	case len(members) == 0:
		return trace.Say("Stratum @ has no predicate of the program: it is for a negated goal that has a negation inside.", stratum)
	case stratum == 1:
		return trace.Say("Stratum 1 holds all that depends on no negation: @.", names(members))
	}
	return trace.Say("Stratum @ holds what depends on a negation of stratum @: @.", stratum, stratum-1, names(members))
}

func (g *graph) picture() *trace.Graph {
	g.Meter.Work(len(g.predicates) + len(g.edges))
	picture := &trace.Graph{}
	for _, p := range g.predicates {
		picture.Vertices = append(picture.Vertices, &trace.Vertex{Label: p.text(), Stratum: p.stratum})
	}
	for _, e := range g.edges {
		picture.Dependencies = append(picture.Dependencies,
			&trace.Dependency{From: e.from.index, To: e.to.index, Negative: e.negations > 0, InQuery: e.inQuery})
	}
	for stratum := range g.strata {
		picture.Bands = append(picture.Bands, &trace.Band{Stratum: stratum + 1})
	}
	if g.cycle != nil {
		picture.Cycle = &trace.Cycle{}
		for _, e := range g.cycle {
			picture.Cycle.Dependencies = append(picture.Cycle.Dependencies, picture.Dependencies[e.number])
		}
	}
	return picture
}

func (g *graph) findings() (f trace.Findings) {
	for _, e := range g.cycle {
		f.Cycle = append(f.Cycle, e.from.String())
	}
	if g.cycle == nil {
		f.Strata = map[string]int{}
		for _, p := range g.predicates {
			f.Strata[p.String()] = p.stratum
		}
	}
	return f
}

// refuse ends a run on a program that has no stratification.
func (g *graph) refuse(job *engine.Job, emit engine.Emit, picture *trace.Graph) {
	var (
		path    []string
		sources []trace.Span
	)
	name := func(p *predicate) string { return syntax.Brief(p.String()) }
	for _, e := range g.cycle[:min(len(g.cycle), namedEdges)] {
		path, sources = append(path, name(e.from)), append(sources, e.source())
	}
	if len(g.cycle) > namedEdges {
		path = append(path, "…")
	}
	last, negative := g.cycle[0], g.cycle[slices.IndexFunc(g.cycle, func(e *edge) bool { return e.negations > 0 })]
	cycle := strings.Join(append(path, path[0]), " → ")
	what := map[bool]string{false: "The program cannot be stratified", true: "With this query the program cannot be stratified"}[last.inQuery]
	job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: last.source(), Message: fmt.Sprintf(
		"%s: `%s` depends on its own negation, through the cycle `%s`.", what, name(negative.from), cycle)}
	if last.assumes {
		job.Fault.Message += " This implication closes it: all that is on its right depends on all that is on its left."
	}
	emit(trace.Event{Rule: "db-cycle", Round: strataStage, Final: true, Sources: sources, Change: picture.Cycle,
		Says: engine.Saying("The cycle @ goes through a negation, so there is no stratification.", notation.Symbol(cycle))})
}

package core

import (
	"slices"
	"sync"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/builtin"
	"fixlab/core/trace"
)

const prologSystem = "prolog"

// A prologSource is a text as Prolog reads it. It is read when a query first needs it.
type prologSource struct {
	mu      sync.Mutex
	program *prolog.Program
	report  *syntax.Report
	bytes   int
	queries []string
	clauses []trace.Span
}

// read loads the text unless that is done. Either way the meter holds its memory.
func (s *prologSource) read(m *budget.Meter, text string, limits syntax.Limits) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.program != nil {
		m.Hold(s.bytes)
		return
	}
	before, report := m.Total(), &syntax.Report{}
	s.program = prolog.Load(m, text, limits, report)
	s.report, s.bytes = report, int(m.Total()-before)
	var places []trace.Span
	for _, query := range s.program.Queries {
		places = append(places, query.Span)
	}
	s.queries = excerpts(text, places...)
	for _, clause := range s.program.Clauses {
		s.clauses = append(s.clauses, clause.Span)
	}
}

// checkProlog finishes loading as Prolog, with the request's query or else the nth of Prolog's reading of the text.
func (p *Program) checkProlog(m *budget.Meter, nth int) *syntax.Report {
	s := &p.source.prolog
	report := s.report.Clone()
	program := s.program.WithQuery(m, p.source.queryText, nth, p.textLimits(m), report)
	p.System, p.own, p.Queries, p.Clauses = prologSystem, program, s.queries, s.clauses
	switch {
	case program.Query == nil:
	case p.source.hasQuery():
		p.Query = excerpts(p.source.queryText, program.Query.Span)[0]
	default:
		p.Query = s.queries[nth]
	}
	p.offerGoals(program.Predicates)
	return report
}

// readAsProlog returns Prolog's reading of a program that the five systems have checked, with
// its report. It has no view yet. It is nil if the text has something of fixlab's own.
func (p *Program) readAsProlog(m *budget.Meter) (*Program, *syntax.Report) {
	s := &p.source.prolog
	s.read(m, p.source.text, p.textLimits(m))
	if p.text().HasOwn(m, s.program) {
		return nil, nil
	}
	other := p.sibling()
	if p.source.report.Failed() || p.source.hasQuery() || p.checked.Query == nil {
		return other, other.checkProlog(m, p.nth)
	}
	// Some `?-` are declarations to Prolog, so it may number the queries differently.
	line, column := p.checked.Query.Span.Line, p.checked.Query.Span.Column
	nth := slices.IndexFunc(s.program.Queries, func(q edinburgh.Sentence) bool {
		return q.Span.EndLine > line || q.Span.EndLine == line && q.Span.EndColumn > column
	})
	if nth < 0 {
		nth = len(s.program.Queries)
	}
	report := other.checkProlog(m, nth)
	other.Queries = p.Queries
	return other, report
}

// inLibrary reports whether Prolog has a predicate without being given its clauses.
func inLibrary(p syntax.Predicate) bool { return builtin.Classify(p.Name, p.Arity) != builtin.Unknown }

// runsWithoutQuery reports whether the view is of use with no query, since loading a Prolog text is a run too.
func (p *Program) runsWithoutQuery() bool {
	program, isProlog := p.own.(*prolog.Program)
	return isProlog && (p.request.View == "" || program.RunsGoals() && p.request.View != "compare")
}

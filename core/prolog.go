package core

import (
	"cmp"
	"path"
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
// It returns a report that goes on from that of the text.
func (p *Program) checkProlog(m *budget.Meter, nth int, ofText *syntax.Report) *syntax.Report {
	s, report := &p.source.prolog, ofText.Clone()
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
	if p.source.report.Failed() {
		return other, other.checkProlog(m, p.nth, s.report)
	}
	// Each query of a file runs as if it were alone, so another may be in a syntax that Prolog lacks.
	ofText := s.report.Without(func(d trace.Diagnostic) bool {
		m.Work(len(p.source.file.Queries))
		return slices.ContainsFunc(p.source.file.Queries, func(q *syntax.Node) bool { return q != p.checked.Query && overlap(q.Span, d.Span) })
	})
	// Some `?-` are declarations to Prolog, so it may number the queries differently.
	nth := slices.IndexFunc(s.program.Queries, func(q edinburgh.Sentence) bool {
		return p.checked.Query != nil && overlap(q.Span, p.checked.Query.Span)
	})
	if nth < 0 {
		nth = len(s.program.Queries)
	}
	report := other.checkProlog(m, nth, ofText)
	other.Queries = p.Queries
	return other, report
}

// overlap reports whether two places of one text meet.
func overlap(a, b trace.Span) bool {
	endsBefore := func(x, y trace.Span) bool { return cmp.Or(x.EndLine-y.Line, x.EndColumn-y.Column) < 0 }
	return !endsBefore(a, b) && !endsBefore(b, a)
}

// inLibraryOf returns the test of whether Prolog has a predicate in a file that does not give its clauses.
func inLibraryOf(m *budget.Meter, file *syntax.File) func(syntax.Predicate) bool {
	mentioned := map[string]bool{}
	for _, d := range file.Directives {
		if d.Name != "use_module" {
			continue
		}
		for n := range d.All() {
			m.Tick()
			mentioned[n.Name] = true
		}
	}
	return func(p syntax.Predicate) bool {
		from, defined := builtin.ImportedFrom(p.Name, p.Arity)
		return defined && mentioned[path.Base(from)] || builtin.Classify(p.Name, p.Arity) != builtin.Unknown
	}
}

// runsWithoutQuery reports whether the view is of use with no query, since loading a Prolog text is a run too.
func (p *Program) runsWithoutQuery() bool {
	program, isProlog := p.own.(*prolog.Program)
	return isProlog && (p.request.View == "" || program.RunsGoals() && p.request.View != "compare")
}

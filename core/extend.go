package core

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// extend is [engine.Job.Extend]. The run pays for the loading.
func (r *Run) extend(text string, choose func(*syntax.File, *syntax.Report) []*syntax.Node) (*engine.Job, []trace.Diagnostic) {
	p, m := r.program, r.job.Meter
	typed, problems := p.parseApart(m, text)
	if typed == nil {
		return nil, problems
	}
	report, file := &syntax.Report{}, p.source.file
	clauses := choose(typed, report)
	if report.Failed() {
		return nil, report.Diagnostics()
	}
	extended := newProgram(Request{System: p.System, Limits: p.limits})
	extended.System = p.System
	extended.source.prepare(m, &syntax.File{Clauses: slices.Concat(file.Clauses, clauses), Directives: file.Directives}, p.System, report)
	extended.check(m, nil, report)
	if report.Failed() {
		return nil, report.Diagnostics()
	}
	return &engine.Job{Program: extended.checked, Checked: extended.own, Meter: m, Depth: r.job.Depth}, nil
}

// parseApart parses a text whose places must be told from the program's, and so marks them as a query's are.
func (p *Program) parseApart(m *budget.Meter, text string) (*syntax.File, []trace.Diagnostic) {
	report, file := &syntax.Report{}, &syntax.File{}
	if most := p.limits.ProgramBytes; most > 0 && len(text) > most {
		report.Errorf(start, "The text is too long: the limit on program text is %d bytes.", most)
	} else {
		m.Hold(len(text))
		file = syntax.Parse(Decode([]byte(text)), p.textLimits(m), report)
	}
	if report.Failed() {
		problems := report.Diagnostics()
		for i := range problems {
			problems[i].InQuery = true
		}
		return nil, problems
	}
	for _, sentence := range slices.Concat(file.Clauses, file.Directives, file.Queries) {
		for n := range sentence.All() {
			m.Tick()
			n.Span.InQuery, n.OpSpan.InQuery = true, true
		}
	}
	return file, nil
}

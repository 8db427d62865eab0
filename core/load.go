package core

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// offeredGoals bounds Program.Goals.
const offeredGoals = 12

// A Program is a request that has been read and checked.
type Program struct {
	System string
	View   View
	// Depth is the depth in force, or 0 if the view has none.
	Depth       int
	Diagnostics []trace.Diagnostic
	// Query is the text of the query in force, or empty.
	Query string
	// Queries holds the text of each `?-` of the program.
	Queries []string
	// Clauses holds the place of each clause. Pictures number them from 1.
	Clauses []trace.Span
	// Goals holds the most general atoms of the first predicates, to offer as queries.
	Goals []string

	limits  Limits
	request Request
	source  *source
	file    *syntax.File
	cost    cost
	checked *check.Program
	own     any // what the system's own checks made of it
	view    engine.View
	failed  bool
}

// Load reads and checks a request. Whatever is wrong with it is in the result's Diagnostics.
func Load(r Request) *Program { return LoadContext(context.Background(), r) }

// LoadContext is [Load] under a context, which may be [Paced]. If ctx is done first, that counts as the time limit.
//
// Loading counts against the limits on time and memory. If it reaches one, so does every run of the program.
func LoadContext(ctx context.Context, r Request) *Program {
	p := newProgram(r)
	p.cost.metered(ctx, p.limits, p.read)
	p.source.cost = p.cost
	p.cost.metered(ctx, p.limits, func(m *budget.Meter) { p.checkQuery(m, 0) })
	return p
}

// WithQuery returns the program with the i-th of its Queries in force. The text is not read again.
func (p *Program) WithQuery(i int) *Program {
	r := p.request
	r.Query = ""
	if p.request.Query != "" { // its messages are among those of the text
		p = Load(r)
	}
	next := newProgram(r)
	next.source, next.file, next.Queries, next.Clauses = p.source, p.file, p.Queries, p.Clauses
	next.cost = cost{bytes: p.source.cost.bytes, stopped: p.source.cost.stopped}
	next.cost.metered(context.Background(), p.limits, func(m *budget.Meter) { next.checkQuery(m, i) })
	return next
}

// Failed reports whether the program has an error, and so cannot run.
func (p *Program) Failed() bool { return p.failed }

// start is the place of a message that is about the whole program.
var start = trace.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}

// A source is what all the queries of one text share.
type source struct {
	clauses *check.File // nil if the request was refused unread
	query   *syntax.Node
	report  syntax.Report
	cost    cost
}

func newProgram(r Request) *Program {
	return &Program{
		System: r.System, View: View{Name: r.View}, Diagnostics: []trace.Diagnostic{},
		limits: r.Limits, request: r, source: &source{},
	}
}

// read parses the program and the request's query, and checks the clauses.
func (p *Program) read(m *budget.Meter) {
	r, report := p.request, &p.source.report
	if most := r.Limits.ProgramBytes; most > 0 && max(len(r.Program), len(r.Query)) > most {
		report.Errorf(start, "The text is too long: the limit on program text is %d bytes.", most)
		return
	}
	if r.System != "" && !slices.Contains(Systems(), r.System) {
		report.Errorf(start, "There is no system `%s`.", syntax.Brief(r.System)).
			Advise("There are %s.", strings.Join(Systems(), ", "))
		return
	}
	limits := syntax.Limits{Nesting: p.limits.Nesting, Bits: p.limits.NumberBits, Meter: m}
	text, queryText := Decode([]byte(r.Program)), Decode([]byte(r.Query))
	m.Hold(len(text) + len(queryText))
	file := syntax.Parse(text, limits, report)
	query := syntax.ParseQuery(queryText, limits, report)
	var names []check.Name
	for _, s := range systems {
		names = append(names, check.Name{Name: s.name, Language: s.language})
	}
	clauses := check.Prepare(m, file, names, systemNamed(r.System).language, report)
	p.file, p.source.clauses, p.source.query = file, clauses, query
	p.Queries = excerpts(text, file.Queries)
	for _, clause := range file.Clauses {
		p.Clauses = append(p.Clauses, clause.Span)
	}
	if query != nil {
		p.Query = excerpts(queryText, []*syntax.Node{query})[0]
	}
}

// checkQuery finishes loading with the request's query or, if it has none, the nth of the text.
func (p *Program) checkQuery(m *budget.Meter, nth int) {
	report := p.source.report.Clone()
	defer func() { p.Diagnostics, p.failed = report.Diagnostics(), report.Failed() }()
	if p.source.clauses == nil {
		return
	}
	query := p.source.query
	if nth < len(p.Queries) && strings.TrimSpace(Decode([]byte(p.request.Query))) == "" {
		query, p.Query = p.file.Queries[nth], p.Queries[nth]
	}
	p.check(m, query, report)
	for _, predicate := range p.checked.Predicates[:min(len(p.checked.Predicates), offeredGoals)] {
		p.Goals = append(p.Goals, generalAtom(predicate))
	}
	p.chooseView(report)
}

// check checks the clauses with a query, and settles the system if the program has none yet.
func (p *Program) check(m *budget.Meter, query *syntax.Node, report *syntax.Report) {
	p.checked = p.source.clauses.Check(m, query, systemNamed(p.System).language, report)
	reads := func(s system) bool { return s.language == p.checked.System }
	p.System = cmp.Or(p.System, p.checked.Declared, systems[slices.IndexFunc(systems, reads)].name)
	if own := systemNamed(p.System).Check; own != nil && !report.Failed() {
		p.own = own(p.checked, report)
	}
}

// excerpts returns the source text of nodes that follow one another.
func excerpts(text string, nodes []*syntax.Node) []string {
	line, column, offset := 1, 1, 0
	seek := func(toLine, toColumn int) int {
		for i, r := range text[offset:] {
			if line == toLine && column == toColumn {
				offset += i
				return offset
			}
			column++
			if r == '\n' {
				line, column = line+1, 1
			}
		}
		return len(text)
	}
	var texts []string
	for _, n := range nodes {
		from := seek(n.Span.Line, n.Span.Column)
		texts = append(texts, text[from:seek(n.Span.EndLine, n.Span.EndColumn)])
	}
	return texts
}

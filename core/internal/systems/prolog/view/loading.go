package view

import (
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// listedDirectives is how many rows the picture of loading shows.
const listedDirectives = 40

// A loadingNarrator shows a run that has no query. Its picture lists the directives, and each of them is one step.
type loadingNarrator struct {
	*effects
	*driver
	// faults holds what went wrong in each directive that has ended, or nil.
	faults []*prolog.Fault
}

// listDirectives is the traced run of a program with no query.
func (d *driver) listDirectives() {
	n := &loadingNarrator{effects: newEffects(d.job), driver: d}
	d.start(n)
	var latest *prolog.Fault
	d.run.Warn = func(fault *prolog.Fault) {
		d.warn(fault)
		if fault.EndsGoal() {
			latest = fault
		}
	}
	d.emit(trace.Event{
		Rule: "prolog-loading", Change: &trace.Outline{Pages: []*trace.Page{n.page()}},
		Says: engine.Saying("There is no query, so the run loads the program and runs its directives."),
	})
	d.load(func() {
		if len(n.faults) < d.run.Directed() {
			n.directed(latest)
			latest = nil
		}
	})
	d.emit(trace.Event{
		Rule: "prolog-loading", Round: len(n.faults), Final: true, Effect: n.take(),
		Says: engine.Saying("The program is loaded. Ask a query to see a search."),
	})
}

// directed emits the step of the next directive, which has ended.
func (n *loadingNarrator) directed(fault *prolog.Fault) {
	directive := &n.program.Directives[len(n.faults)]
	n.faults = append(n.faults, fault)
	f := n.formatter
	says := engine.Saying("The directive @ has run.", f.bare(directive.Term))
	if fault != nil {
		says = func() trace.Text { return f.problem(fault, f.bare) }
	}
	n.emit(trace.Event{
		Rule: "prolog-loading", Round: len(n.faults), Sources: []trace.Span{directive.Span},
		Says: says, Change: n.page(), Effect: n.take(),
	})
}

// page lists the directives that have ended, and the next.
func (n *loadingNarrator) page() *trace.Page {
	f, faults := n.formatter, n.faults
	return &trace.Page{Look: func() trace.Sheet {
		shown := min(len(faults)+1, len(f.program.Directives))
		sheet := trace.Sheet{Heads: []trace.Text{trace.Say("Line"), trace.Say("Directive")}, Earlier: max(shown-listedDirectives, 0)}
		for i := sheet.Earlier; i < shown; i++ {
			directive := &f.program.Directives[i]
			row := trace.OutlineRow{
				Cells:   []trace.Text{notation.Symbol(strconv.Itoa(directive.Span.Line)), f.bare(directive.Term)},
				Current: i == len(faults)-1,
			}
			switch {
			case i == len(faults):
				row.End = trace.Open
			case faults[i] == nil:
				row.End = trace.Succeeded
			default:
				row.End = trace.Failed
			}
			sheet.Rows = append(sheet.Rows, row)
		}
		return sheet
	}}
}

// With no query there is no tree to be told of.

func (*loadingNarrator) Reached(*prolog.Node)                             {}
func (*loadingNarrator) Failed(*prolog.Node)                              {}
func (*loadingNarrator) Exhausted(*prolog.Node)                           {}
func (*loadingNarrator) Pruned(*prolog.Node, []*sld.Clause, *prolog.Node) {}
func (*loadingNarrator) Raised(*prolog.Node, term.Term)                   {}

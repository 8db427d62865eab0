package hh

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/harrop"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A second is another program that is asked the same query (Example 4). It may rightly answer otherwise.
type second struct {
	first, program *harrop.Program
	fault          trace.Text
}

func newSecond(job *engine.Job, first *harrop.Program) *second {
	s, text := &second{first: first}, job.Inputs[otherInput.Name]
	if strings.TrimSpace(text) == "" {
		return s
	}
	other, diagnostics := job.Load(text)
	if other != nil {
		s.program = harrop.Compile(other, first.Solver)
		return s
	}
	d := diagnostics[slices.IndexFunc(diagnostics, func(d trace.Diagnostic) bool { return d.Severity == trace.Error })]
	s.fault = trace.Say("The second program has an error at line @, column @. @", d.Line, d.Column, strings.ReplaceAll(d.Message, "`", ""))
	return s
}

// compare emits how the two programs' answers stand at a depth, and reports whether the second's may grow.
func (s *second) compare(emit engine.Emit, first *depth, n int) (open bool) {
	if s.fault != nil && n == 1 {
		emit(trace.Event{Rule: "two-programs", Round: n, Says: func() trace.Text { return s.fault },
			Figures: func() []trace.Figure { return []trace.Figure{{Title: s.fault}} }})
	}
	if s.program == nil {
		return false
	}
	d, finished := atDepth(s.program, n)
	var theirs []*solver.Formula
	for _, f := range d.proved.All {
		point := make([]term.Binding, len(s.first.Asked))
		for i, v := range s.first.Asked {
			point[i] = term.Binding{Var: s.program.Asked[i], Value: v}
		}
		theirs = append(theirs, s.first.Project(solver.At(f, point...), s.first.Asked))
	}
	ours, open := first.proved.All, d.open || !finished
	onlyOurs, onlyTheirs := uncovered(s.first.Solver, ours, theirs), uncovered(s.first.Solver, theirs, ours)
	when := trace.Say("On this query")
	if open || first.open {
		when = trace.Say("So far, at depth @,", n)
	}
	says := trace.Say("@ the two programs have the same answers.", when)
	switch {
	case len(onlyTheirs) > 0:
		says = trace.Say("@ they differ: the second has the answer @, which no single answer of the first covers.", when, solver.Answer(onlyTheirs[0]))
	case len(onlyOurs) > 0:
		says = trace.Say("@ they differ: the first has the answer @, which no single answer of the second covers.", when, solver.Answer(onlyOurs[0]))
	}
	both := trace.Detail{Items: []trace.Item{engine.Members(trace.Say("First"), texts(ours)), engine.Members(trace.Say("Second"), texts(theirs))}}
	emit(trace.Event{
		Rule: "two-programs", Round: n, Says: func() trace.Text { return says }, Detail: func() trace.Detail { return both },
		Figures: func() []trace.Figure { return []trace.Figure{{Title: says, Drawing: &both}} },
	})
	return open
}

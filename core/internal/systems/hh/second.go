package hh

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A second is another program that is asked the same query (Example 4). It may rightly answer otherwise.
type second struct {
	// programs holds the first and the second, with the query's variables over the values of both.
	programs [2]*harrop.Program
	// vars stand for the asked variables of either program, whose declared sorts may differ.
	vars []*term.Var
	// same is the verdict, once no greater depth can change it.
	same *bool
}

// newSecond returns nil if there is no second program. If that has an error, it sets the job's fault.
func newSecond(job *engine.Job, s *solver.Solver) *second {
	text := job.Inputs[otherInput.Name]
	if strings.TrimSpace(text) == "" {
		return nil
	}
	other, diagnostics := job.Load(text)
	for _, d := range diagnostics {
		d.Message = "In the second program: " + d.Message
		if d.InQuery {
			d.Span = job.Program.Query.Span
		} else {
			d.Input = otherInput.Name
		}
		if d.Severity == trace.Warning {
			job.Warnings = append(job.Warnings, d)
		} else if job.Fault == nil {
			job.Fault = &d
		}
	}
	if other == nil {
		return nil
	}
	two := &second{}
	sources := [2]*check.Program{job.Program, other.Program}
	for i, table := range sorts.Together(job.Meter, sources) {
		two.programs[i] = harrop.Compile(job.Meter, s, sources[i], table)
	}
	for i, v := range two.programs[0].Asked {
		sort := s.Sort(v)
		if sort != s.Sort(two.programs[1].Asked[i]) {
			sort = solver.Term
		}
		two.vars = append(two.vars, s.Var(v.Name, sort))
	}
	job.Findings = func() trace.Findings { return trace.Findings{SameAnswers: two.same} }
	return two
}

// answers returns those of one program at depth n, over the shared variables, and whether there may be more.
func (s *second) answers(p *harrop.Program, n int) (answers []*solver.Formula, open bool) {
	d, finished := atDepth(p, n)
	for _, f := range d.proved.All {
		parts := []*solver.Formula{f}
		for i, v := range p.Asked {
			parts = append(parts, solver.Equal(s.vars[i], v))
		}
		answers = append(answers, p.Project(solver.And(parts...), s.vars))
	}
	return answers, d.open || !finished
}

// compare emits how the two programs' answers stand at a depth, and reports whether that is still undecided.
func (s *second) compare(emit engine.Emit, n int) (undecided bool) {
	if s == nil || s.same != nil {
		return false
	}
	var (
		sides, only [2][]*solver.Formula
		open        [2]bool
	)
	for i, p := range s.programs {
		sides[i], open[i] = s.answers(p, n)
	}
	for i := range sides {
		only[i] = uncovered(s.programs[0].Solver, sides[i], sides[1-i])
	}
	// An answer that only one has settles the matter if the other can gain none.
	witness := slices.IndexFunc([]int{0, 1}, func(i int) bool { return len(only[i]) > 0 && !open[1-i] })
	when := trace.Say("On this query")
	switch {
	case witness >= 0:
		s.same = new(false)
	case !open[0] && !open[1]:
		s.same = new(true)
	default:
		when = trace.Say("So far, at depth @,", n)
		witness = slices.IndexFunc(only[:], func(answers []*solver.Formula) bool { return len(answers) > 0 })
	}
	says := trace.Say("@ the two programs have the same answers.", when)
	if names := [2]string{"first", "second"}; witness >= 0 {
		says = trace.Say("@ they differ: the @ has the answer @, which no single answer of the @ covers.",
			when, names[witness], solver.Answer(only[witness][0]), names[1-witness])
	}
	both := trace.Detail{Items: []trace.Item{
		engine.Members(trace.Say("First"), texts(sides[0])),
		engine.Members(trace.Say("Second"), texts(sides[1])),
	}}
	emit(trace.Event{
		Rule: "two-programs", Round: n, Says: func() trace.Text { return says }, Detail: func() trace.Detail { return both },
		Figures: func() []trace.Figure { return []trace.Figure{{Title: says, Drawing: &both}} },
	})
	return s.same == nil
}

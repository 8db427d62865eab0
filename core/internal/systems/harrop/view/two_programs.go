package view

import (
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/trace"
)

// Other is the input that gives a compare view a second program.
var Other = trace.Input{Name: "other", Label: "A second program", Kind: trace.ProgramText, Hint: "its clauses, to ask it the same query"}

// TwoPrograms is the part of a compare view that asks a second program the same query.
type TwoPrograms struct {
	*harrop.TwoPrograms
	// Same is the verdict, once no further answer can change it.
	Same *bool
}

// NewTwoPrograms returns nil if there is no second program. If that has an error, it sets the job's fault.
func NewTwoPrograms(job *engine.Job, s *solver.Solver) *TwoPrograms {
	text := job.Inputs[Other.Name]
	if strings.TrimSpace(text) == "" {
		return nil
	}
	other, diagnostics := job.Load(text)
	for _, d := range diagnostics {
		ReportOnOther(job, d)
	}
	if other == nil {
		return nil
	}
	two := &TwoPrograms{TwoPrograms: harrop.NewTwoPrograms(job.Meter, s, job.Program, other.Program)}
	earlier := job.Findings
	job.Findings = func() (f trace.Findings) {
		if earlier != nil {
			f = earlier()
		}
		f.SameAnswers = two.Same
		return f
	}
	return two
}

// ReportOnOther makes a message about the second program one of the job's, placed in that input or in the query.
func ReportOnOther(job *engine.Job, d trace.Diagnostic) {
	d.Message = "In the second program: " + d.Message
	if d.InQuery {
		d.Span = job.Program.Query.Span
	} else {
		d.Input = Other.Name
	}
	if d.Severity == trace.Warning {
		job.Warnings = append(job.Warnings, d)
	} else if job.Fault == nil {
		job.Fault = &d
	}
}

// Undecided reports whether there is a second program, and the verdict on it is still open.
func (two *TwoPrograms) Undecided() bool { return two != nil && two.Same == nil }

// Tell takes the verdict from a contrast that is final, and returns the event that says how the programs stand.
// soFar opens the sentence of one that is not.
func (two *TwoPrograms) Tell(c harrop.Contrast, round int, soFar trace.Text) trace.Event {
	when := soFar
	if c.Final {
		two.Same = new(c.Witness == nil)
		when = trace.Say("On this query")
	}
	says := trace.Say("@ the two programs have the same answers.", when)
	if c.Witness != nil {
		has, lacks := "first", "second"
		if c.Side == 1 {
			has, lacks = lacks, has
		}
		says = trace.Say("@ they differ: the @ has the answer @, which no single answer of the @ covers.", when, has, solver.Answer(c.Witness), lacks)
	}
	both := trace.Detail{Items: []trace.Item{AnswerList(trace.Say("First"), c.Answers[0]), AnswerList(trace.Say("Second"), c.Answers[1])}}
	return trace.Event{
		Rule: "two-programs", Round: round, Says: func() trace.Text { return says }, Detail: func() trace.Detail { return both },
		Figures: func() []trace.Figure { return []trace.Figure{{Title: says, Drawing: &both}} },
	}
}

// AnswerList lists answers under a label.
func AnswerList(label trace.Text, answers []*solver.Formula) trace.Item {
	texts := make([]trace.Text, len(answers))
	for i, f := range answers {
		texts[i] = solver.Answer(f)
	}
	return engine.Members(label, texts)
}

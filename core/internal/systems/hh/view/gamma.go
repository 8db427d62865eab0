package view

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The limits on reading Γ or a guide.
const (
	inputNesting = 10_000
	inputBits    = 100_000
)

// inInput returns a message about a place in an input.
func inInput(input trace.Input, severity trace.Severity, at trace.Span, format string, args ...any) trace.Diagnostic {
	at.InQuery = false
	return trace.Diagnostic{Severity: severity, Span: at, Input: input.Name, Message: fmt.Sprintf(format, args...)}
}

// refuse ends a run because of an error in an input.
func refuse(job *engine.Job, input trace.Input, at trace.Span, format string, args ...any) {
	job.Fault = new(inInput(input, trace.Error, at, format, args...))
}

// firstError returns the first error among some messages, or nil.
func firstError(diagnostics []trace.Diagnostic) *trace.Diagnostic {
	if i := slices.IndexFunc(diagnostics, func(d trace.Diagnostic) bool { return d.Severity == trace.Error }); i >= 0 {
		return &diagnostics[i]
	}
	return nil
}

// parseInput reads an input as a formula or a term. It returns nil if that is empty, or sets the job's fault.
func parseInput(job *engine.Job, input trace.Input, name string) *syntax.Node {
	text := job.Inputs[input.Name]
	if strings.TrimSpace(text) == "" {
		return nil
	}
	report := &syntax.Report{}
	n := syntax.ParseQuery(text, syntax.Limits{Nesting: inputNesting, Bits: inputBits, Meter: job.Meter}, report)
	if d := firstError(report.Diagnostics()); d != nil {
		refuse(job, input, d.Span, "In %s: %s", name, d.Message)
		return nil
	}
	return n
}

// compile elaborates a job's program, with the reader's starting Γ if there is one. After an error in Γ it returns nil.
func compile(job *engine.Job) *harrop.Program {
	gamma := parseInput(job, gammaInput, "Γ")
	switch {
	case job.Fault != nil:
		return nil
	case gamma == nil:
		return harropview.Compile(job)
	case job.Program.Query == nil:
		refuse(job, gammaInput, gamma.Span, "Γ speaks of the variables of a query, and there is no query.")
		return nil
	}
	// Γ is checked as a conjunct of the query, so that both give their variables the same sorts.
	query := job.Program.Query
	both := &syntax.Node{Kind: syntax.Compound, Name: ",", Args: []*syntax.Node{query, gamma}, Span: query.Span}
	checked, diagnostics := job.CheckQuery(both)
	if d := firstError(diagnostics); d != nil {
		refuse(job, gammaInput, within(gamma.Span, d.Span), "In Γ: %s", d.Message)
		return nil
	}
	if checked.Program.HasAtom(gamma) {
		refuse(job, gammaInput, gamma.Span, "Γ holds constraints only. To assume an atom, write it before => in the query.")
		return nil
	}
	checked.Checked.(*sorts.Table).Narrow(both, query, len(job.Checked.(*sorts.Table).Free(query)))
	checked.Program.Query = query
	p := harropview.Compile(checked)
	if fault := assume(p, p.Lower.Constraint(gamma)); fault != "" {
		refuse(job, gammaInput, gamma.Span, "%s", fault)
		return nil
	}
	return p
}

// assume makes a constraint the program's starting Γ, or says why it cannot be.
func assume(p *harrop.Program, gamma *solver.Formula) (fault string) {
	hidden := func(v *term.Var) bool { return v.Name[0] == '_' && slices.Contains(p.QueryVars, v) }
	if slices.ContainsFunc(p.Free(gamma), hidden) {
		return "Γ cannot speak of a variable of the query that starts with _, since no answer does."
	}
	p.Gamma = p.Project(gamma, p.Asked)
	if p.Gamma == solver.False {
		return "Γ has no solution, so it would contradict every answer."
	}
	return ""
}

// within returns a place if it lies in an input, and otherwise that whole input.
func within(input, at trace.Span) trace.Span {
	ends := at.EndLine < input.EndLine || at.EndLine == input.EndLine && at.EndColumn <= input.EndColumn
	if at.InQuery && ends {
		return at
	}
	return input
}

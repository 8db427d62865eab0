package view

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// thetaInput is an input substitution for D_FI.
var thetaInput = trace.Input{Name: "theta", Label: "An input θ", Kind: trace.Field, Hint: "X = a, Y = f(Z)"}

var thetaLimits = syntax.Limits{Nesting: 200, Bits: 4096}

// readTheta returns the reader's substitution, or nil if there is none. After an error it sets the job's fault.
func readTheta(job *engine.Job, q *horn.Query) *term.Subst {
	refuse := func(at trace.Span, format string, args ...any) *term.Subst {
		at.InQuery = false
		job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: at, Input: thetaInput.Name, Message: fmt.Sprintf(format, args...)}
		return nil
	}
	limits, report := thetaLimits, &syntax.Report{}
	limits.Meter = job.Meter
	text := job.Inputs[thetaInput.Name]
	if trimmed := strings.TrimSpace(text); trimmed == "ε" || trimmed == "{}" {
		text = ""
	}
	written := syntax.ParseQuery(text, limits, report)
	if report.Failed() {
		first := report.Diagnostics()[0]
		return refuse(first.Span, "%s", first.Message)
	}
	if written == nil {
		return nil
	}
	if written.Is("{}", 1) {
		written = written.Args[0]
	}
	pairs := written.Split(",")
	var bound []string
	for _, pair := range pairs {
		job.Meter.Work(len(q.Shown))
		if !pair.Is("=", 2) && !pair.Is("/", 2) || pair.Args[0].Kind != syntax.Variable {
			return refuse(pair.Span, "Each part of θ gives a variable its value, as in `X = f(a)` or `X/f(a)`.")
		}
		name := pair.Args[0].Name
		if !slices.ContainsFunc(q.Shown, func(v *term.Var) bool { return v.Name == name }) {
			return refuse(pair.Args[0].Span, "`%s` is not a variable of the query.", syntax.Brief(name))
		}
		if slices.Contains(bound, name) {
			return refuse(pair.Args[0].Span, "θ binds `%s` twice.", syntax.Brief(name))
		}
		bound = append(bound, name)
	}
	var scope syntax.Scope
	values := make([]term.Term, len(pairs))
	for i, pair := range pairs {
		for n := range pair.Args[1].All() {
			job.Meter.Work(len(bound))
			if n.Kind == syntax.Variable && slices.Contains(bound, n.Name) {
				return refuse(n.Span, "θ must be idempotent, so `%s`, which it binds, cannot stand in a value.", syntax.Brief(n.Name))
			}
		}
		values[i] = scope.Term(pair.Args[1])
	}
	return new(q.Substitution(job.Meter, bound, values, scope.Vars))
}

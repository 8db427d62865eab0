package core

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// Warnings returns those that only running could find, so far.
func (r *Run) Warnings() []trace.Diagnostic {
	if !r.job.Meter.SawZeroDivisor() || r.program.checked == nil {
		return r.job.Warnings
	}
	if r.zeroDivisor == nil {
		r.zeroDivisor = zeroDivisorWarning(r.program.checked)
	}
	return slices.Concat(r.job.Warnings, r.zeroDivisor)
}

// zeroDivisorWarning says that the run divided by zero. The solver does not know
// where, so this points at the first division that could. It returns an empty
// list if a divisor is written as 0, which loading has reported.
func zeroDivisorWarning(p *check.Program) []trace.Diagnostic {
	var divisions []*syntax.Node
	report := &syntax.Report{}
	for _, sentence := range append(slices.Clip(p.Clauses), p.Query) {
		if sentence == nil {
			continue
		}
		for n := range sentence.All() {
			if check.DividesByZero(n) {
				return report.Diagnostics()
			}
			if check.MayDivideByZero(n) {
				divisions = append(divisions, n)
			}
		}
	}
	if len(divisions) > 0 {
		where := " here"
		if len(divisions) > 1 {
			where = ", here or in a later division"
		}
		report.Warnf(divisions[0].Span, "The run met a division by zero%s. %s", where, check.NoValue).
			Advise("Rule the case out first, as in `%s \\= 0`.", check.Excerpt(check.Divisor(divisions[0])))
	}
	return report.Diagnostics()
}

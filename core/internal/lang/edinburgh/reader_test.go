package edinburgh

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func unlimited() *budget.Meter { return budget.New(0, 0, nil) }

// plain spells a term so that its structure shows, with its variables numbered in order.
func plain(t term.Term) string {
	t = term.NewStore(unlimited()).Detach(t)
	return Write(t, Options{Quoted: true, IgnoreOps: true, UnicodeEscapes: true}).Spell(trace.Plain)
}

func mustRead(text string) Sentence {
	var report syntax.Report
	sentence, ok := ReadQuery(text, standard, syntax.Limits{}, &report)
	if !ok {
		panic(text + ": " + syntax.FirstError(report.Diagnostics()))
	}
	return sentence
}

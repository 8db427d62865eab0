package syntax

import (
	"cmp"
	"fmt"
	"slices"

	"fixlab/core/trace"
)

// maxMessages bounds the errors, and the warnings, for a file that is no program at all.
const maxMessages = 200

// A Report collects the messages about one program.
type Report struct {
	list             []trace.Diagnostic
	errors, warnings int
}

// Errorf adds an error.
func (r *Report) Errorf(at trace.Span, format string, args ...any) {
	r.errors++
	r.add(trace.Error, r.errors, at, format, args)
}

// Warnf adds a warning.
func (r *Report) Warnf(at trace.Span, format string, args ...any) {
	r.warnings++
	r.add(trace.Warning, r.warnings, at, format, args)
}

func (r *Report) add(severity trace.Severity, count int, at trace.Span, format string, args []any) {
	if count > maxMessages+1 {
		return
	}
	message := fmt.Sprintf(format, args...)
	if count > maxMessages {
		message = fmt.Sprintf("There are more than %d %ss. The rest are not listed.", maxMessages, severity)
	}
	r.list = append(r.list, trace.Diagnostic{Severity: severity, Span: at, Message: message})
}

// Clone returns a report that goes on from this one and leaves it alone.
func (r *Report) Clone() *Report {
	return &Report{list: slices.Clip(r.list), errors: r.errors, warnings: r.warnings}
}

// Len returns the number of messages, those that are not listed included.
func (r *Report) Len() int { return r.errors + r.warnings }

// Failed reports whether there is an error.
func (r *Report) Failed() bool { return r.errors > 0 }

// FullOfWarnings reports whether further warnings would be dropped.
func (r *Report) FullOfWarnings() bool { return r.warnings > maxMessages }

// Diagnostics returns the messages in the order of their places, the query's last.
func (r *Report) Diagnostics() []trace.Diagnostic {
	part := map[bool]int{true: 1}
	list := append([]trace.Diagnostic{}, r.list...)
	slices.SortStableFunc(list, func(a, b trace.Diagnostic) int {
		return cmp.Or(part[a.InQuery]-part[b.InQuery], a.Line-b.Line, a.Column-b.Column)
	})
	return slices.Compact(list)
}

// Brief shortens a name or a token for use in a message.
func Brief(text string) string {
	const width = 40
	count := 0
	for i := range text {
		if count == width {
			return text[:i] + "…"
		}
		count++
	}
	return text
}

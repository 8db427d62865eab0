package trace

import "strings"

// A Span is a stretch of the program or of the query. Lines and columns count
// from 1, columns in Unicode code points. The end is just past the last character.
type Span struct {
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"end_line"`
	EndColumn int `json:"end_column"`
	// InQuery is set in a query that was given apart from the program.
	InQuery bool `json:"in_query,omitempty"`
}

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span {
	s.EndLine, s.EndColumn = last.EndLine, last.EndColumn
	return s
}

// A Severity says whether a diagnostic prevents the run.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// A Diagnostic is a message about a place in the source.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	Span
	// Message is the whole text: what is wrong, and then the Advice.
	Message string `json:"message"`
	// Advice, if not empty, says what to do about it.
	Advice string `json:"-"`
	// OtherSystem, if not empty, is the system that the advice is to change to.
	OtherSystem string `json:"-"`
	// Input, if not empty, names the input of the view whose text the span refers to.
	Input string `json:"input,omitempty"`
}

// Problem returns the message without its advice.
func (d Diagnostic) Problem() string {
	return strings.TrimSuffix(d.Message, " "+d.Advice)
}

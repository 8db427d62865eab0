package edinburgh

import (
	"fmt"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// A fault is a syntax error that is not reported yet: an unclosed quote before it may prove to be its cause.
type fault struct {
	at              trace.Span
	message, advice string
}

func faultf(format string, args ...any) *fault { return &fault{message: fmt.Sprintf(format, args...)} }

func (f *fault) placed(at trace.Span) *fault {
	f.at = at
	return f
}

func (f *fault) advise(format string, args ...any) *fault {
	f.advice = fmt.Sprintf(format, args...)
	return f
}

// recoverFrom reports the likely cause of a fault, and passes the rest of its sentence.
func (p *parser) recoverFrom(f *fault) {
	switch {
	case p.reread > maxReread:
		p.skipSentence()
	case isForeignComment(&p.first) && p.first.span.Line == p.last.span.Line:
		f = foreignComment(&p.first)
		p.goBack(p.afterFirst)
		p.TakeLine()
	case isForeignComment(&p.lineStart):
		f = foreignComment(&p.lineStart)
		p.skipSentence()
	case p.spill != nil && (startsAt(&p.last, p.spill) || startsAt(&p.tok, p.spill)):
		f = unclosedQuote(*p.spill)
		p.skipSpill()
	default:
		p.spill = nil
		p.skipSentence()
		if p.spill != nil && p.spill.Here().Line == f.at.Line {
			p.skipSpill()
		}
	}
	p.report.Errorf(f.at, "%s", f.message).Advise("%s", f.advice)
}

// maxReread keeps reading linear in a text whose every line opens a quote that runs to the end.
const maxReread = 1 << 20

func (p *parser) goBack(to syntax.Cursor) {
	p.reread += len(to.Rest) - len(p.Rest)
	p.Cursor = to
}

func startsAt(t *token, c *syntax.Cursor) bool {
	return t.span.Line == c.Here().Line && t.span.Column == c.Here().Column
}

func (p *parser) skipSentence() {
	for p.tok.kind != tokenStop && p.tok.kind != tokenEOF {
		p.advance()
	}
}

// skipSpill goes on after the line of a stray quote, which has swapped what is inside quotes with what is outside.
func (p *parser) skipSpill() {
	p.goBack(*p.spill)
	if !strings.HasSuffix(strings.TrimSpace(p.TakeLine()), ".") {
		p.advance()
		p.skipSentence()
	}
}

func isForeignComment(t *token) bool {
	return t.kind == tokenName && (strings.HasPrefix(t.typed, "//") || all(t.typed, func(r rune) bool { return r == '#' }))
}

func foreignComment(t *token) *fault {
	return faultf("`%s` does not start a comment in Prolog.", syntax.Brief(t.typed)).placed(t.span).
		advise("A comment starts with `%%`.")
}

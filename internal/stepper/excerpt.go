package stepper

import (
	"strings"
	"unicode/utf8"
)

// excerptBytes bounds each end of an excerpt.
const excerptBytes = 6_000

// An Excerpt keeps the start and the end of a text that arrives in pieces, however long it grows.
type Excerpt struct {
	// Bytes is the length of the whole text.
	Bytes      int
	start, end string
}

func (e *Excerpt) add(piece string) {
	e.Bytes += len(piece)
	fits := min(len(piece), excerptBytes-len(e.start))
	e.start += strings.Clone(piece[:fits])
	e.end += strings.Clone(piece[max(fits, len(piece)-excerptBytes):])
	e.end = e.end[max(0, len(e.end)-excerptBytes):]
}

// Text returns the start of the text, the number of bytes that are left out after it, and the rest.
// It cuts between lines where it can, and otherwise between characters.
func (e *Excerpt) Text() (start string, leftOut int, end string) {
	if e.Bytes == len(e.start)+len(e.end) {
		return e.start + e.end, 0, ""
	}
	start, end = e.start, e.end
	if i := strings.LastIndexByte(start, '\n'); i >= len(start)/2 {
		start = start[:i+1]
	}
	if i := strings.IndexByte(end, '\n'); i < len(end)/2 {
		end = end[i+1:]
	}
	isBroken := func(r rune) bool { return r == utf8.RuneError }
	start, end = strings.TrimRightFunc(start, isBroken), strings.TrimLeftFunc(end, isBroken)
	return start, e.Bytes - len(start) - len(end), end
}

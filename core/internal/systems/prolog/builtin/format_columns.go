package builtin

import (
	"strings"
	"unsafe"
)

// A columns lays out the text of a format. A ~t marks a place for padding, and the next column stop
// decides how much goes there. So from the first such mark to the stop, text is held back.
type columns struct {
	front    stream // takes the text, and counts the format's own columns. It has a buffer while there are fills
	out      *stream
	ownsOut  bool // out is a buffer that was made for this format
	fills    []fill
	lastStop int
}

func newColumns(out *stream, owned bool) columns {
	return columns{front: stream{env: out.env, column: out.column, behind: out}, out: out, ownsOut: owned}
}

// A fill is a place in the text that is held back, and the character to pad it with.
type fill struct {
	at      int
	padding rune
}

const fillBytes = int(unsafe.Sizeof(fill{}))

func (c *columns) markFill(padding rune) {
	if c.front.buffer == nil {
		c.front.buffer = new(strings.Builder)
	}
	c.out.env.Meter().Fit(builderSlack * len(c.fills) * fillBytes)
	c.fills = append(c.fills, fill{c.front.buffer.Len(), padding})
}

// stopAt pads the text up to a column. What follows is counted from that column, even if the text ran past it.
func (c *columns) stopAt(column int) {
	if len(c.fills) == 0 {
		c.markFill(' ')
	}
	c.flush(max(0, column-c.front.column))
	c.front.column, c.lastStop = column, column
}

// flush writes what was held back, with the padding shared among the fills.
func (c *columns) flush(padding int) {
	text, from := c.front.close(), 0
	for i, f := range c.fills {
		c.out.put(text[from:f.at])
		c.out.repeat(f.padding, share(padding, len(c.fills), i))
		from = f.at
	}
	c.out.put(text[from:])
	c.front.buffer, c.fills = nil, c.fills[:0]
}

// share returns the part of the padding that the ith of n fills gets. What is left over after equal parts
// goes to the middle one, and then to those after and before it by turns.
func share(padding, n, i int) int {
	turn := 2 * (n/2 - i)
	if i > n/2 {
		turn = 2*(i-n/2) - 1
	}
	if n%2 == 0 && i == 0 {
		turn-- // no fill is as far after the middle as this one is before it
	}
	if turn < padding%n {
		return padding/n + 1
	}
	return padding / n
}

// release drops the text that has not reached its reader.
func (c *columns) release() {
	c.front.close()
	if c.ownsOut {
		c.out.close()
	}
}

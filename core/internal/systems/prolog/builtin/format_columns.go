package builtin

import "unsafe"

// A columns lays out the text of a format. A ~t marks a place for padding, and the next column stop
// decides how much goes there. So from the first such mark to the stop, text is held back.
type columns struct {
	out      *stream
	ownsOut  bool    // out is a buffer that was made for this format
	held     *stream // nil unless there are fills
	fills    []fill
	lastStop int
}

// A fill is a place in the text that is held back, and the character to pad it with.
type fill struct {
	at      int
	padding rune
}

const fillBytes = int(unsafe.Sizeof(fill{}))

// stream returns where text goes now.
func (c *columns) stream() *stream {
	if c.held != nil {
		return c.held
	}
	return c.out
}

func (c *columns) markFill(padding rune) {
	if c.held == nil {
		c.held = c.out.env.newBuffer()
		c.held.column = c.out.column
	}
	c.out.env.Meter().Fit(builderSlack * len(c.fills) * fillBytes)
	c.fills = append(c.fills, fill{c.held.buffer.Len(), padding})
}

// stopAt pads the text up to a column. Text that is already past it moves the stop.
func (c *columns) stopAt(column int) {
	reached := c.stream().column
	c.lastStop = max(column, reached)
	if c.held == nil {
		c.out.repeat(' ', c.lastStop-reached)
		return
	}
	c.flush(c.lastStop - reached)
}

func (c *columns) finish() {
	if c.held != nil {
		c.flush(0)
	}
}

// flush writes what was held back, with the padding shared among the fills.
func (c *columns) flush(padding int) {
	text, from := c.held.close(), 0
	for i, f := range c.fills {
		c.out.put(text[from:f.at])
		c.out.repeat(f.padding, share(padding, len(c.fills), i))
		from = f.at
	}
	c.out.put(text[from:])
	c.held, c.fills = nil, c.fills[:0]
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
	if c.held != nil {
		c.held.close()
	}
	if c.ownsOut {
		c.out.close()
	}
}

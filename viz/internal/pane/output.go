package pane

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fixlab/core/trace"
)

// These bound the output that is on show.
const (
	outputLines = 200
	outputBytes = 12_000
)

// An output is the end of what a program has written by some step.
type output struct {
	// before was written by earlier steps, and now by this one.
	before, now string
	// earlierLines counts the whole lines that are left out, and cut is set if the start of another is too.
	earlierLines int
	cut          bool
}

// outputAt reads back from the step until the window is full, so its cost does not grow with the output.
func outputAt(all []trace.Writing, step int) output {
	writings := trace.Until(all, step)
	if len(writings) == 0 {
		return output{}
	}
	first, size := len(writings), 0
	for first > 0 && size <= outputBytes {
		first--
		size += len(writings[first].Text)
	}
	// One byte more than fits is read, to tell whether the window starts a line.
	skipped := max(0, size-outputBytes-1)
	var text strings.Builder
	text.WriteString(writings[first].Text[skipped:])
	for _, w := range writings[first+1:] {
		text.WriteString(w.Text)
	}
	tail := text.String()
	start := windowStart(tail)
	o := output{
		before:       tail[start:],
		earlierLines: writings[first].Line + strings.Count(writings[first].Text[:skipped], "\n") + strings.Count(tail[:start], "\n"),
		cut:          start > 0 && tail[start-1] != '\n',
	}
	if latest := writings[len(writings)-1]; latest.Step == step {
		split := max(0, len(o.before)-len(latest.Text))
		o.before, o.now = o.before[:split], o.before[split:]
	}
	return o
}

// windowStart returns where the part of a text begins that fits the window.
// That is the start of a line, so that columns stay in place, unless the last line alone is too long.
func windowStart(text string) int {
	lines := slices.Collect(strings.Lines(text))
	start := len(text)
	for _, line := range slices.Backward(lines[max(0, len(lines)-outputLines):]) {
		if len(text)-start+len(line) > outputBytes {
			break
		}
		start -= len(line)
	}
	if start < len(text) {
		return start
	}
	start = len(text) - outputBytes
	for start < len(text) && !utf8.RuneStart(text[start]) {
		start++
	}
	return start
}

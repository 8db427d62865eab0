package ports

import (
	"strconv"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/typeset"
)

var colours = map[trace.Port]export.Colour{
	trace.CallPort:      export.Accent,
	trace.ExitPort:      export.Good,
	trace.RedoPort:      export.Now,
	trace.FailPort:      export.Bad,
	trace.ExceptionPort: export.Bad,
}

// Export adds the latest lines up to the step, and then the boxes and the open choices, if there are any.
func Export(p *trace.Ports, b *export.Builder) {
	there := len(trace.Until(p.Passages, b.Step))
	sh := layOut(p, b.Scene, max(0, there-export.MaxRows), there)
	b.AddTable(&export.Table{Heads: b.Heads("Port", "Depth", "Goal")}, len(sh.lines), func(i int) export.Row {
		line := sh.lines[i]
		if line.Box == nil {
			return export.Row{export.Tinted(export.Good, b.Lines(trace.Say("Solution"))), nil, b.Lines(line.Text)}
		}
		port := export.Tinted(colours[line.Port], b.Lines(trace.Say(string(line.Port))))
		goal := trace.Join(typeset.Symbol(strings.Repeat("· ", sh.indent(line))), line.Text)
		return export.Row{port, depth(b, line.Box), b.Lines(goal)}
	})
	b.LeftOut(sh.earlier, "earlier line", "earlier lines")
	addStack(b, sh.boxes, "Boxes, innermost first")
	b.LeftOut(sh.boxes.Below, "outer box", "outer boxes")
	addStack(b, sh.choices, "Open choices, newest first")
	b.LeftOut(sh.choices.Below, "older choice", "older choices")
}

func addStack(b *export.Builder, stack trace.Stack, caption string) {
	if len(stack.Rows) == 0 {
		return
	}
	b.AddTable(&export.Table{Caption: b.Lines(trace.Say(caption))}, len(stack.Rows), func(i int) export.Row {
		row := stack.Rows[i]
		return export.Row{depth(b, row.Box), b.Lines(row.Goal), b.Small(row.Remark)}
	})
}

func depth(b *export.Builder, box *trace.Invocation) []export.Line {
	if box == nil {
		return nil
	}
	return b.Symbol("(" + strconv.Itoa(box.Depth) + ")")
}

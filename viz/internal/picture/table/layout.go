// Package table draws the iterates of an operator: a row for each predicate, and a column
// for each iterate with the facts that it adds.
//
// There are three windows: on the columns around the step's iterate, on the rows around
// the latest entry, and in each cell on its latest entries.
package table

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

// FactClip is how many characters of a fact are shown.
const FactClip = 60

const (
	shownColumns = 8
	shownRows    = 24
	shownEntries = 160 // in all cells together
	cellEntries  = 14  // in one cell
	// A table of so few entries has room for longer ones.
	fewEntries, wideClip = 8, 130
)

// Options say how to show a table, which may be one of several in a frame.
type Options struct {
	// Column is the index of the column to keep in sight, and Highlight marks it as the current one.
	Column    int
	Highlight bool
	// Tables is how many tables share the frame's rows and entries.
	Tables  int
	Caption trace.Text
}

type layout struct {
	scene.Scene
	caption trace.Text
	columns []*column
	rows    []*row
	// How many columns and rows are left out.
	earlierColumns, otherRows int
	premises                  map[*trace.Entry]bool // of the scene's subject
}

type column struct {
	*trace.Column
	width   float64
	clip    int
	current bool
}

type row struct {
	*trace.Row
	cells []cell
}

type cell struct {
	entries []*trace.Entry
	facts   []svg.Label // of those entries, and of the ones that room is kept for
	room    int         // lines kept for entries that are still to come
	folds   bool        // it has, or will have, more entries than are shown
	// How many entries are left out, and the step of the last of them.
	earlier, earlierStep int
}

// Draw draws the table as it is at the scene's step.
func Draw(t *trace.Table, s scene.Scene) templ.Component {
	until := s.Step
	if e, ok := s.Trace.Events[s.Step].Change.(*trace.Entry); ok {
		until = e.Column.Step // the entry may belong to a column before the latest
	}
	return DrawWith(t, s, Options{Column: len(trace.Until(t.Columns, until)) - 1, Highlight: true, Tables: 1, Caption: caption(t)})
}

// DrawWith is Draw for a picture that is made of tables.
func DrawWith(t *trace.Table, s scene.Scene, o Options) templ.Component {
	l := &layout{Scene: s, caption: o.Caption, premises: map[*trace.Entry]bool{}}
	l.chooseColumns(t, o)
	l.chooseRows(t, o.Tables)
	var used []*trace.Entry
	switch change := s.Trace.Events[s.Subject()].Change.(type) {
	case *trace.Entry:
		used = change.From
	case *trace.Reading:
		used = change.From
	}
	for _, e := range used {
		l.premises[e] = true
	}
	return picture(l)
}

func caption(t *trace.Table) trace.Text {
	if t.Caption != nil {
		return t.Caption
	}
	return trace.Say("Each column shows what that iterate adds to the one before.")
}

func (l *layout) chooseColumns(t *trace.Table, o Options) {
	clip := FactClip
	if len(t.Entries) <= fewEntries {
		clip = wideClip
	}
	from, to := scene.Window(len(t.Columns), o.Column, shownColumns)
	l.earlierColumns = from
	for i, c := range t.Columns[from:to] {
		l.columns = append(l.columns, &column{Column: c, clip: clip, current: o.Highlight && from+i == o.Column})
	}
}

// chooseRows shares the frame's entries equally among the cells that have any.
func (l *layout) chooseRows(t *trace.Table, tables int) {
	at := 0
	if latest := scene.Latest(t.Entries, l.Step); latest != nil {
		at = latest.Row.Index
	}
	from, to := scene.Window(len(t.Rows), at, max(3, shownRows/tables))
	l.otherRows = len(t.Rows) - (to - from)
	filled := 1
	for _, r := range t.Rows[from:to] {
		for _, c := range l.columns {
			filled += min(1, len(t.Cell(r, c.Column)))
		}
	}
	size := max(1, min(cellEntries, shownEntries/tables/filled))
	for _, r := range t.Rows[from:to] {
		shown := &row{Row: r}
		for _, c := range l.columns {
			l.Pace()
			shown.cells = append(shown.cells, c.cell(t.Cell(r, c.Column), size, l.Step))
		}
		l.rows = append(l.rows, shown)
	}
}

// cell returns the window on a cell's entries, and widens the column to hold it.
func (c *column) cell(all []*trace.Entry, size, step int) cell {
	there := len(trace.Until(all, step))
	from, to := scene.Window(len(all), max(0, there-1), size)
	end := max(from, there)
	shown := cell{entries: all[from:end], room: to - end, earlier: from, folds: len(all) > size}
	if from > 0 {
		shown.earlierStep = all[from-1].Step
	}
	for _, e := range all[from:to] {
		fact := svg.NewLabel(e.Fact, c.clip, typeset.FactSize)
		shown.facts = append(shown.facts, fact)
		c.width = max(c.width, fact.Width+16)
	}
	return shown
}

func (l *layout) classes(e *trace.Entry) string {
	if l.premises[e] {
		return "fact premise" + EntryClass(e, l.Step) + l.Highlight(e.Step)
	}
	return "fact" + EntryClass(e, l.Step) + l.Highlight(e.Step)
}

// EntryClass returns the CSS class, after a space, of an entry that is rejected, struck out by a step, or inherited.
// For any other it returns "".
func EntryClass(e *trace.Entry, step int) string {
	switch {
	case e.Rejected:
		return " rejected"
	case struck(e, step):
		return " struck"
	case e.Inherited:
		return " inherited"
	}
	return ""
}

func struck(e *trace.Entry, step int) bool { return e.Removed > 0 && e.Removed <= step }

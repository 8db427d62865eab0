// Package table draws the iterates of an operator: a row for each predicate, and a column
// for each iterate with the facts that it adds. Facts wrap to make the columns fit the page (fit.go).
// If that is not enough, the iterates are listed downwards instead.
//
// A table of course size is shown whole. On a larger one there are three windows: on the columns
// around the step's iterate, on the rows around the latest entry, and in each cell on its latest entries.
package table

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

// FactClip is how many characters of a fact are shown, however many others there are.
const FactClip = 60

const (
	shownColumns = 8
	shownRows    = 24
	shownEntries = 160 // in all cells together
	cellEntries  = 14  // in one cell
	wholeColumns = 24  // of a table that is shown whole
	// The facts in sight share so many characters, and one of them gets no more than longestFact.
	shownCharacters, longestFact = shownEntries * FactClip, 300
	labelClip                    = 120
)

// Options say how to show a table, which may be one of several in a frame.
type Options struct {
	// Column is the index of the column to keep in sight, and Lit marks it as the current one.
	Column int
	Lit    bool
	// Tables is how many tables share the frame's rows and entries, and Whole is set if all of them need no windows.
	Tables int
	Whole  bool
	// MaxWidth is the width to fit, in pixels.
	MaxWidth float64
	// Title, if not nil, is shown in the upper left corner.
	Title templ.Component
}

type layout struct {
	scene.Scene
	Options
	columns []*column
	rows    []*row
	// How many columns and rows are left out.
	earlierColumns, otherRows int
	premises                  map[*trace.Entry]bool // of the scene's subject
	// downwards is set if the iterates are listed one below another. Otherwise headWidth is that of the rows' labels.
	downwards bool
	headWidth float64
}

type column struct {
	*trace.Column
	width   float64
	current bool
}

type row struct {
	*trace.Row
	cells []cell
}

type cell struct {
	// entries holds those in the window, of which so many are there at the step. Room is kept for the others.
	entries []*trace.Entry
	there   int
	facts   []svg.Label // of the entries
	folds   bool        // it has, or will have, more entries than are shown
	// How many entries are left out, and the step of the last of them.
	earlier, earlierStep int
}

// IsSmall reports whether a table is of course size.
func IsSmall(t *trace.Table) bool {
	return len(t.Entries) <= shownEntries && len(t.Columns) <= wholeColumns
}

// Draw draws the table as it is at the scene's step.
func Draw(t *trace.Table, s scene.Scene) templ.Component {
	until := s.Step
	if e, ok := s.Trace.Events[s.Step].Change.(*trace.Entry); ok {
		until = e.Column.Step // the entry may belong to a column before the latest
	}
	l := layOut(t, s, Options{Column: len(trace.Until(t.Columns, until)) - 1, Lit: true, Tables: 1, Whole: IsSmall(t), MaxWidth: s.Room()})
	return picture(l, caption(t, l.downwards))
}

// DrawWith is Draw for a picture that is made of tables. It also returns the width that the table needs, which is 0 if any will do.
func DrawWith(t *trace.Table, s scene.Scene, o Options) (table templ.Component, width float64) {
	l := layOut(t, s, o)
	return iterates(l), l.width()
}

func layOut(t *trace.Table, s scene.Scene, o Options) *layout {
	l := &layout{Scene: s, Options: o, premises: map[*trace.Entry]bool{}}
	l.chooseColumns(t)
	l.chooseRows(t)
	l.readFacts()
	l.fit()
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
	return l
}

func caption(t *trace.Table, downwards bool) trace.Text {
	switch {
	case t.Caption != nil:
		return t.Caption
	case downwards:
		return trace.Say("Beside each iterate stands what it adds to the one before.")
	}
	return trace.Say("Each column shows what that iterate adds to the one before.")
}

func (l *layout) chooseColumns(t *trace.Table) {
	from, to := 0, len(t.Columns)
	if !l.Whole {
		from, to = scene.Window(len(t.Columns), l.Column, shownColumns)
	}
	l.earlierColumns = from
	for i, c := range t.Columns[from:to] {
		l.columns = append(l.columns, &column{Column: c, current: l.Lit && from+i == l.Column})
	}
}

// chooseRows shares the frame's entries equally among the cells that have any.
func (l *layout) chooseRows(t *trace.Table) {
	at := 0
	if latest := scene.Latest(t.Entries, l.Step); latest != nil {
		at = latest.Row.Index
	}
	from, to := scene.Window(len(t.Rows), at, max(3, shownRows/l.Tables))
	if l.Whole && len(t.Rows) <= shownRows {
		from, to = 0, len(t.Rows)
	}
	l.otherRows = len(t.Rows) - (to - from)
	filled := 1
	for _, r := range t.Rows[from:to] {
		for _, c := range l.columns {
			filled += min(1, len(t.Cell(r, c.Column)))
		}
	}
	size := shownEntries
	if !l.Whole {
		size = max(1, min(cellEntries, shownEntries/l.Tables/filled))
	}
	for _, r := range t.Rows[from:to] {
		shown := &row{Row: r}
		for _, c := range l.columns {
			shown.cells = append(shown.cells, window(t.Cell(r, c.Column), size, l.Step))
		}
		l.rows = append(l.rows, shown)
	}
}

// window returns the cell that shows so many of its entries.
func window(all []*trace.Entry, size, step int) cell {
	there := len(trace.Until(all, step))
	from, to := scene.Window(len(all), max(0, there-1), size)
	shown := cell{entries: all[from:to], there: max(0, there-from), earlier: from, folds: len(all) > size}
	if from > 0 {
		shown.earlierStep = all[from-1].Step
	}
	return shown
}

// readFacts sets the facts in the windows. The fewer they are, the longer each may be.
func (l *layout) readFacts() {
	count := 1
	for _, r := range l.rows {
		for _, c := range r.cells {
			count += len(c.entries)
		}
	}
	clip := max(FactClip, min(longestFact, shownCharacters/l.Tables/count))
	for _, r := range l.rows {
		for i := range r.cells {
			l.Pace()
			for _, e := range r.cells[i].entries {
				r.cells[i].facts = append(r.cells[i].facts, svg.NewLabel(e.Fact, clip, typeset.FactSize))
			}
		}
	}
}

func (l *layout) classes(e *trace.Entry) string {
	if l.premises[e] {
		return "fact premise" + EntryClass(e, l.Step) + l.Highlight(e.Step)
	}
	return "fact" + EntryClass(e, l.Step) + l.Highlight(e.Step)
}

// EntryClass returns the CSS class, after a space, of an entry that is rejected, lacked, struck out by a step, or inherited.
// For any other it returns "".
func EntryClass(e *trace.Entry, step int) string {
	switch {
	case e.Rejected:
		return " rejected"
	case e.Lacked:
		return " lacked"
	case struck(e, step):
		return " struck"
	case e.Inherited:
		return " inherited"
	}
	return ""
}

func struck(e *trace.Entry, step int) bool { return e.Removed > 0 && e.Removed <= step }

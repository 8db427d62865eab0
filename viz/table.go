package viz

import "fixlab/core/trace"

const (
	tableColumns = 8
	tableRows    = 24
	tableEntries = 160 // in all cells together
	cellEntries  = 14  // in one cell
	factClip     = 60
	factSize     = 17.0
	// A table of so few entries has room for longer ones.
	fewEntries, wideClip = 8, 130
)

func init() { paints(layOutTable, tablePicture) }

type tableLayout struct {
	Scene
	caption trace.Text
	columns []*tableColumn
	rows    []*tableRow
	// earlier is the last column that is left out, of so many; otherRows counts the rows that are.
	earlier        *trace.Column
	earlierColumns int
	otherRows      int
	premises       map[*trace.Entry]bool
}

type tableColumn struct {
	*trace.Column
	width   float64
	clip    int
	current bool
}

type tableRow struct {
	*trace.Row
	cells []tableCell
}

type tableCell struct {
	entries []*trace.Entry
	facts   []label // of those entries, and of the ones that room is kept for
	room    int     // lines kept for entries that are still to come
	before  int     // entries left out,
	folded  bool
	seek    int // and the step of the last of them
}

func layOutTable(t *trace.Table, s Scene) *tableLayout {
	now := len(trace.Until(t.Columns, s.Step)) - 1
	if e, ok := s.Trace.Events[s.Step].Change.(*trace.Entry); ok { // it may be catching up in an earlier column
		now = len(trace.Until(t.Columns, e.Column.Step)) - 1
	}
	l := layOutShare(t, s, now, 1)
	l.caption = t.Caption
	if l.caption == nil {
		l.caption = trace.Say("Each column shows what that iterate adds to the one before.")
	}
	return l
}

// layOutShare lays out a table around one of its columns, as one of so many that share a frame.
func layOutShare(t *trace.Table, s Scene, now, tables int) *tableLayout {
	l := &tableLayout{Scene: s, premises: map[*trace.Entry]bool{}}
	from, to := window(len(t.Columns), now, tableColumns)
	l.earlierColumns = from
	if from > 0 {
		l.earlier = t.Columns[from-1]
	}
	clip := factClip
	if len(t.Entries) <= fewEntries {
		clip = wideClip
	}
	for i, c := range t.Columns[from:to] {
		l.columns = append(l.columns, &tableColumn{Column: c, clip: clip, current: from+i == now})
	}
	row := 0
	if entries := trace.Until(t.Entries, s.Step); len(entries) > 0 {
		row = entries[len(entries)-1].Row.Index
	}
	from, to = window(len(t.Rows), row, max(3, tableRows/tables))
	l.otherRows = len(t.Rows) - (to - from)
	filled := 1
	for _, r := range t.Rows[from:to] {
		for _, c := range l.columns {
			filled += min(1, len(t.Cell(r, c.Column)))
		}
	}
	size := max(1, min(cellEntries, tableEntries/tables/filled))
	for _, r := range t.Rows[from:to] {
		row := &tableRow{Row: r}
		for _, c := range l.columns {
			s.pace()
			row.cells = append(row.cells, c.cell(t.Cell(r, c.Column), size, s.Step))
		}
		l.rows = append(l.rows, row)
	}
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

// cell returns the window on a cell's entries, and widens the column to hold it.
func (c *tableColumn) cell(all []*trace.Entry, size, step int) tableCell {
	there := len(trace.Until(all, step))
	from, to := window(len(all), max(0, there-1), size)
	cell := tableCell{entries: all[from:max(from, there)], room: to - max(from, there), before: from, folded: len(all) > size}
	if from > 0 {
		cell.seek = all[from-1].Step
	}
	for _, e := range all[from:to] {
		fact := newLabel(e.Fact, c.clip, factSize)
		cell.facts, c.width = append(cell.facts, fact), max(c.width, fact.width+16)
	}
	return cell
}

func (l *tableLayout) classes(e *trace.Entry) string {
	if l.premises[e] {
		return "fact premise" + l.standing(e) + l.marks(e.Step)
	}
	return "fact" + l.standing(e) + l.marks(e.Step)
}

// standing returns the class of an entry that is not, or no longer, a fact, or is no news.
func (s Scene) standing(e *trace.Entry) string {
	switch {
	case e.Rejected:
		return " rejected"
	case e.Removed > 0 && e.Removed <= s.Step:
		return " struck"
	case e.Inherited:
		return " inherited"
	}
	return ""
}

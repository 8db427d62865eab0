package export

import "slices"

// A Table has a caption above its rows.
type Table struct {
	Caption []Line
	// Heads, if not nil, is the first row. A table with heads is ruled.
	Heads Row
	Rows  []Row
	// Tree, if not nil, is the proof that the rows list, for DOT.
	Tree *Proof
}

// A Row has the lines of each of its cells.
type Row [][]Line

func (t *Table) all() (rows []Row, columns int) {
	rows = t.Rows
	if t.Heads != nil {
		rows = slices.Concat([]Row{t.Heads}, rows)
	}
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	return rows, columns
}

func (t *Table) canvas() *Canvas {
	const across, down = 18, 4
	c := &Canvas{}
	c.write(Point{}, 0, t.Caption...)
	rows, columns := t.all()
	lefts := make([]float64, columns+1)
	for i := range columns {
		for _, row := range rows {
			if i < len(row) {
				lefts[i+1] = max(lefts[i+1], lefts[i]+Extent(row[i]).X+across)
			}
		}
	}
	y := Extent(t.Caption).Y + down
	rule := func(colour Colour) {
		if t.Heads != nil {
			c.Draw(Pen{Stroke: colour}, []Point{{0, y}, {lefts[columns] - across, y}})
			y += down
		}
	}
	for r, row := range rows {
		if r < 2 { // above and below the heads
			rule(Ink)
		} else {
			rule(Faint)
		}
		height := 0.0
		for i, cell := range row {
			c.write(Point{lefts[i], y}, 0, cell...)
			height = max(height, Extent(cell).Y)
		}
		y += height + down
	}
	rule(Ink)
	return c
}

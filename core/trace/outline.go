package trace

// An Outline shows a nested structure as it grows: an indented row for each part,
// and below them what they come to. Its changes are *Page.
type Outline struct {
	// Pages is in order of steps. The first is there from step 0.
	Pages []*Page
}

// A Page is the outline from one step on.
type Page struct {
	Stamp
	Look func() Sheet
}

// A Sheet is what a page shows.
type Sheet struct {
	Heads []Text
	// Rows holds the latest rows, and Earlier counts the others.
	Rows    []OutlineRow
	Earlier int
	Items   []Item
}

// An OutlineRow is one part. Its End is shown with its last cell.
type OutlineRow struct {
	Indent  int
	Cells   []Text
	End     End
	Current bool
}

func (o *Outline) add(step int, change any) {
	p := change.(*Page)
	p.Step = step
	o.Pages = append(o.Pages, p)
}

package trace

// Models shows several models of one goal at one depth, with the maps between
// them. Its changes are *Filling.
type Models struct {
	Panels []*Panel
	// Depths holds the approximants that have been begun, in order of their steps.
	Depths []*Depth
}

// A Panel is one model.
type Panel struct {
	Name, About Text
	// Map leads from the panel before to this one. It is nil where a new chain starts.
	Map Text
	// Fillings is in order of steps, and Lasting holds those of them that have Lasts set.
	Fillings, Lasting []*Filling
}

// A Depth is one approximant.
type Depth struct {
	Stamp
	Name Text
	// Distance is how far it is from the one before, or nil for the first.
	Distance Text
}

// A Filling puts lines into a panel at one depth.
type Filling struct {
	Stamp
	Panel *Panel
	Depth *Depth
	Lines []Line
	// Lasts is set if the lines stay at every greater depth.
	Lasts bool
	// Note, if not nil, says what was left out.
	Note Text
}

// A Line is a stream, a vector or a substitution.
type Line struct {
	// Cells returns its last cells, no more than asked for, and the number before them.
	Cells func(most int) (cells []Text, before int)
	End   End
}

func (m *Models) add(step int, change any) {
	f := change.(*Filling)
	f.Step = step
	if f.Depth != m.Depths[len(m.Depths)-1] {
		f.Depth.Step = step
		m.Depths = append(m.Depths, f.Depth)
	}
	f.Panel.Fillings = append(f.Panel.Fillings, f)
	if f.Lasts {
		f.Panel.Lasting = append(f.Panel.Lasting, f)
	}
}

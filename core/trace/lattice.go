package trace

// A Lattice is a figure: the Hasse diagram of a few constraints, with an up-set shaded.
type Lattice struct {
	// Levels holds the elements from the least up.
	Levels [][]*Element
	// Note, if not nil, is written under the diagram.
	Note Text
}

// An Element is a point of a lattice.
type Element struct {
	Label Text
	// Covers holds the elements just below it.
	Covers []*Element
	Shaded bool
	// Ringed marks the element that the note is about.
	Ringed bool
}

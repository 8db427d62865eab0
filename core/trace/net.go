package trace

// A Net is a Petri net with a run on it. Its changes are *Marking.
type Net struct {
	Places      []Text
	Transitions []*NetTransition
	// Markings is in order of steps. The first is there from step 0.
	Markings []*Marking
}

// Tokens are so many tokens on one place, which is an index of [Net.Places].
type Tokens struct{ Place, Count int }

// A NetTransition takes tokens and gives others. Both lists are in order of their places.
type NetTransition struct {
	// Index is its place in the net's Transitions.
	Index        int
	Takes, Gives []Tokens
	// Ends is set if it leads to ⊤.
	Ends bool
}

// A Marking says where the tokens are, in order of their places.
type Marking struct {
	Stamp
	Tokens []Tokens
	// Fired is the transition that led to it, or nil for the first.
	Fired *NetTransition
}

func (n *Net) add(step int, change any) {
	m := change.(*Marking)
	m.Step = step
	n.Markings = append(n.Markings, m)
}

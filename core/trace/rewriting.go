package trace

// A Rewriting is a figure: the states of a run, which has got as far as the one at At.
type Rewriting struct {
	States []RunState
	At     int
}

// A RunState is one line of a Rewriting. Rule is what led to it, or nil for the first.
type RunState struct{ Rule, Text Text }

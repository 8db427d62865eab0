package trace

// A Detail is the inside of a step.
type Detail struct {
	Inference *Inference
	Items     []Item
	// Fact, if not empty, is a fact in the Plain notation. If the table has it, the detail links to its step.
	Fact string
	// Proof, if not empty, is the proof tree of an answer, in preorder.
	Proof []ProofLine
}

// A ProofLine is a node of a proof tree. Its children are the lines after it that are one level deeper.
type ProofLine struct {
	Depth        int
	Goal, Reason Text
	// Step, if not 0, is the step that used the reason.
	Step int
}

// An Inference is drawn as premises over a bar over a conclusion.
type Inference struct {
	Premises   []Premise
	Label      Text
	Conclusion Text
}

// A Premise stands over the bar. If Step is not 0, that step established it.
type Premise struct {
	Text Text
	Step int
}

// An Item is a labelled list of lines.
type Item struct {
	Label Text
	Lines []Text
	// Ask, if not empty, is an atom that the reader may go on to ask about. See [Table.WhyNot].
	Ask string
}

package trace

// A TermGraph is a figure of infinite regular trees, with a node for each distinct infinite subtree.
type TermGraph struct {
	// Nodes holds the first of them, and More counts the others.
	Nodes []TermNode
	More  int
}

// A TermNode is the top of an infinite tree.
type TermNode struct {
	// Names, if not nil, lists the variables whose value it is.
	Names Text
	// Label has a dot for each infinite argument, and Next the index of its node, which may be one that is left out.
	Label Text
	Next  []int
}

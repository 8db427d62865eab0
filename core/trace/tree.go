package trace

// A Tree is a search tree. Its changes are *Node.
type Tree struct {
	Root *Node
	// Nodes holds every node, the root first, in order of their steps.
	Nodes []*Node
	// Leaves holds the successes and failures, in order of their steps.
	Leaves []*Node
}

// NewTree returns the tree that has only its root.
func NewTree(root *Node) *Tree {
	t := &Tree{Root: root}
	t.add(0, root)
	return t
}

// An End says how a branch, a stream or a vector stands.
type End uint8

// The ends.
const (
	Open      End = iota // it goes on, or may
	Succeeded            // it reached the empty goal
	Failed               // it fails, which a stream writes as δ
)

// A Node is a goal in a search tree, or the failure that ends a branch.
type Node struct {
	Stamp
	Parent   *Node
	Children []*Node
	// Repeats is an ancestor whose goal this one is a variant of, if one is known.
	Repeats *Node
	Depth   int32
	End     End
	Look    func() Look
	// Unification, if not nil, emits the run that the edge from the parent opens into. See [EdgeInput].
	Unification func(emit func(Event))
}

// EdgeInput names the input that opens an edge of a search tree. Its value is the step of the node below the edge.
const EdgeInput = "edge"

// A Look is what a node shows.
type Look struct {
	// Goal holds some of the goal's atoms. Earlier counts those before them, and More those after.
	Goal          []Text
	Earlier, More int
	// Selected is the number of atoms that the next step rewrites, from the place From in Goal on.
	Selected, From int
	// Rule and Unifier label the edge from the parent. Either may be nil.
	Rule, Unifier Text
	// Entry is what the step adds to its stream, or nil.
	Entry Text
}

func (t *Tree) add(step int, change any) {
	n := change.(*Node)
	n.Step = step
	if n.Parent != nil {
		n.Depth = n.Parent.Depth + 1
		n.Parent.Children = append(n.Parent.Children, n)
	}
	t.Nodes = append(t.Nodes, n)
	if n.End != Open {
		t.Leaves = append(t.Leaves, n)
	}
}

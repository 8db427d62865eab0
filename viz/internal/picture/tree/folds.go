package tree

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
)

const (
	// wholeWord, among the scene's folds, asks for the whole tree.
	wholeWord = "all"
	// maxFolds bounds the words that are read, since they come from a link.
	maxFolds = 2 * wholeNodes
	// countedNodes bounds the count of what a fold hides.
	countedNodes = 999
)

// folds is what the reader has folded and unfolded. A fold at the root of a subsidiary tree hides
// all of that tree. A fold at any other node hides its children.
type folds struct {
	toggled map[*trace.Node]bool
	// closed lists the nodes that the reader has folded, in order of their steps.
	closed []*trace.Node
	whole  bool
}

// parseFolds reads words with dots between. A number is the index of a node that is not as it started out.
func parseFolds(t *trace.Tree, text string) folds {
	f := folds{toggled: map[*trace.Node]bool{}}
	words := strings.SplitN(text, ".", maxFolds)
	for _, word := range words {
		i, err := strconv.Atoi(word)
		if err != nil || i < 0 || i >= len(t.Nodes) || f.toggled[t.Nodes[i]] {
			continue
		}
		n := t.Nodes[i]
		f.toggled[n] = true
		if !n.Folded {
			f.closed = append(f.closed, n)
		}
	}
	slices.SortFunc(f.closed, func(a, b *trace.Node) int { return a.Index - b.Index })
	f.whole = slices.Contains(words, wholeWord)
	return f
}

func (f folds) isFolded(n *trace.Node) bool { return n.Folded != f.toggled[n] }

// standIn returns the outermost folded node that hides n or, if none does, n itself.
func (f folds) standIn(n *trace.Node) *trace.Node {
	for root := n.Within; root != nil && root.Folded; root = root.Parent.Within {
		if f.isFolded(root) {
			n = root
		}
	}
	for _, closed := range f.closed {
		inItsFrame := closed.Role != trace.Subsidiary && closed.Inner != nil && n.Under(closed.Inner)
		if n.Under(closed) && !inItsFrame {
			return closed
		}
	}
	return n
}

// countBelow counts the nodes under the children of n that are there at a step. It stops just past countedNodes.
func countBelow(n *trace.Node, step int) int {
	count := 0
	pending := [][]*trace.Node{trace.Until(n.Children, step)}
	for len(pending) > 0 && count <= countedNodes {
		siblings := pending[0]
		pending = pending[1:]
		for _, sibling := range siblings[:min(len(siblings), countedNodes+1-count)] {
			count++
			pending = append(pending, trace.Until(sibling.Children, step))
			if sibling.Inner != nil {
				pending = append(pending, trace.Until([]*trace.Node{sibling.Inner}, step))
			}
		}
	}
	return count
}

package tree

import (
	"strconv"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

// foldDisc is the outline of the button that folds a node's branches.
const foldDisc = "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0"

// foldSign returns the path of a plus or a minus, around the origin.
func foldSign(folded bool) string {
	if folded {
		return "M-4 0h8M0-4v8"
	}
	return "M-4 0h8"
}

// offersFold reports whether a node has the button that folds its branches. In a window only the forks do.
func (l *layout) offersFold(n *node) bool {
	branches := len(trace.Until(n.Children, l.Step))
	return !n.framed && (branches > 1 || branches == 1 && !l.windowed)
}

func (n *node) classes() string {
	classes := []string{"node", scene.EndClass(n.End)}
	for _, c := range []struct {
		name  string
		holds bool
	}{
		{"current", n.current}, {"focus", n.focused}, {"repeated", n.repeated}, {"warned", n.warned},
		{"pruned", n.Role == trace.Pruned}, {"raised", n.Role == trace.Raised},
	} {
		if c.holds {
			classes = append(classes, c.name)
		}
	}
	return strings.Join(classes, " ")
}

// description tells a screen reader what the look of the box tells others.
func (n *node) description() string {
	if n.Role == trace.Pruned {
		return "Pruned at step " + strconv.Itoa(n.Step)
	}
	return "Step " + strconv.Itoa(n.Step)
}

// opening returns the inputs that open the node's edge into its unification.
func (n *node) opening() map[string]any {
	return map[string]any{"inputs": map[string]string{trace.EdgeInput: strconv.Itoa(n.Step)}, "step": 0}
}

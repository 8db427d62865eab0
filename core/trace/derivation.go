package trace

// derivationSteps bounds what [Trace.Derivation] returns.
const derivationSteps = 1000

// AnswerAt returns the answer that a step reaches, even if an earlier step had it first, or nil.
func (t *Trace) AnswerAt(step int) Text {
	if answer := t.Events[step].Answer; answer != nil {
		return answer
	}
	if n := t.nodeAt(step); n != nil && n.Step == step && n.End == Succeeded && n.Within == nil {
		return n.Look().Entry
	}
	return nil
}

// nodeAt returns the latest node of a tree at a step, or nil if the picture is no tree.
func (t *Trace) nodeAt(step int) *Node {
	tree, isTree := t.Picture.(*Tree)
	if !isTree {
		return nil
	}
	there := Until(tree.Nodes, step)
	return there[len(there)-1]
}

// Derivation returns a step, and then those that it rests on, the nearest first: the branch of a tree
// up to its root, or the entries of a table back to the facts. Of a long one it returns the start.
func (t *Trace) Derivation(step int) []int {
	steps := []int{step}
	for n := t.nodeAt(step); n != nil && len(steps) < derivationSteps; n = n.Parent {
		if n.Step != steps[len(steps)-1] {
			steps = append(steps, n.Step)
		}
	}
	if TableOf(t.Picture) == nil {
		return steps
	}
	seen := map[*Entry]struct{}{}
	for i := 0; i < len(steps); i++ {
		for _, e := range premisesOf(t.Events[steps[i]].Change) {
			if _, has := seen[e]; !has && e != nil && len(steps) < derivationSteps {
				seen[e] = struct{}{}
				steps = append(steps, e.Step)
			}
		}
	}
	return steps
}

func premisesOf(change any) []*Entry {
	switch c := change.(type) {
	case *Entry:
		return c.From
	case *Reading:
		return c.From
	}
	return nil
}

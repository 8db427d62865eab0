package viz

import "fixlab/core/trace"

const (
	proofBars   = 28  // the latest applications that get a bar
	proofReach  = 400 // and how many are looked at to find those
	proofLeaves = 200 // the sequents without a bar that are drawn
	goalClip    = 110
	addedClip   = 48
)

func init() { paints(layOutProof, proofPicture) }

type proofLayout struct {
	Scene
	*trace.Attempt
	root *proofNode
	// undone names the rules that the attempt before had and this one has taken back, the latest first.
	undone []trace.Text
	// popups holds what the names in the picture open into.
	popups []trace.Item
	named  map[string]int
	leaves int
}

type proofNode struct {
	*trace.Sequent
	judgment trace.Judgment
	popups   []int              // for each of its contexts
	by       *trace.Application // nil if it is open, or its proof is folded away
	opens    int                // the popup of the rule, or -1
	premises []*proofNode
	folded   int  // minor applications inside its bar
	omitted  int  // premises without a bar that there is no room for
	current  bool // its bar holds the step's application
	proved   bool // its proof is older than the window
	gap      bool // steps are left out between it and its premise
}

func layOutProof(p *trace.Proof, s Scene) *proofLayout {
	attempts := trace.Until(p.Attempts, s.Step)
	l := &proofLayout{Scene: s, Attempt: attempts[len(attempts)-1], named: map[string]int{}}
	by, bars, whole := map[*trace.Sequent]*trace.Application{}, 0, true
	for a := l.Last; a != nil; a = a.Before {
		whole = bars < proofBars && len(by) < proofReach
		if !whole {
			break
		}
		by[a.Conclusion] = a
		if !a.Minor {
			bars++
		}
	}
	if len(attempts) > 1 && l.Attempt.Step == s.Step && l.End != trace.Succeeded {
		l.findUndone(attempts[len(attempts)-2].Last, by)
	}
	// An older application is drawn too if the latest one stands on it, as far down as there is room.
	foot := l.Root
	if l.Last != nil && !whole {
		foot = l.Last.Conclusion
		for n := 0; foot.Below != nil && n < proofReach && (by[foot.Below.Conclusion] != nil || bars < proofBars+6); n++ {
			if by[foot.Below.Conclusion] == nil {
				bars++
			}
			foot, by[foot.Below.Conclusion] = foot.Below.Conclusion, foot.Below
		}
	}
	done := l.End == trace.Succeeded
	l.root = l.node(foot, by, !whole, done)
	if foot != l.Root {
		above := l.root
		l.root = l.node(l.Root, nil, false, false)
		l.root.premises, l.root.gap = []*proofNode{above}, true
	}
	return l
}

func (l *proofLayout) findUndone(before *trace.Application, by map[*trace.Sequent]*trace.Application) {
	for n := 0; before != nil && by[before.Conclusion] != before && n < proofReach && len(l.undone) < 6; n++ {
		if !before.Minor {
			l.undone = append(l.undone, before.Rule)
		}
		before = before.Before
	}
}

// node lays out the proof of a sequent. Premises are proved from left to right, so in a proof that
// is cut, one with no application in sight is done if it lies to the left of one that has.
// It recurses only through by, which holds at most twice proofReach.
func (l *proofLayout) node(s *trace.Sequent, by map[*trace.Sequent]*trace.Application, cut, done bool) *proofNode {
	l.pace()
	n := &proofNode{Sequent: s, judgment: l.Show(s), by: by[s], opens: -1}
	for _, c := range n.judgment.Contexts {
		n.popups = append(n.popups, l.popup(spoken(c.Name, 40), c.Members))
	}
	if n.by == nil {
		l.leaves++
		n.proved = cut && done
		return n
	}
	n.current = n.by == l.Last
	if n.by.Opens != nil {
		n.opens = l.popup("", n.by.Opens)
	}
	var collect func(premises []*trace.Sequent, done bool)
	collect = func(premises []*trace.Sequent, done bool) {
		latest := len(premises) - 1
		for latest >= 0 && by[premises[latest]] == nil {
			latest--
		}
		for i, p := range premises {
			done := done || i < latest
			switch a := by[p]; {
			case a != nil && a.Minor:
				n.folded, n.current = n.folded+1, n.current || a == l.Last
				collect(a.Premises, done)
			case a == nil && l.leaves >= proofLeaves && p != l.Attempt.Focus:
				n.omitted++
			default:
				n.premises = append(n.premises, l.node(p, by, cut, done))
			}
		}
	}
	collect(n.by.Premises, done)
	return n
}

// popup returns the number of what a name opens into. Names that are the same open into the same.
func (l *proofLayout) popup(name string, item func() trace.Item) int {
	if i, known := l.named[name]; known && name != "" {
		return i
	}
	l.named[name], l.popups = len(l.popups), append(l.popups, item())
	return len(l.popups) - 1
}

func (l *proofLayout) classes(n *proofNode) string {
	switch {
	case n.by != nil || n.gap || n.proved:
		return "sequent"
	case n.Sequent == l.Attempt.Focus && l.End == trace.Failed:
		return "sequent failed current"
	case n.Sequent == l.Attempt.Focus:
		return "sequent pending now"
	}
	return "sequent pending"
}

// width estimates that of the node's sequent, so that the bar below it can reach as far.
func (n *proofNode) width() float64 {
	const around = 44 // the turnstile and the padding
	width := around + newLabel(n.judgment.Goal, goalClip, factSize).width + newLabel(n.judgment.Turnstile, 40, factSize).width
	for _, c := range n.judgment.Contexts {
		width += newLabel(c.Name, 20, factSize).width + newLabel(c.Added, addedClip, factSize).width + 8
	}
	return width
}

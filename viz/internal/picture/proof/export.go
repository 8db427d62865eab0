package proof

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const exportedBars = 120

// An exporter grows a proof from its root, breadth first, until it has too many bars or is too wide.
type exporter struct {
	*export.Builder
	attempt *trace.Attempt
	by      map[*trace.Sequent]*trace.Application
	// contexts says what the names in the sequents stand for, each once.
	contexts []trace.Item
	named    map[string]bool

	bars         int
	applications int // that the bars hold, the minor ones too
	width        float64
	open         bool // some sequent has no proof
}

// A leaf is a sequent whose proof is still to be added.
type leaf struct {
	*export.Proof
	sequent *trace.Sequent
	// width is the room that its branch has been given: that of the widest sequent in it so far.
	width float64
}

// Export adds the attempt that the search has reached, and a table of its contexts.
func Export(p *trace.Proof, b *export.Builder) {
	x := &exporter{Builder: b, attempt: scene.Latest(p.Attempts, b.Step), by: map[*trace.Sequent]*trace.Application{}, named: map[string]bool{}}
	for a := x.attempt.Last; a != nil; a = a.Before {
		x.by[a.Conclusion] = a
	}
	root := x.newLeaf(x.attempt.Root)
	b.Add(root.Proof)
	x.width = root.width
	for queue := []leaf{root}; len(queue) > 0; queue = queue[1:] {
		queue = append(queue, x.expand(queue[0])...)
	}
	b.Room -= x.bars * 3 / 2
	b.AddItems(x.contexts)
	if x.attempt.Checked {
		b.Note(trace.Say("A proof: the checker has accepted every step."))
	} else if x.open {
		b.Note(trace.Say("Not a proof: ? marks a sequent that is still to be proved, and ✗ one that fails."))
	}
	if x.applications > x.bars {
		b.Note(trace.Say("A double bar holds routine steps too."))
	}
	b.LeftOut(len(x.by)-x.applications, "application of a rule, at ⋮", "applications of rules, at ⋮")
}

// expand puts a bar over a leaf, and returns the new leaves above it. If there is no bar, or no room for one, it puts a sign there.
func (x *exporter) expand(l leaf) []leaf {
	a := x.by[l.sequent]
	if a == nil {
		x.open = true
		l.putSign(x.openSign(l.sequent))
		return nil
	}
	premises, minor := x.premises(a)
	rule := x.Line(a.Rule, 40, export.SmallSize)
	above, wider := x.leavesAbove(l, premises)
	width := x.width + wider + rule.Width
	if x.bars == exportedBars || width > export.MaxWidth {
		l.putSign(x.Symbol("⋮"))
		return nil
	}
	x.bars++
	x.applications += 1 + minor
	x.width = width
	l.Rule = rule
	l.Bars = 1 + min(minor, 1)
	for _, next := range above {
		l.Premises = append(l.Premises, next.Proof)
	}
	return above
}

// leavesAbove returns the leaves for some premises, and how much they widen the proof. It stops once that is too much.
func (x *exporter) leavesAbove(l leaf, premises []*trace.Sequent) (above []leaf, wider float64) {
	for i := 0; i < len(premises) && wider <= export.MaxWidth-x.width; i++ {
		next := x.newLeaf(premises[i])
		wider += next.width
		if i == 0 { // it stands in the room of its conclusion
			wider -= min(next.width, l.width)
			next.width = max(next.width, l.width)
		}
		above = append(above, next)
	}
	return above, wider
}

func (x *exporter) openSign(s *trace.Sequent) []export.Line {
	if s == x.attempt.Focus && x.attempt.End == trace.Failed {
		return export.Tinted(export.Bad, x.Symbol("✗"))
	}
	return export.Tinted(export.Now, x.Symbol("?"))
}

func (l leaf) putSign(sign []export.Line) { l.Premises = []*export.Proof{{Conclusion: sign[0]}} }

// premises returns what is left above an application once the minor ones are folded into it, and how many those are.
func (x *exporter) premises(a *trace.Application) (premises []*trace.Sequent, minor int) {
	stack := slices.Clone(a.Premises)
	slices.Reverse(stack)
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if above := x.by[p]; above != nil && above.Minor {
			for _, q := range slices.Backward(above.Premises) {
				stack = append(stack, q)
			}
			minor++
		} else {
			premises = append(premises, p)
		}
	}
	return premises, minor
}

func (x *exporter) newLeaf(s *trace.Sequent) leaf {
	j := x.attempt.Show(s)
	var contexts []trace.Text
	for _, c := range j.Contexts {
		contexts = append(contexts, typeset.Join(", ", c.Name, c.Added))
		if name := typeset.String(c.Name, 40); !x.named[name] && c.Members != nil {
			x.named[name] = true
			x.contexts = append(x.contexts, c.Members())
		}
	}
	if j.Turnstile == nil {
		j.Turnstile = typeset.Symbol("⊢")
	}
	line := x.Line(typeset.Join(" ", typeset.Join("; ", contexts...), j.Turnstile, j.Goal), export.MaxSequent, export.TextSize)
	return leaf{&export.Proof{Conclusion: line}, s, line.Width}
}

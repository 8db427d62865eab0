package viz

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

const (
	exportBars  = 120
	sequentClip = 220
)

func init() {
	exports((*exporter).proof)
	exports((*exporter).detail)
}

// A proofExport grows a proof from its root, a level at a time.
type proofExport struct {
	*exporter
	attempt  *trace.Attempt
	by       map[*trace.Sequent]*trace.Application
	contexts []trace.Item
	named    map[string]bool
}

// A bud is a sequent whose proof is still to be added.
type bud struct {
	*export.Proof
	sequent *trace.Sequent
	// reach is the width of the widest sequent of its branch so far.
	reach float64
}

func (e *exporter) proof(p *trace.Proof) {
	attempts := trace.Until(p.Attempts, e.Step)
	x := &proofExport{exporter: e, attempt: attempts[len(attempts)-1], by: map[*trace.Sequent]*trace.Application{}, named: map[string]bool{}}
	for a := x.attempt.Last; a != nil; a = a.Before {
		x.by[a.Conclusion] = a
	}
	buds := []bud{x.bud(x.attempt.Root)}
	e.Blocks = append(e.Blocks, buds[0].Proof)
	missing, bars, spread, open, folded := len(x.by), 0, buds[0].reach, false, false
	for ; len(buds) > 0; buds = buds[1:] {
		b, a := buds[0], x.by[buds[0].sequent]
		if a == nil {
			x.top(b, x.openSign(b.sequent))
			open = true
			continue
		}
		premises, minor := x.premises(a)
		rule := e.line(a.Rule, 40, smallSize)
		above, wider := x.above(b, premises, exportSpread-spread)
		if bars == exportBars || spread+wider+rule.Width > exportSpread {
			x.top(b, e.lines(symbol("⋮")))
			continue
		}
		b.Rule, b.Bars = rule, 1+min(minor, 1)
		missing, bars, folded, spread = missing-1-minor, bars+1, folded || minor > 0, spread+wider+rule.Width
		for _, next := range above {
			b.Premises, buds = append(b.Premises, next.Proof), append(buds, next)
		}
	}
	e.room -= bars * 3 / 2
	e.items(x.contexts)
	x.legend(open, folded)
	e.leftOut(missing, "application of a rule, at ⋮", "applications of rules, at ⋮")
}

// above returns the buds of the premises, and how much they widen the proof. It stops once that is over the room.
func (x *proofExport) above(b bud, premises []*trace.Sequent, room float64) (buds []bud, wider float64) {
	for i := 0; i < len(premises) && wider <= room; i++ {
		next := x.bud(premises[i])
		wider += next.reach
		if i == 0 {
			wider, next.reach = wider-min(next.reach, b.reach), max(next.reach, b.reach)
		}
		buds = append(buds, next)
	}
	return buds, wider
}

func (x *proofExport) legend(open, folded bool) {
	if x.attempt.Checked {
		x.note(trace.Say("A proof: the checker has accepted every step."))
	} else if open {
		x.note(trace.Say("Not a proof: ? marks a sequent that is still to be proved, and ✗ one that fails."))
	}
	if folded {
		x.note(trace.Say("A double bar holds routine steps too."))
	}
}

func (x *proofExport) openSign(s *trace.Sequent) []export.Line {
	if s == x.attempt.Focus && x.attempt.End == trace.Failed {
		return tinted(export.Bad, x.lines(symbol("✗"))...)
	}
	return tinted(export.Now, x.lines(symbol("?"))...)
}

func (x *proofExport) top(b bud, sign []export.Line) {
	b.Premises = []*export.Proof{{Conclusion: sign[0]}}
}

// premises returns what is left above an application once the minor ones are folded into it, and how many those are.
func (x *proofExport) premises(a *trace.Application) (premises []*trace.Sequent, minor int) {
	todo := slices.Clone(a.Premises)
	for slices.Reverse(todo); len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if above := x.by[p]; above != nil && above.Minor {
			for _, q := range slices.Backward(above.Premises) {
				todo = append(todo, q)
			}
			minor++
		} else {
			premises = append(premises, p)
		}
	}
	return premises, minor
}

func (x *proofExport) bud(s *trace.Sequent) bud {
	j := x.attempt.Show(s)
	var contexts []trace.Text
	for _, c := range j.Contexts {
		contexts = append(contexts, joined(", ", c.Name, c.Added))
		if name := spoken(c.Name, 40); !x.named[name] && c.Members != nil {
			x.named[name], x.contexts = true, append(x.contexts, c.Members())
		}
	}
	if j.Turnstile == nil {
		j.Turnstile = symbol("⊢")
	}
	line := x.line(joined(" ", joined("; ", contexts...), j.Turnstile, j.Goal), sequentClip, export.TextSize)
	return bud{&export.Proof{Conclusion: line}, s, line.Width}
}

func (e *exporter) detail(d *trace.Detail) {
	if i := d.Inference; i != nil {
		const most = 6
		proof := &export.Proof{Conclusion: e.line(i.Conclusion, sequentClip, export.TextSize), Rule: e.line(i.Label, 40, smallSize), Bars: 1}
		for _, p := range i.Premises[:min(len(i.Premises), most)] {
			proof.Premises = append(proof.Premises, &export.Proof{Conclusion: e.line(p.Text, sequentClip/2, export.TextSize)})
		}
		e.Blocks = append(e.Blocks, proof)
		e.leftOut(len(i.Premises)-most, "premise", "premises")
	}
	e.items(d.Items)
}

package view

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// outlineRows is how many of a guide's latest steps a page shows.
const outlineRows = 16

// A page is a guide at one moment, as the guided view shows it.
type page struct {
	root   *harrop.Sequent
	last   *harrop.Step
	open   *harrop.Sequent // nil once the guide is whole
	failed bool
	fault  string // what is wrong with the reader's point
	// misfit, if not nil, says why the reader's guide parts from the open goal.
	misfit     trace.Text
	underGamma bool // there is a starting Γ

	// answer is the simplified c of a whole guide, and decimal the same with any irrational bounds rounded.
	answer  *solver.Formula
	decimal trace.Text

	// These are set once a whole guide has been tried at a point. walk stays nil if that was too much work.
	point   []term.Binding
	forced  bool
	walk    *walkRecord
	figures func() []trace.Figure
}

// A walkRecord keeps what T^C found at each step of a guide.
type walkRecord struct {
	meter    *budget.Meter
	verdicts map[*harrop.Step]hh.Verdict
	// culprit is the first step at which forcing failed.
	culprit *harrop.Step
	// counterexample holds the values for which the outermost ∀ that failed did so.
	counterexample []term.Binding
}

const (
	pageBytes    = int(unsafe.Sizeof(page{}) + unsafe.Sizeof(trace.Page{}))
	verdictBytes = 2*int(unsafe.Sizeof(hh.Verdict{})) + textBytes // in a map with room to grow
)

// Decided implements [hh.WalkRecorder].
func (w *walkRecord) Decided(step *harrop.Step, v hh.Verdict) {
	w.meter.Hold(verdictBytes)
	w.verdicts[step] = v
	if !v.Forced && w.culprit == nil {
		w.culprit = step
	}
	if v.Reason == hh.Counterexample {
		w.counterexample = v.Values
	}
}

// rank orders whole guides by how well they would end the run: forced at the point, and then satisfiable.
func (p *page) rank() (rank int) {
	if p.forced {
		rank += 2
	}
	if p.answer != solver.False {
		rank++
	}
	return rank
}

func (p *page) sheet() trace.Sheet {
	out := trace.Sheet{Heads: []trace.Text{trace.Say("Guide"), trace.Say("Goal"), trace.Say("At ν")}, Items: p.items()}
	if p.open != nil {
		row := trace.OutlineRow{Indent: p.open.Depth, Cells: []trace.Text{harropview.Hole, harropview.GoalText(p.open.Goal, term.Subst{})}}
		if p.failed {
			row.End = trace.Failed
			row.Current = true
		}
		out.Rows = append(out.Rows, row)
	}
	step := p.last
	listed := map[*harrop.Sequent]bool{p.open: true}
	for ; step != nil && len(out.Rows) < outlineRows; step = step.Before {
		row := p.row(step)
		// A conjunction is said once: by its own row until both sides have theirs.
		if step.Conclusion.Goal.Kind == harrop.And && listed[step.Premises[1]] {
			row.Cells[1] = notation.Symbol("… ∧ …")
		}
		listed[step.Conclusion] = true
		out.Rows = append(out.Rows, row)
	}
	slices.Reverse(out.Rows)
	if step != nil {
		out.Earlier = step.Count
	}
	return out
}

func (p *page) row(step *harrop.Step) trace.OutlineRow {
	row := trace.OutlineRow{Indent: step.Conclusion.Depth}
	row.Cells = []trace.Text{harropview.StepGuide(step), harropview.GoalText(step.Conclusion.Goal, term.Subst{}), nil}
	if p.walk == nil {
		row.Current = step == p.last && (p.open == nil || !p.failed)
		return row
	}
	if v, reached := p.walk.verdicts[step]; reached {
		row.Cells[2] = remark(v)
		row.Current = step == p.walk.culprit
		row.End = trace.Failed
		if v.Forced {
			row.End = trace.Succeeded
		}
	}
	return row
}

// items returns what stands under the rows: τ, c(Δ, τ, G) and the verdict.
func (p *page) items() (items []trace.Item) {
	if p.last == nil || p.last.Count <= spelledSteps {
		tree := harrop.TreeOf(p.root, p.last)
		items = []trace.Item{
			{Label: engine.Letter("τ", ""), Lines: []trace.Text{harropview.Guide(tree).Clip(260)}},
			{Label: constraintName(), Lines: []trace.Text{solver.Text(tree.Constraint()).Clip(320)}},
		}
	}
	if p.answer != nil {
		simplified := solver.Answer(p.answer)
		if p.decimal != nil {
			simplified = trace.Join(simplified, trace.Say(", that is, @", p.decimal))
		}
		label := "Simplified"
		if p.underGamma {
			label = "Simplified under Γ"
		}
		items = append(items, engine.Item(label, simplified))
	}
	if p.misfit != nil {
		items = append(items, engine.Item("Undefined at ▢", p.misfit))
	}
	if p.fault != "" {
		items = append(items, engine.Item("ν", trace.Say(p.fault)))
	} else if p.figures != nil || p.walk != nil {
		items = append(items, engine.Item("The goal is", p.verdict()))
	}
	return items
}

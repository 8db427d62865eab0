package hh

import (
	"cmp"
	"slices"
	"strings"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const (
	outlineRows = 16
	// A guide with more steps than this is neither spelt out while it grows, nor walked at a point.
	spelledSteps = 400
	walkWork     = 5_000_000
	listedGuides = 8
)

// guided shows the search as the growth of τ and of c(Δ, τ, G), and walks each whole guide at a point.
type guided struct {
	*harropview.Narrator
	point  []term.Binding // the reader's, or nil
	fault  string         // what is wrong with what they typed
	guides []string       // one for each answer, if they are to be reported
	// verdicts holds a line for each of the first whole guides, and best the one to end on.
	verdicts []trace.Text
	best     *sheet
}

// A sheet is a guide at one moment.
type sheet struct {
	root    *harrop.Sequent
	last    *harrop.Step
	open    *harrop.Sequent // nil once the guide is whole
	failed  bool
	answer  *solver.Formula // the simplified c of a whole guide
	decimal trace.Text
	point   []term.Binding
	walk    *walk
	forced  bool
	fault   string
	figures func() []trace.Figure
}

const sheetBytes = int(unsafe.Sizeof(sheet{}) + unsafe.Sizeof(trace.Page{}))

func runGuided(job *engine.Job, emit engine.Emit) {
	g := &guided{Narrator: harropview.NewNarrator(job, emit, harrop.NewProver(compile(job)))}
	if typed := job.Inputs[pointInput.Name]; strings.TrimSpace(typed) != "" {
		g.point, g.fault = readPoint(g.Program, typed)
	}
	job.Findings = func() trace.Findings {
		return trace.Findings{Guides: append([]string{}, g.guides...)}
	}
	var latest *sheet
	g.Redraw = func(e *trace.Event, v harrop.Visit, answer *solver.Formula) {
		first := latest == nil
		latest = g.sheet(v, answer)
		page := &trace.Page{Look: latest.outline}
		e.Rule, e.Change, e.Figures = "guide", page, nil
		if first {
			e.Change = &trace.Outline{Pages: []*trace.Page{page}}
		}
	}
	start := g.Start()
	emit(g.Event(harrop.Visit{State: start}))
	for v := range g.Search(start, harrop.Never) {
		e := g.Event(v)
		emit(e)
		if e.Answer != nil && job.Reported {
			g.report(v.State)
		}
		if last := wholeGuide(v); last != nil {
			emit(g.walked(latest, e.Round))
		}
	}
	e := g.Closing()
	if g.best != nil {
		verdicts := g.verdicts
		if closing := e.Says; g.fault != "" {
			e.Says = func() trace.Text { return trace.Join(trace.Say("ν was not used. @ ", g.fault), closing()) }
		} else if g.point != nil {
			e.Says = func() trace.Text {
				return trace.Join(closing(), trace.Say(" With this guide it is @.", g.best.verdict()))
			}
		}
		e.Figures, e.Change = g.best.figures, &trace.Page{Look: func() trace.Sheet {
			s := g.best.outline()
			if len(verdicts) > 1 {
				s.Items = append(s.Items, engine.Item("Each guide", verdicts...))
			}
			return s
		}}
	}
	emit(e)
}

// report spells a finished proof's guide for the findings.
func (g *guided) report(s *harrop.State) {
	held := g.Meter.Held()
	text := harropview.Guide(g.Tree(s.Root, s.Last)).Spell(trace.Plain)
	g.Meter.ReleaseTo(held)
	g.Meter.Work(len(text))
	g.Meter.Hold(2 * len(text))
	g.guides = append(g.guides, text)
}

// wholeGuide returns the last step of the guide that a visit completes, satisfiable or not, or nil.
func wholeGuide(v harrop.Visit) *harrop.Step {
	switch {
	case v.State.Open() == nil:
		return v.State.Last
	case v.Tried != nil && len(v.Tried.Premises) == 0 && v.State.OpenCount(2) == 1:
		return v.Tried
	}
	return nil
}

func (g *guided) sheet(v harrop.Visit, answer *solver.Formula) *sheet {
	g.Meter.Hold(sheetBytes)
	s := &sheet{root: v.State.Root, last: v.State.Last, open: v.State.Open(), failed: v.Failure != harrop.Reached, answer: answer, fault: g.fault}
	if last := wholeGuide(v); last != nil {
		s.last, s.open, s.answer = last, nil, cmp.Or(answer, solver.False)
		s.decimal = g.Decimals(s.answer)
	}
	return s
}

// walked returns the step that shows whether T^C forces the goal with a whole guide, at the reader's point or a sample.
func (g *guided) walked(before *sheet, round int) trace.Event {
	e := trace.Event{Rule: "guided-forcing", Round: round}
	if !g.Job.Traced {
		return e
	}
	s := *before
	g.Meter.Hold(sheetBytes)
	tree := g.Tree(s.root, s.last)
	s.point = g.point
	if s.point == nil {
		s.point, _ = g.Sample(map[bool]*solver.Formula{true: solver.True, false: s.answer}[s.answer == solver.False], g.Asked)
	}
	if s.last.Count > spelledSteps || !g.Meter.Try(walkWork, func() { s.walk, s.forced = forcedAt(g.Program, tree, s.point) }) {
		s.forced = g.Holds(s.answer, s.point...)
	}
	s.figures = harropview.Figures(g.Program, s.answer, g.Asked, pointInput.Name, s.point)
	if g.best == nil || s.rank() >= g.best.rank() {
		g.best = &s
	}
	if len(g.verdicts) < listedGuides {
		g.verdicts = append(g.verdicts, trace.Say("@ gives @: @", harropview.Guide(tree).Clip(60), solver.Answer(s.answer), s.verdict()))
	}
	e.Change, e.Figures = &trace.Page{Look: s.outline}, s.figures
	e.Says = func() trace.Text {
		if s.forced || s.walk == nil || s.walk.culprit == nil || s.walk.remarks[s.walk.culprit].text == nil {
			return trace.Say("With this guide the goal is @.", s.verdict())
		}
		return trace.Say("With this guide the goal is @: it fails on @.", s.verdict(), s.walk.remarks[s.walk.culprit].text)
	}
	return e
}

// rank orders whole guides by how well they would end the run.
func (s *sheet) rank() int {
	return map[bool]int{true: 2}[s.forced] + map[bool]int{true: 1}[s.answer != solver.False]
}

func (s *sheet) verdict() trace.Text {
	forced := map[bool]string{true: "forced", false: "not forced"}[s.forced]
	text := trace.Say(forced)
	if len(s.point) > 0 {
		text = trace.Say("@ at @", forced, assignment(s.point))
	}
	if !s.forced && s.walk != nil && s.walk.counterexample != nil {
		text = trace.Join(text, trace.Say(", because of @", assignment(s.walk.counterexample)))
	}
	return text
}

func (s *sheet) outline() trace.Sheet {
	out := trace.Sheet{Heads: []trace.Text{trace.Say("Guide"), trace.Say("Goal"), trace.Say("At ν")}}
	if s.open != nil {
		row := trace.OutlineRow{Indent: s.open.Depth, Cells: []trace.Text{harropview.Hole, harropview.GoalText(s.open.Goal, term.Subst{})}}
		if s.failed {
			row.End, row.Current = trace.Failed, true
		}
		out.Rows = append(out.Rows, row)
	}
	step := s.last
	for ; step != nil && len(out.Rows) < outlineRows; step = step.Before {
		out.Rows = append(out.Rows, s.row(step))
	}
	slices.Reverse(out.Rows)
	if step != nil {
		out.Earlier = step.Count
	}
	c := trace.Join(engine.Letter("c", ""), notation.Symbol("("), engine.Letter("Δ", ""), notation.Symbol(", "), engine.Letter("τ", ""),
		notation.Symbol(", "), engine.Letter("G", ""), notation.Symbol(")"))
	if s.last == nil || s.last.Count <= spelledSteps {
		tree := harrop.TreeOf(s.root, s.last)
		out.Items = []trace.Item{
			{Label: engine.Letter("τ", ""), Lines: []trace.Text{harropview.Guide(tree).Clip(260)}},
			{Label: c, Lines: []trace.Text{solver.Text(tree.Constraint()).Clip(320)}},
		}
	}
	if s.answer != nil {
		simplified := solver.Answer(s.answer)
		if s.decimal != nil {
			simplified = trace.Join(simplified, trace.Say(", that is, @", s.decimal))
		}
		out.Items = append(out.Items, engine.Item("Simplified", simplified))
	}
	if s.fault != "" {
		out.Items = append(out.Items, engine.Item("ν", trace.Say(s.fault)))
	} else if s.figures != nil || s.walk != nil {
		out.Items = append(out.Items, engine.Item("The goal is", s.verdict()))
	}
	return out
}

func (s *sheet) row(step *harrop.Step) trace.OutlineRow {
	row := trace.OutlineRow{Indent: step.Conclusion.Depth, Current: step == s.last && s.walk == nil && (s.open == nil || !s.failed)}
	row.Cells = []trace.Text{harropview.StepGuide(step), harropview.GoalText(step.Conclusion.Goal, term.Subst{}), nil}
	if s.walk == nil {
		return row
	}
	if r, reached := s.walk.remarks[step]; reached {
		row.End, row.Cells[2], row.Current = map[bool]trace.End{true: trace.Succeeded, false: trace.Failed}[r.forced], r.text, step == s.walk.culprit
	}
	return row
}

package view

import (
	"cmp"
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/solver/plot"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	// A guide with more steps than this is neither spelt out while it grows, nor walked at a point.
	spelledSteps = 400
	walkWork     = 5_000_000
	listedGuides = 8
)

// A guidedNarrator shows the search as the growth of τ and of c(Δ, τ, G), and walks each whole guide at a point.
type guidedNarrator struct {
	*harropview.Narrator
	point  []term.Binding // the reader's, or nil
	fault  string         // what is wrong with what they typed
	guides []string       // one for each answer, if they are to be reported
	// summaries holds a line for each of the first whole guides.
	summaries []trace.Text
	// regions holds the answers of those that have one, and whole counts all whole guides.
	regions []plot.Region
	whole   int
	// current is the page of the latest visit, and best the one to end on.
	current, best *page
}

func runGuided(job *engine.Job, emit engine.Emit) {
	p := compile(job)
	if p == nil {
		return
	}
	guide := readGuide(job)
	if job.Fault != nil {
		return
	}
	g := &guidedNarrator{Narrator: harropview.NewNarrator(job, emit, harrop.NewProver(p))}
	g.Redraw = g.redraw
	if typed := job.Inputs[pointInput.Name]; strings.TrimSpace(typed) != "" {
		g.point, g.fault = readPoint(g.Program, typed)
	}
	job.Findings = func() trace.Findings {
		return trace.Findings{Guides: append([]string{}, g.guides...)}
	}
	if guide != nil {
		g.follow(guide)
		return
	}
	start := g.Start()
	emit(g.Event(harrop.Visit{State: start}))
	for v := range g.Search(start, harrop.Never) {
		e := g.Event(v)
		emit(e)
		if e.Answer != nil && job.Reported {
			g.report(v.State)
		}
		if wholeGuide(v) != nil {
			emit(g.walkEvent())
		}
	}
	emit(g.ending(g.Closing()))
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

// redraw gives the event of a visit a page of the outline, in place of a proof tree.
func (g *guidedNarrator) redraw(e *trace.Event, v harrop.Visit, answer *solver.Formula) {
	g.Meter.Hold(pageBytes)
	p := &page{root: v.State.Root, last: v.State.Last, open: v.State.Open(), failed: v.Failure != harrop.Reached, fault: g.fault}
	p.underGamma = g.Gamma != nil
	if last := wholeGuide(v); last != nil {
		p.last = last
		p.open = nil
		p.answer = cmp.Or(answer, solver.False)
		p.decimal = g.Decimals(p.answer)
	}
	drawn := &trace.Page{Look: p.sheet}
	e.Rule = "guide"
	e.Figures = nil
	e.Change = drawn
	if g.current == nil {
		e.Change = &trace.Outline{Pages: []*trace.Page{drawn}}
	}
	g.current = p
}

// report spells a finished proof's guide for the findings.
func (g *guidedNarrator) report(s *harrop.State) {
	held := g.Meter.Held()
	text := harropview.Guide(g.Tree(s.Root, s.Last)).Spell(trace.Plain)
	g.Meter.ReleaseTo(held)
	g.Meter.Work(len(text))
	g.Meter.Hold(2 * len(text))
	g.guides = append(g.guides, text)
}

// walkEvent shows whether T^C forces the goal with the current guide, which is whole, at the reader's point or a sample.
func (g *guidedNarrator) walkEvent() trace.Event {
	e := trace.Event{Rule: "guided-forcing", Round: g.Round}
	if !g.Job.Traced {
		return e
	}
	p := new(*g.current)
	g.Meter.Hold(pageBytes)
	tree := g.Tree(p.root, p.last)
	p.point = g.pointFor(p.answer)
	walk := &walkRecord{meter: g.Meter, verdicts: map[*harrop.Step]hh.Verdict{}}
	if p.last.Count <= spelledSteps && g.Meter.Try(walkWork, func() { p.forced = hh.ForcesAt(g.Program, tree, p.point, walk) }) {
		p.walk = walk
	} else {
		p.forced = g.Holds(p.answer, p.point...)
	}
	p.figures = harropview.Figures(g.Program, p.answer, g.Asked, pointInput.Name, p.point)
	if g.best == nil || p.rank() >= g.best.rank() {
		g.best = p
	}
	g.whole++
	if g.whole <= listedGuides {
		name := harropview.Numbered("τ", g.whole)
		g.summaries = append(g.summaries, trace.Say("@ = @ gives @: @", name, harropview.Guide(tree).Clip(60), solver.Answer(p.answer), p.verdict()))
		if p.answer != solver.False {
			g.regions = append(g.regions, plot.Region{Name: name, Answer: g.WithinGamma(p.answer)})
		}
	}
	e.Change = &trace.Page{Look: p.sheet}
	e.Figures = p.figures
	e.Says = p.walkSentence
	return e
}

// pointFor returns the reader's point, or else a solution of the answer, or any point if it has none.
func (g *guidedNarrator) pointFor(answer *solver.Formula) []term.Binding {
	if g.point != nil {
		return g.point
	}
	if answer == solver.False {
		answer = solver.True
	}
	point, _ := g.Sample(g.InGamma(answer), g.Asked)
	return point
}

// ending makes the last event show the best guide, with a line and a region for each of the others.
func (g *guidedNarrator) ending(e trace.Event) trace.Event {
	if g.best == nil {
		return e
	}
	closing := e.Says
	switch {
	case g.fault != "":
		e.Says = func() trace.Text { return trace.Join(trace.Say("ν was not used. @ ", g.fault), closing()) }
	case g.point != nil:
		e.Says = func() trace.Text {
			return trace.Join(closing(), trace.Say(" With this guide it is @.", g.best.verdict()))
		}
	}
	e.Figures = g.lastFigures()
	e.Change = &trace.Page{Look: func() trace.Sheet {
		s := g.best.sheet()
		if len(g.summaries) > 1 {
			s.Items = append(s.Items, engine.Item("Each guide", g.summaries...))
		}
		return s
	}}
	return e
}

// lastFigures returns the plot of the best guide and, if several have solutions, one of them all.
func (g *guidedNarrator) lastFigures() func() []trace.Figure {
	if len(g.regions) < 2 {
		return g.best.figures
	}
	title := trace.Say("The region of each guide")
	if g.whole > listedGuides {
		title = trace.Say("The regions of the first @ guides", listedGuides)
	}
	all := plot.Together(g.Solver, title, g.regions, g.Asked)
	switch {
	case all == nil:
		return g.best.figures
	case g.best.figures == nil:
		return all
	}
	return func() []trace.Figure { return slices.Concat(g.best.figures(), all()) }
}

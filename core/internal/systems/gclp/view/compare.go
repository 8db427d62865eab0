package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/trace"
)

// At depth n the denotation has n iterations and the search stepsPerDepth·n² steps, each within sideWork.
const (
	stepsPerDepth = 16
	sideWork      = 2 * engine.CheckWork
)

// A theorem says that the observables of some goals are their denotation.
type theorem struct {
	claim *trace.Claim
	goals []*gclp.Query
}

// A comparer checks the theorems on a program, one depth at a time.
type comparer struct {
	*gclp.Program
	// interpret fills in the denotational side. Tests put a faulty one in its place.
	interpret func(c *gclp.Comparison, iterations int)
}

func runCompare(job *engine.Job, emit engine.Emit) {
	p := translate(job)
	comparer{p, p.Interpret}.run(job, emit)
}

// newTheorem returns a theorem about G or ¬G, whose two boxes take a row of the diagram.
func newTheorem(name string, row int, negation, about string, goals []*gclp.Query) theorem {
	goal := trace.Join(sign(negation), engine.Letter("G", ""))
	observed := &trace.Box{Name: trace.Join(sign("𝒪("), goal, sign(")")), About: about + "observables", Row: row}
	denoted := &trace.Box{Name: trace.Join(sign("𝒢⟦"), goal, sign("⟧")), About: about + "denotation", Row: row, Column: 1}
	statement := trace.Join(denoted.Name, sign(" = "), observed.Name)
	return theorem{&trace.Claim{Name: name, Statement: statement, From: observed, To: denoted}, goals}
}

func newBoard(job *engine.Job, emit engine.Emit, theorems []theorem) *engine.Board {
	var (
		boxes  []*trace.Box
		claims []*trace.Claim
	)
	for _, t := range theorems {
		boxes = append(boxes, t.claim.From, t.claim.To)
		claims = append(claims, t.claim)
	}
	reworded := func(e trace.Event) {
		e.Rule = "gclp-compare"
		if _, opening := e.Change.(*trace.Diagram); opening {
			e.Says = engine.Saying("Each edge is a theorem. The observables grow from below and the denotation shrinks from above, each computed apart.")
		}
		emit(e)
	}
	return engine.NewBoard(job, reworded, boxes, claims)
}

func (c comparer) run(job *engine.Job, emit engine.Emit) {
	positive, negative := c.TheoremGoals()
	left := []theorem{newTheorem("Theorem 10", 0, "", "", positive), newTheorem("Proposition 12", 1, "¬", "negative ", negative)}
	board := newBoard(job, emit, left)
	var answers *gclp.Process
	if c.Query != nil {
		answers = c.NewProcess(c.Query.Asked)
	}
	n := 0
	for len(left) > 0 && n < job.Depth {
		n++
		var next []theorem
		for _, t := range left {
			compared, over := c.check(board, t, n)
			if !over {
				next = append(next, t)
			}
			// The query's answers wait until no later depth can add a weaker one.
			if len(compared) == 1 && compared[0].Query == c.Query && (compared[0].Ended || over || n == job.Depth) {
				emitAnswers(emit, n, compared[0].Results, answers)
			}
		}
		left = next
	}
	board.Conclude(n)
}

// emitAnswers emits the results that are not among the answers yet, and adds them.
func emitAnswers(emit engine.Emit, round int, results, answers *gclp.Process) {
	for _, f := range results.Members {
		if answers.Add(f) {
			emit(trace.Event{Rule: "gclp-compare", Round: round, Answer: solver.Answer(f),
				Says: engine.Saying("The computations give the answer @.", solver.Answer(f))})
		}
	}
}

// check records how the theorem fares at depth n. over is set if no greater depth is worth trying.
func (c comparer) check(board *engine.Board, t theorem, n int) (compared []*gclp.Comparison, over bool) {
	var faults []trace.Item
	final := true
	for _, q := range t.goals {
		sides := &gclp.Comparison{Query: q}
		finished := c.Meter.Try(sideWork, func() { c.Observe(sides, stepsPerDepth*n*n, gclp.LongestWaiting) }) &&
			c.Meter.Try(sideWork, func() { c.interpret(sides, n) })
		if !finished {
			if len(faults) > 0 {
				break
			}
			board.TooLarge(t.claim, n, queryText(q))
			return compared, true
		}
		if extra, missing := sides.Counterexamples(); len(extra)+len(missing) > 0 {
			faults = append(faults, engine.Item("Differs on", queryText(q)),
				processItem(trace.Say("Only observed"), extra), processItem(trace.Say("Only denoted"), missing))
		}
		final = final && sides.Ended && sides.Exact
		compared = append(compared, sides)
	}
	v := verdictOn(compared, final)
	v.Differs = len(faults) > 0
	v.Evidence = slices.Concat(faults, v.Evidence)
	board.Record(t.claim, n, v, final)
	return compared, final || v.Differs
}

// verdictOn says how much was compared, supposing that nothing differs.
func verdictOn(compared []*gclp.Comparison, final bool) (v engine.Verdict) {
	var tested, results, members int
	for i, c := range compared {
		if i < shownDeclarations {
			v.Evidence = append(v.Evidence, evidence(c)...)
		}
		if c.Tested() {
			tested++
			results += len(c.Results.Members)
			members += len(c.Meaning.Members)
		}
	}
	switch {
	case len(compared) == 0:
		v.Untested = "there is no predicate and no query"
	case tested == 0:
		v.Untested = "too little is known of its sides for them to disagree"
	case tested < len(compared):
		v.Partial = "too little is known to compare " + engine.Count(len(compared)-tested, "other goal")
	}
	v.Agreed = trace.Say("what has been observed (@) lies within what is still denoted (@)", engine.Count(results, "result"), engine.Count(members, "member"))
	if final {
		v.Agreed = trace.Say("both sides are equal, with @ each", engine.Count(results, "member"))
	}
	return v
}

// evidence lists a goal and its two sides.
func evidence(c *gclp.Comparison) []trace.Item {
	observed, denoted := "Observed so far", "Denotation, at most"
	if c.Ended {
		observed = "Observables"
	}
	if c.Exact {
		denoted = "Denotation"
	}
	return []trace.Item{
		engine.Item("Goal", queryText(c.Query)),
		processItem(trace.Say(observed), c.Results.Members), processItem(trace.Say(denoted), c.Meaning.Members),
	}
}

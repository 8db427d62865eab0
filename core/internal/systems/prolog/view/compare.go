package view

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/trace"
)

// A comparer makes the experiments of package logic, and emits a remark for each.
type comparer struct {
	formatter
	job   *engine.Job
	emit  engine.Emit
	study *logic.Study
	watch *logic.Watch
	own   *logic.Search
	// logical is made when it is first needed.
	logical *logic.Comparison
	counts  map[trace.Standing]int
}

// The rounds of the view.
const (
	prologRound = iota
	cutRound
	negationRound
	loopRound
)

// remarkBytes allows for a remark with its texts and its lists of answers.
const remarkBytes = int(unsafe.Sizeof(trace.Remark{})) + 64*budget.ClosureBytes

func runCompare(job *engine.Job, emit engine.Emit) {
	c := &comparer{formatter: formatter{programOf(job)}, job: job, emit: emit, counts: map[trace.Standing]int{}}
	c.study = &logic.Study{Meter: job.Meter, Program: c.program, Seed: seedOf(job), Depth: job.Depth}
	job.Findings = c.findings
	emit(trace.Event{
		Rule: "prolog-compare", Change: &trace.Review{},
		Says: engine.Saying("Prolog runs the query. Then each cut, negation and loop is set against the logic."),
	})
	c.watch = c.study.Watch()
	c.own = c.study.Search(c.watch)
	c.giveAnswers()
	for _, place := range c.study.Cuts() {
		held := job.Meter.Held()
		remark := c.cutRemark(c.study.Judge(place, c.own, c.watch))
		job.Meter.ReleaseTo(held)
		c.record("prolog-compare-cut", cutRound, place, remark)
	}
	for _, n := range c.watch.Negations {
		if !n.IsDisequation() || n.FailedEarly {
			c.record("prolog-compare-negation", negationRound, n.Place, c.negationRemark(n))
		}
	}
	if c.own.Ending == logic.Unfinished {
		loop := c.watch.Loop
		if loop == nil {
			loop = &logic.Loop{}
		}
		c.record("prolog-compare-loop", loopRound, loop.Place, c.loopRemark(loop))
	}
	c.finish()
}

func (c *comparer) findings() trace.Findings {
	findings := trace.Findings{Output: new(string)}
	if c.own != nil {
		findings.Output = &c.own.Output
	}
	if c.job.Fault != nil {
		findings.Exception = c.own.Fault.Exception
	}
	return findings
}

// giveAnswers emits Prolog's own solutions, and then how its search ended.
func (c *comparer) giveAnswers() {
	for _, fault := range c.own.Warnings {
		c.job.Warnings = append(c.job.Warnings, c.diagnose(c.job.Meter, fault))
	}
	remark := c.searchRemark()
	e := trace.Event{Rule: "prolog-compare", Round: prologRound, Change: remark, Says: func() trace.Text { return remark.Says }}
	c.emit(e)
	for _, solution := range c.own.Solutions {
		answer := trace.Of(trace.Symbol, solution)
		c.emit(trace.Event{Rule: "prolog-solution", Round: prologRound, Answer: answer, Says: engine.Saying("Prolog gives the solution @.", answer)})
	}
}

// comparison returns what db says of Prolog's answers.
func (c *comparer) comparison() *logic.Comparison {
	if c.logical == nil {
		compared := c.study.Compare(c.own, c.watch, dbSolver(c.job.Meter, "fixpoint"), dbSolver(c.job.Meter, "proof"))
		c.logical = &compared
	}
	return c.logical
}

// record emits a remark on a place, and reports it as a theorem: that Prolog and the logic agree there.
func (c *comparer) record(rule string, round int, place logic.Place, remark *trace.Remark) {
	c.job.Meter.Hold(remarkBytes)
	e := trace.Event{Rule: rule, Round: round, Change: remark}
	if place.Goal != nil {
		remark.Subject += placeName(place)
		e.Sources = []trace.Span{place.Span()}
		if c.job.Traced {
			remark.Quote = c.quote(place)
		}
	}
	e.Says = func() trace.Text { return trace.Join(trace.Say("@: @. ", remark.Subject, remark.Verdict), remark.Says) }
	e.Detail = func() trace.Detail { return trace.Detail{Items: slices.Clip(remark.Items)} }
	c.emit(e)
	c.counts[remark.Standing]++
	c.job.Report().Theorem(remark.Subject, remark.Standing, c.job.Depth, reasonOf(remark))
}

// finish closes the run as Prolog's search closed. A remark that is undecided does not make Prolog's answers incomplete.
func (c *comparer) finish() {
	if c.own.Ending == logic.Thrown || c.own.Ending == logic.Refused {
		fault := c.diagnose(c.job.Meter, c.own.Fault)
		c.job.Fault = &fault
	}
	c.emit(trace.Event{Rule: "prolog-compare", Round: loopRound + 1, Final: true, Says: c.summary})
	switch c.own.Ending {
	case logic.Halted:
		budget.Stop(budget.Halt)
	case logic.Unfinished:
		budget.Stop(budget.Depth)
	default:
	}
}

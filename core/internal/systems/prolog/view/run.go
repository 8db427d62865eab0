package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/trace"
)

// A narrator makes the events of a traced run. It emits event 0, with the picture, no later than
// when the root is reached. It emits the others as it is told of the steps, but for two kinds,
// which [drive] makes and emits after the narrator has added its Change and its Round.
// The narrator may also reword these, and may emit other events first.
type narrator interface {
	prolog.Recorder
	// solved follows the Reached of a node with no goal. e has the Answer.
	solved(e *trace.Event)
	// ended is given the closing event. fault is nil if the search is complete. If a ball was thrown,
	// Raised came before. A goal that was refused, or halt, is the first literal of the latest node.
	ended(e *trace.Event, fault *prolog.Fault)
}

const (
	// batchSteps is how many untraced steps are taken between two looks at the run.
	batchSteps = 1 << 14
	// loadingSteps bounds the loading of a traced run, whose own limit counts only the steps that are shown.
	loadingSteps = 100_000_000
)

// A driver takes a run's steps within a job's limits, and keeps the job's results up to date.
type driver struct {
	formatter
	job     *engine.Job
	emit    engine.Emit
	run     *prolog.Run
	answers int
}

// drive runs the job's program and query, and reports the answers, the output, the warnings and any fault.
// The narrator is not used if the job is untraced, nor if there is no query, and may then be nil.
func drive(job *engine.Job, emit engine.Emit, n narrator) {
	d := &driver{formatter: formatter{programOf(job)}, job: job, emit: emit}
	switch {
	case !job.Traced:
		d.untraced()
	case d.program.Query == nil:
		d.listDirectives()
	default:
		d.traced(n)
	}
}

func (d *driver) start(recorder prolog.Recorder) {
	d.run = prolog.NewRun(d.program, d.job.Meter, prolog.Options{Seed: seedOf(d.job), Recorder: recorder, Warn: d.warn})
	d.job.Findings = func() trace.Findings {
		output := d.run.Output()
		findings := trace.Findings{Output: &output}
		if d.job.Fault != nil {
			findings.Exception = d.run.Fault().Exception
		}
		return findings
	}
}

func (d *driver) warn(fault *prolog.Fault) {
	warning := d.diagnose(d.job.Meter, fault)
	d.job.Meter.Pin(len(warning.Message))
	d.job.Warnings = append(d.job.Warnings, warning)
}

// untraced counts most steps in batches. It emits a step that has an answer, and one that may be beyond a limit.
func (d *driver) untraced() {
	d.start(nil)
	d.emit(trace.Event{})
	for {
		left := d.job.StepsLeft()
		steps, outcome := d.run.Next(max(min(left, batchSteps), 1))
		switch {
		case outcome == sld.Succeeded:
			d.job.SkipMany(max(steps-1, 0))
			d.emit(trace.Event{Answer: trace.Of(trace.Symbol, d.run.Answer())})
		case left == 0 && steps > 0:
			d.emit(trace.Event{})
		default:
			d.job.SkipMany(steps)
		}
		if outcome.IsFinal() {
			d.finish(trace.Event{Final: true})
			return
		}
	}
}

// traced leaves the steps to the narrator, whose events hold the run back at a limit.
func (d *driver) traced(n narrator) {
	d.start(n)
	d.load(func() {})
	for {
		_, outcome := d.run.Next(batchSteps)
		switch {
		case outcome == sld.Succeeded:
			d.answers++
			answer := d.run.AnswerText()
			e := trace.Event{Rule: "prolog-solution", Answer: answer, Says: engine.Saying("No goal is left, so this is a solution: @.", answer)}
			n.solved(&e)
			d.emit(e)
		case outcome.IsFinal():
			e := d.closingEvent()
			n.ended(&e, d.run.Fault())
			d.finish(e)
			return
		}
	}
}

// load takes the steps of a traced run's loading, and calls paused after each directive, and at times within one.
func (d *driver) load(paused func()) {
	for left := max(d.job.StepsLeft(), loadingSteps); d.run.Loading(); paused() {
		if left <= 0 {
			budget.Stop(budget.Steps)
		}
		steps, _ := d.run.Next(min(left, batchSteps))
		left -= steps
	}
}

func (d *driver) closingEvent() trace.Event {
	e := trace.Event{Rule: "prolog-end", Final: true}
	switch fault := d.run.Fault(); {
	case fault != nil:
		e.Rule, e.Sources = "prolog-exception", []trace.Span{fault.At}
		e.Says = func() trace.Text { return d.problem(fault, d.bare) }
		if fault.Kind == prolog.Halted {
			e.Rule = "prolog-end"
		}
	case d.answers == 0:
		e.Says = engine.Saying("No choice is left, and no branch succeeded: the query fails.")
	default:
		e.Says = engine.Saying("No choice is left, so that is all: the query has @.", engine.Count(d.answers, "solution"))
	}
	return e
}

// finish emits the closing event, and reports the fault that ended the run, if one did.
func (d *driver) finish(e trace.Event) {
	fault := d.run.Fault()
	halted := fault != nil && fault.Kind == prolog.Halted
	if fault != nil && !halted {
		message := d.diagnose(d.job.Meter, fault)
		d.job.Fault = &message
	}
	d.emit(e)
	if halted {
		budget.Stop(budget.Halt)
	}
}

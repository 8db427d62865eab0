package prolog

import (
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/builtin"
)

// Options are the settings of a run.
type Options struct {
	// Seed starts the random numbers.
	Seed uint64
	// Recorder may be nil.
	Recorder Recorder
	// Warn, if not nil, is told of the faults that do not end the run: those of directives, and the occurs check's.
	Warn func(*Fault)
}

// A Run consults a program and then solves its query. After a limit has stopped it, only its Output is of use.
type Run struct {
	Options
	program *Program
	meter   *budget.Meter
	env     *builtin.Env
	tree    *tree // nil if there is no recorder
	output  strings.Builder

	// consulted and directed count the clauses that have been added, and the directives that have ended.
	consulted, directed int
	// directive is the one that is running, or nil.
	directive      *Directive
	loaded, asking bool

	fault  *Fault
	warned warned
}

// NewRun returns a run that has done nothing yet.
func NewRun(p *Program, m *budget.Meter, o Options) *Run {
	r := &Run{Options: o, program: p, meter: m, env: builtin.New(sld.New(m, nil), edinburgh.NewSyntax())}
	r.env.Seed, r.env.Output = o.Seed, r.write
	r.env.OnOccurs = func() { r.warnOnce(OccursCheck) }
	r.env.Skipped = func(string) { r.warnOnce(Skipped) }
	if o.Recorder != nil {
		r.tree = newTree(m, o.Recorder)
		r.env.OnChange = func(c *sld.Clause, added bool) {
			if c.Head.Predicate.Dynamic {
				o.Recorder.Changed(c, added)
			}
		}
	}
	if p.Prepare != nil {
		p.Prepare(r.env.Machine)
	}
	return r
}

func (r *Run) write(text string) {
	r.meter.Work(1 + len(text)/budget.CheapPerTick)
	if r.directive != nil && r.directive.Silent {
		return
	}
	r.meter.Pin(textWeight * len(text))
	r.output.WriteString(text)
	if r.Recorder != nil {
		r.Recorder.Wrote(text)
	}
}

// Loading reports whether the run is still consulting the program. No call of [Run.Next] takes steps of both kinds.
func (r *Run) Loading() bool { return !r.loaded }

// Directed returns how many of the program's directives have ended. A call of [Run.Next] ends at most one.
func (r *Run) Directed() int { return r.directed }

// Next takes at most so many steps, and perhaps none. After Resolved or Failed the run goes on, and after Succeeded it has an
// [Run.Answer] and goes on. Exhausted, Uncaught and Aborted end it; after the last two it has a [Run.Fault].
func (r *Run) Next(most int) (steps int, o sld.Outcome) {
	switch {
	case !r.loaded:
		return r.load(most), sld.Resolved
	case r.program.Query == nil:
		return 0, sld.Exhausted
	case !r.asking:
		r.ask()
	}
	steps, o = r.env.Run(most)
	if o == sld.Uncaught || o == sld.Aborted {
		r.fault = r.ending(o)
	}
	return steps, o
}

// load goes on with the directive in hand, or else with the text up to the next one.
func (r *Run) load(most int) (steps int) {
	if r.directive == nil {
		if r.directed == len(r.program.Directives) {
			r.consult(len(r.program.Clauses))
			r.loaded = true
			return 0
		}
		r.directive = &r.program.Directives[r.directed]
		r.consult(r.directive.After)
		r.start(&r.directive.Sentence)
	}
	steps, outcome := r.env.Run(most)
	switch outcome {
	case sld.Resolved, sld.Failed:
		return steps
	case sld.Exhausted:
		if !r.directive.Silent {
			r.warn(&Fault{Kind: NoSolution, Goal: r.directive.Term, Directive: r.directive, At: r.directive.Span})
		}
	case sld.Uncaught, sld.Aborted:
		if fault := r.ending(outcome); fault.Kind != Halted {
			r.warn(fault)
		}
	}
	r.env.Stop()
	r.directive = nil
	r.directed++
	return steps
}

// consult adds clauses until there are so many.
func (r *Run) consult(count int) {
	for ; r.consulted < count; r.consulted++ {
		c := r.program.Clauses[r.consulted]
		head := sld.Call{Predicate: r.env.Own(c.Head.Name, len(c.Head.Args)), Args: c.Head.Args}
		var body []sld.Call
		if c.Body != nil {
			body, _ = r.env.Calls(c.Body, nil) // Load has checked that it is callable
		}
		r.env.Add(&sld.Clause{Head: head, Body: body, Vars: c.Vars, Note: c})
	}
}

func (r *Run) start(goal *edinburgh.Sentence) []sld.Call {
	calls, _ := r.env.Calls(goal.Term, nil)
	r.env.Start(calls, goal.Vars)
	return calls
}

// ask starts the search for the query.
func (r *Run) ask() {
	r.asking = true
	if r.tree == nil {
		r.start(r.program.Query)
		return
	}
	r.env.SetRecorder(r.tree)
	r.tree.plant(r.program.Query, r.start(r.program.Query))
}

// Output returns all that the program has written.
func (r *Run) Output() string { return r.output.String() }

// Fault returns what ended the query before its search was complete, or nil.
func (r *Run) Fault() *Fault { return r.fault }

// Env returns the run's machine with its built-ins.
func (r *Run) Env() *builtin.Env { return r.env }

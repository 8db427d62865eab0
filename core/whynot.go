package core

import (
	"context"
	"sync"
	"time"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/explain"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// What one explanation may spend: on each of its queries, and in all.
const (
	askSteps    = 3_000
	askMemory   = 32 << 20
	explainTime = time.Second
	// Endless processes are ordinary in Γ-clp, and one of them must not use up the time.
	processSteps, processIterations = 600, 10
)

// whyNot returns [trace.Event.WhyNot] for the run. It remembers its last explanation, which every frame asks for again.
func (r *Run) whyNot() func(atom string, step int) trace.Detail {
	var (
		mu     sync.Mutex
		last   string
		detail trace.Detail
	)
	program, view, inUniverse := r.program, r.view, r.job.InUniverse
	return func(atom string, _ int) trace.Detail {
		mu.Lock()
		defer mu.Unlock()
		if atom != last {
			ctx, cancel := context.WithTimeout(context.Background(), explainTime)
			defer cancel()
			last = atom
			if view.Explain != nil {
				detail = program.explainBy(ctx, view, atom)
			} else {
				detail = program.explainer(ctx, inUniverse).Explain(atom)
			}
		}
		return detail
	}
}

// explainBy asks a view that has a way of its own. The work stops at a limit when ctx is done.
func (p *Program) explainBy(ctx context.Context, view engine.View, typed string) trace.Detail {
	m := budget.New(askMemory, p.limits.NumberBits, func() {
		if ctx.Err() != nil {
			budget.Stop(budget.Time)
		}
	})
	return view.Explain(&engine.Job{Program: p.checked, Checked: p.own, Meter: m, Inputs: p.request.Inputs}, typed, p.textLimits(m))
}

// explainer returns one whose queries stop when ctx is done.
func (p *Program) explainer(ctx context.Context, inUniverse func(*budget.Meter, term.Term) bool) explain.Explainer {
	return explain.Explainer{
		Program: p.checked, Meter: budget.New(askMemory, 0, nil), InUniverse: inUniverse,
		Ask: func(query *syntax.Node, answers int) explain.Reply { return p.ask(ctx, query, answers) },
	}
}

// ask runs another query on the program, in the system's first view. If that hits a limit, it tries the bottom-up view too.
func (p *Program) ask(ctx context.Context, query *syntax.Node, answers int) (reply explain.Reply) {
	if ctx.Err() != nil {
		return reply
	}
	q, report := &Program{System: p.System, limits: p.limits, settled: true}, &syntax.Report{}
	q.limits.Steps, q.limits.Iterations, q.limits.Answers, q.limits.Memory = askSteps, askSteps, answers, askMemory
	if p.checked.System == check.GCLP {
		q.limits.Steps, q.limits.Iterations = processSteps, processIterations
	}
	q.source = p.source
	q.cost.metered(ctx, q.limits, func(m *budget.Meter) { q.check(m, query, report) })
	if q.cost.stopped != "" {
		return reply
	}
	if report.Failed() {
		return explain.Reply{Fault: syntax.FirstError(report.Diagnostics())}
	}
	for i, view := range systemNamed(p.System).Views {
		if i > 0 && !view.BottomUp || reply.Complete || len(reply.Answers) == answers {
			continue
		}
		q.view = view
		r := q.Observe(ctx, Observer{})
		if len(r.Answers) >= len(reply.Answers) {
			reply = explain.Reply{Answers: r.Answers, Complete: r.Status == trace.Complete, Fault: syntax.FirstError(r.Diagnostics)}
		}
	}
	return reply
}

package core

import (
	"context"
	"sync"
	"time"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/explain"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// What one explanation may spend: on each of its queries, and in all.
const (
	askSteps    = 3_000
	askMemory   = 32 << 20
	explainTime = time.Second
)

// whyNot returns [trace.Table.WhyNot] for the program. It remembers its last explanation, which every frame asks for again.
func (p *Program) whyNot() func(atom string, step int) trace.Detail {
	var (
		mu     sync.Mutex
		last   string
		detail trace.Detail
	)
	return func(atom string, _ int) trace.Detail {
		mu.Lock()
		defer mu.Unlock()
		if atom != last {
			ctx, cancel := context.WithTimeout(context.Background(), explainTime)
			defer cancel()
			ask := func(query *syntax.Node, answers int) explain.Reply { return p.ask(ctx, query, answers) }
			explainer := explain.Explainer{Program: p.checked, Meter: budget.New(askMemory, 0, nil), Ask: ask, Herbrand: p.View.Name == "ground"}
			last, detail = atom, explainer.Explain(atom)
		}
		return detail
	}
}

// ask runs another query on the program: by the system's first view and then, if that does not end, bottom-up.
func (p *Program) ask(ctx context.Context, query *syntax.Node, answers int) (reply explain.Reply) {
	if ctx.Err() != nil {
		return reply
	}
	q, report := &Program{System: p.System, limits: p.limits}, &syntax.Report{}
	q.limits.Steps, q.limits.Iterations, q.limits.Answers, q.limits.Memory = askSteps, askSteps, answers, askMemory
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

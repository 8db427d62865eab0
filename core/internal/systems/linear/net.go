package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const tokensBytes = int(unsafe.Sizeof(trace.Tokens{}))

func runNet(job *engine.Job, emit engine.Emit) {
	if atom := withArguments(job.Meter, job.Program); atom != nil {
		job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: atom.Span, Message: "A Petri net has a place for each atom, so atoms " +
			"can have no arguments, and `" + syntax.Brief(atom.Name) + "` has. The fixpoint view shows the runs of any program."}
		return
	}
	p := compile(job.Program, job.Meter)
	net := p.net()
	opening := trace.Event{Rule: "linear-net", Change: net}
	if p.query == nil {
		net.Markings = []*trace.Marking{{}}
		opening.Says = engine.Saying("Each atom is a place and each clause a transition. Give a query to put tokens on the net.")
		emit(opening)
		return
	}
	tokens, _, _ := p.flatten(p.query.formula)
	net.Markings, opening.Sources = []*trace.Marking{{Tokens: tokensOf(tokens.counts)}}, p.query.sources
	opening.Says = engine.Saying("Each atom is a place and each clause a transition. The query @ gives the first tokens.",
		formulaText(term.Subst{}, p.query.formula))
	emit(opening)

	prover, it := p.newProver(p.query), p.newIterates()
	top := prover.decide(it, prover.root())
	if top == nil {
		emit(it.refutation())
		return
	}
	r, marking := p.runOf(top), tokens.counts
	for i, use := range r.uses {
		c, e := use.by.clause, r.step(i+1)
		marking = marking.minus(c.head.counts, nil).plus(c.open.body.counts, nil)
		p.meter.Work(len(marking) / 4)
		p.meter.Hold(int(unsafe.Sizeof(trace.Marking{})) + sentenceBytes + tokensBytes*len(marking))
		e.Rule, e.Round, e.Change = "linear-net", i+1, &trace.Marking{Fired: net.Transitions[c.number-1], Tokens: tokensOf(marking)}
		e.Says = func() trace.Text { return p.firing(c) }
		emit(e)
	}
	e := r.answer()
	e.Round, e.Final = len(r.uses), true
	emit(e)
}

// withArguments returns the first atom of the program or the query that has arguments, or nil.
func withArguments(m *budget.Meter, p *check.Program) *syntax.Node {
	todo := slices.Clone(p.Clauses)
	if p.Query != nil {
		todo = append(todo, p.Query)
	}
	slices.Reverse(todo)
	for len(todo) > 0 {
		m.Tick()
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch form := p.Form(n); {
		case form == check.Forall:
			todo = append(todo, n.Args[1])
		case form == check.Par || form == check.LinearRule:
			todo = append(todo, n.Args[1], n.Args[0])
		case len(n.Args) > 0:
			return n
		}
	}
	return nil
}

func (p *program) net() *trace.Net {
	net := &trace.Net{}
	for _, place := range p.places {
		p.meter.Tick()
		p.meter.Hold(textBytes)
		net.Places = append(net.Places, notation.Term(term.Subst{}, place))
	}
	for i, c := range p.clauses {
		p.meter.Tick()
		p.meter.Hold(int(unsafe.Sizeof(trace.NetTransition{})) + tokensBytes*(len(c.head.counts)+len(c.open.body.counts)))
		net.Transitions = append(net.Transitions, &trace.NetTransition{
			Index: i, Takes: tokensOf(c.head.counts), Gives: tokensOf(c.open.body.counts), Ends: c.open.top,
		})
	}
	return net
}

func tokensOf(a counts) []trace.Tokens {
	tokens := make([]trace.Tokens, len(a))
	for i, c := range a {
		tokens[i] = trace.Tokens{Place: int(c.key), Count: int(c.n)}
	}
	return tokens
}

func (p *program) firing(c *clause) trace.Text {
	nothing := trace.Say("nothing")
	takes := p.joined(term.Subst{}, nil, c.head, par, nothing)
	if c.open.top {
		return trace.Say("Transition @ fires: it takes @ and reaches @.", c.number, takes, topSign)
	}
	return trace.Say("Transition @ fires: it takes @ and gives @.", c.number, takes, p.joined(term.Subst{}, nil, c.open.body, par, nothing))
}

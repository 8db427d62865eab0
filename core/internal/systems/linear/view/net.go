package view

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// What the meter counts for the tokens on one place, for a marking with its sentence, and for a transition.
const (
	tokensBytes     = int(unsafe.Sizeof(trace.Tokens{}))
	markingBytes    = int(unsafe.Sizeof(trace.Marking{})) + sentenceBytes
	transitionBytes = int(unsafe.Sizeof(trace.NetTransition{}))
)

func runNet(job *engine.Job, emit engine.Emit) {
	if !isNet(job) {
		return
	}
	p := linear.Compile(job.Program, job.Meter)
	net := netOf(p)
	opening := trace.Event{Rule: "linear-net", Change: net}
	if p.Query == nil {
		net.Markings = []*trace.Marking{{}}
		opening.Says = engine.Saying("Each atom is a place and each clause a transition. Give a query to put tokens on the net.")
		emit(opening)
		return
	}
	marking := p.Atoms(p.Query.Formula).Counts
	net.Markings = []*trace.Marking{{Tokens: tokensOf(marking)}}
	opening.Sources = p.Query.Sources
	opening.Says = engine.Saying("Each atom is a place and each clause a transition. The query @ gives the first tokens.",
		formulaText(term.Subst{}, p.Query.Formula))
	emit(opening)

	prover, it := p.NewProver(p.Query), p.NewIterates(nil)
	top := prover.Decide(it, prover.Root())
	if top == nil {
		emit(refutation(it))
		return
	}
	r := runOf(p, top)
	for i, use := range r.uses {
		c, e := use.By.Clause, r.step(i+1)
		marking = c.Fire(marking)
		p.Meter.Work(len(marking) / 4)
		p.Meter.Hold(markingBytes + tokensBytes*len(marking))
		e.Rule, e.Round = "linear-net", i+1
		e.Change = &trace.Marking{Fired: net.Transitions[c.Number-1], Tokens: tokensOf(marking)}
		e.Says = func() trace.Text { return r.firing(c) }
		emit(e)
	}
	e := r.answer()
	e.Round, e.Final = len(r.uses), true
	emit(e)
}

// isNet reports whether the program is a Petri net, and gives the job a fault if it is not.
func isNet(job *engine.Job) bool {
	if atom := withArguments(job.Meter, job.Program); atom != nil {
		job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: atom.Span, Message: "A Petri net has a place for each atom, so atoms " +
			"can have no arguments, and `" + syntax.Brief(atom.Name) + "` has. The fixpoint view shows the runs of any program."}
		return false
	}
	return true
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

func netOf(p *linear.Program) *trace.Net {
	net := &trace.Net{}
	for _, place := range p.Places {
		p.Meter.Tick()
		p.Meter.Hold(textBytes)
		net.Places = append(net.Places, notation.Term(term.Subst{}, place))
	}
	for i, c := range p.Clauses {
		p.Meter.Tick()
		p.Meter.Hold(transitionBytes + tokensBytes*(len(c.Head.Counts)+len(c.Open.Body.Counts)))
		net.Transitions = append(net.Transitions, &trace.NetTransition{
			Index: i, Takes: tokensOf(c.Head.Counts), Gives: tokensOf(c.Open.Body.Counts), Ends: c.Open.Top,
		})
	}
	return net
}

func tokensOf(a linear.Counts) []trace.Tokens {
	tokens := make([]trace.Tokens, len(a))
	for i, c := range a {
		tokens[i] = trace.Tokens{Place: int(c.Key), Count: int(c.N)}
	}
	return tokens
}

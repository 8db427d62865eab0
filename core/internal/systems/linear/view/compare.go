package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/trace"
)

// onlySamples is why no theorem ever holds outright: there are infinitely many multisets.
const onlySamples = "only a sample of multisets was tried"

// models holds the four ways to tell which multisets are provable.
type models struct{ provable, symbolic, concrete, iterated engine.Model }

func runCompare(job *engine.Job, emit engine.Emit) {
	p := linear.Compile(job.Program, job.Meter)
	compare(job, emit, p, modelsOf(p.NewSampler()))
}

func modelsOf(s *linear.Sampler) models {
	addTo := func(side *engine.Side) func(linear.Multiset) {
		return func(b linear.Multiset) {
			side.Add(s.Key(b), func() trace.Text { return printer{s.Program}.factText(b) })
		}
	}
	byInstances := func(model func(int, func(linear.Multiset)) bool) engine.Model {
		return func(n int, side *engine.Side) {
			side.Partial = onlySamples
			if borrowed := model(n, addTo(side)); borrowed {
				side.Partial += ", and the symbolic operator suggested some of the ground instances"
			}
		}
	}
	return models{
		provable: func(n int, side *engine.Side) {
			side.Partial = onlySamples
			side.Open = s.Provable(n, addTo(side))
		},
		symbolic: func(n int, side *engine.Side) {
			side.Open = s.Symbolic(n, addTo(side))
		},
		concrete: byInstances(s.Concrete),
		iterated: byInstances(s.Iterated),
	}
}

// compare sets the models side by side, and answers the query once an iterate covers it.
func compare(job *engine.Job, emit engine.Emit, p *linear.Program, m models) {
	of := func(letter, subscript string, argument trace.Text) trace.Text {
		return trace.Join(engine.Letter(letter, subscript), sign("("), argument, sign(")"))
	}
	denoted := func(t trace.Text) trace.Text { return trace.Join(sign("⟦"), t, sign("⟧")) }
	equal := func(a, b trace.Text) trace.Text { return trace.Join(a, sign(" = "), b) }
	i := engine.Letter("I", "")
	provable, symbolic, ground := of("O", "", engine.Letter("P", "")), denoted(of("S", "P", i)), of("T", "P", denoted(i))
	fixpoint := denoted(trace.Join(sign("lfp "), engine.Letter("S", "P")))
	least := of("F", "", engine.Letter("P", ""))
	boxes := []*trace.Box{
		{Name: provable, About: "top-down proofs"},
		{Name: denoted(trace.Join(engine.Letter("S", "P"), sign("↑"), engine.Letter("n", ""))), About: "minimal facts", Column: 1},
		{Name: ground, About: "ground instances", Column: 2},
		{Name: least, About: "ground iterates", Row: 1},
	}
	sampled := trace.Say(", on sample multisets")
	theorems := []engine.Theorem{
		{
			Claim: &trace.Claim{Name: "Theorem 2", Statement: trace.Join(equal(provable, fixpoint), sampled), From: boxes[0], To: boxes[1]},
			Names: [2]trace.Text{provable, fixpoint}, Sides: [2]engine.Model{m.provable, m.symbolic},
		},
		{
			Claim: &trace.Claim{Name: "Proposition 5", Statement: trace.Join(equal(symbolic, ground), sampled), From: boxes[1], To: boxes[2]},
			Names: [2]trace.Text{symbolic, ground}, Sides: [2]engine.Model{m.symbolic, m.concrete},
		},
		{
			Claim: &trace.Claim{Name: "Theorem 1", Statement: trace.Join(equal(least, provable), sampled), From: boxes[3], To: boxes[0]},
			Names: [2]trace.Text{least, provable}, Sides: [2]engine.Model{m.iterated, m.provable}, Last: true,
		},
	}
	answered := p.Query == nil
	round := 0
	inOrder := func(e trace.Event) { // Theorem 1 comes last, and may not reach the last depth
		round = max(round, e.Round)
		e.Round = round
		emit(e)
	}
	engine.Compare(job, inOrder, boxes, theorems, func(n int) {
		if !answered && p.ProvableIn(n, engine.CheckWork) {
			answered = true
			emit(trace.Event{Rule: "linear-run", Round: n, Sources: p.Query.Sources, Answer: yes,
				Says: engine.Saying("At depth @ the query is provable, and the checker has accepted its proof.", n)})
		}
	})
}

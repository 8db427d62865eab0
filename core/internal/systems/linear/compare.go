package linear

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func runCompare(job *engine.Job, emit engine.Emit) {
	s := compile(job.Program, job.Meter).newSampler()
	s.compare(job, emit, models{s.provable, s.symbolic, s.concrete})
}

// models holds the three ways to tell which multisets are provable.
type models struct{ provable, symbolic, concrete engine.Model }

// compare sets the models side by side on a sample of multisets. A side may be abandoned
// halfway for its size, so each computes all that it needs afresh.
func (s *sampler) compare(job *engine.Job, emit engine.Emit, m models) {
	of := func(letter, subscript string, argument trace.Text) trace.Text {
		return trace.Join(engine.Letter(letter, subscript), sign("("), argument, sign(")"))
	}
	denoted := func(t trace.Text) trace.Text { return trace.Join(sign("⟦"), t, sign("⟧")) }
	equal := func(a, b trace.Text) trace.Text { return trace.Join(a, sign(" = "), b) }
	i := engine.Letter("I", "")
	provable, symbolic, ground := of("O", "", engine.Letter("P", "")), denoted(of("S", "P", i)), of("T", "P", denoted(i))
	fixpoint := denoted(trace.Join(sign("lfp "), engine.Letter("S", "P")))
	boxes := []*trace.Box{
		{Name: provable, About: "top-down proofs"},
		{Name: denoted(trace.Join(engine.Letter("S", "P"), sign("↑"), engine.Letter("n", ""))), About: "minimal facts", Column: 1},
		{Name: ground, About: "ground instances", Column: 2},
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
	}
	answered := s.query == nil
	engine.Compare(job, emit, boxes, theorems, func(n int) {
		if !answered && s.proves(n) {
			answered = true
			emit(trace.Event{Rule: "linear-run", Round: n, Sources: s.query.sources, Answer: yes,
				Says: engine.Saying("At depth @ the query is provable, and the checker has accepted its proof.", n)})
		}
	})
}

// upTo returns S_P↑n, and whether its last iteration added anything.
func (p *program) upTo(n int) (it *iterates, grew bool) {
	for it, grew = p.newIterates(), true; it.n < n && grew; {
		grew = it.iterate()
	}
	return it, grew
}

// proves reports whether a checked proof of the query can be read off S_P↑n.
func (s *sampler) proves(n int) bool {
	defer s.meter.ReleaseTo(s.meter.Held())
	p := s.newProver(s.query)
	top := p.settle(p.root())
	if !top.closed {
		var it *iterates
		if !s.meter.Try(engine.CheckWork, func() { it, _ = s.upTo(n) }) {
			return false
		}
		f := it.covering(top.bag)
		if f == nil {
			return false
		}
		top = p.readOff(top, f)
	}
	p.certify(top)
	return true
}

// onlySamples is why neither theorem ever holds outright: there are infinitely many multisets.
const onlySamples = "only a sample of multisets was tried"

// collect adds the samples that a model holds to its side.
func (s *sampler) collect(side *engine.Side, it *iterates, holds func(bag) bool) {
	for _, b := range s.samples(it) {
		held := s.meter.Held()
		member := holds(b)
		s.meter.ReleaseTo(held)
		if member {
			side.Add(term.Tuple(s.sorted(s.listed(b))...), func() trace.Text { return s.factText(b) })
		}
	}
}

// symbolic is ⟦S_P↑n⟧.
func (s *sampler) symbolic(n int, side *engine.Side) {
	it, grew := s.upTo(n)
	side.Open = grew
	s.collect(side, it, func(b bag) bool { return it.covering(b) != nil })
}

// provable holds what has a proof with at most n uses of bc. The iterate only chooses the samples.
func (s *sampler) provable(n int, side *engine.Side) {
	it, _ := s.upTo(n)
	side.Partial = onlySamples
	s.collect(side, it, func(b bag) bool {
		search := search{prover: s.newProver(&goal{formula: &formula{form: check.Bot}}), most: n}
		found := search.run(&node{bag: b}) != nil
		side.Open = side.Open || search.cut
		return found
	})
}

// concrete is T_P(⟦S_P↑(n−1)⟧). Values for a body's own variables cannot all be tried, so
// those that S_P found are tried too. The definition of T_P still judges them.
func (s *sampler) concrete(n int, side *engine.Side) {
	before, _ := s.upTo(n - 1)
	it, _ := s.upTo(n)
	t := concrete{before, s.terms}
	side.Partial = onlySamples
	s.collect(side, it, func(b bag) bool {
		if t.derives(b) {
			return true
		}
		f := it.covering(b)
		if f == nil {
			return false
		}
		side.Partial = onlySamples + ", and the symbolic operator suggested some of the ground instances"
		use := s.newProver(&goal{}).follow(&node{bag: b}, f)
		return t.derivesBy(f.origin.clause, s.ground(bag{atoms: use.values}).atoms, b)
	})
}

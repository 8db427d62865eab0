package view

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const (
	groundAtomBytes = int(unsafe.Sizeof(trace.GroundAtom{})) + budget.ClosureBytes + 2*budget.PointerBytes
	// listedWeight is the memory for each letter of an atom in the findings, which is copied as it is encoded.
	listedWeight = 4
	// markedClauses bounds the clauses of a predicate that one step lights.
	markedClauses = 40
)

// A setsNarrator makes one step of each batch of atoms that gets its verdict.
type setsNarrator struct {
	job  *engine.Job
	emit engine.Emit
	// sets holds the atoms of each verdict in the plain spelling, and open counts the others.
	sets  map[string][]string
	open  int
	round int
}

// runSets sorts the Herbrand base into the three sets of Section 4.2.
func runSets(job *engine.Job, emit engine.Emit) {
	p := horn.Compile(job.Program, job.Meter, horn.AsClauses)
	base := horn.NewBase(p, job.Depth)
	s := &setsNarrator{job: job, emit: emit, sets: map[string][]string{horn.Success: {}, horn.FiniteFailure: {}, horn.InfiniteFailure: {}}}
	job.InUniverse = base.Universe.HasSymbol
	job.Findings = func() trace.Findings {
		return trace.Findings{Success: s.sets[horn.Success], FiniteFailure: s.sets[horn.FiniteFailure], InfiniteFailure: s.sets[horn.InfiniteFailure]}
	}
	picture := s.picture(base)
	emit(trace.Event{Rule: "sets", Change: picture, Says: tellBase(base, s.open, job.Depth)})
	horn.ThreeSets(job.Meter, base, s)
	if p.Query != nil {
		base.Answers(p, func(instance term.Term) {
			answer := answerOf(p.Query, instance)
			emit(trace.Event{
				Rule: "answer", Round: s.round, Answer: answer, Sources: p.Query.Alternatives[0].Sources,
				Says: engine.Saying("The success set gives the query the answer @.", answer),
			})
		})
	}
	emit(trace.Event{Rule: "sets", Round: s.round, Final: true, Says: s.tellSets(base)})
	if base.Universe.IsInfinite() {
		budget.Stop(budget.Depth)
	}
}

// picture counts the atoms of a base, and for a traced run returns them as a picture.
func (s *setsNarrator) picture(base *horn.Base) *trace.Base {
	picture := &trace.Base{}
	for _, g := range base.Groups {
		s.open += len(g.Atoms)
		if !s.job.Traced {
			continue
		}
		s.job.Meter.Hold(groundAtomBytes * len(g.Atoms))
		group := &trace.BaseGroup{Name: predicateName(g.Predicate)}
		for _, a := range g.Atoms {
			drawn := &trace.GroundAtom{Text: notation.Term(term.Subst{}, a.Atom)}
			a.Note, group.Atoms = drawn, append(group.Atoms, drawn)
		}
		picture.Groups = append(picture.Groups, group)
	}
	return picture
}

// Succeeded implements [horn.SetsRecorder].
func (s *setsNarrator) Succeeded(n int, c *horn.Clause, atoms []*horn.BaseAtom) {
	s.sort(trace.Event{Rule: "sets-success", Round: n, Sources: c.Sources, Says: tellSuccess(n, c, atoms)}, trace.InSuccessSet, atoms, func() []trace.Item {
		return []trace.Item{engine.Item(clauseName(c), clauseText(c, 0))}
	})
}

// FailedFinitely implements [horn.SetsRecorder].
func (s *setsNarrator) FailedFinitely(n int, of *horn.Predicate, atoms []*horn.BaseAtom) {
	e := trace.Event{Rule: "sets-finite", Round: n, Sources: clauseSources(of), Says: tellFiniteFailure(n, atoms)}
	s.sort(e, trace.InFiniteFailureSet, atoms, func() []trace.Item { return nil })
}

// FailedInfinitely implements [horn.SetsRecorder].
func (s *setsNarrator) FailedInfinitely(n int, of *horn.Predicate, atoms []*horn.BaseAtom, evidence *horn.Evidence) {
	e := trace.Event{Rule: "sets-infinite", Round: n, Sources: clauseSources(of), Says: tellInfiniteFailure(atoms, evidence)}
	s.sort(e, trace.InInfiniteFailureSet, atoms, func() []trace.Item { return evidenceItems(evidence) })
}

// Iterated implements [horn.SetsRecorder].
func (s *setsNarrator) Iterated(n int) {
	s.round = n
	if s.open > 0 {
		s.emit(trace.Event{Rule: "sets", Round: n, Change: &trace.Sorting{Round: n}, Says: engine.Saying(
			"Between @ and @, no verdict is known yet for @.", upwards(n), downwards(n), engine.Count(s.open, "atom"))})
	}
}

// sort emits the step that puts some atoms into a set, and then counts them among the findings.
func (s *setsNarrator) sort(e trace.Event, fate trace.Fate, atoms []*horn.BaseAtom, reasons func() []trace.Item) {
	if s.job.Traced {
		sorting := &trace.Sorting{Round: e.Round, Fate: fate}
		for _, a := range atoms {
			sorting.Atoms = append(sorting.Atoms, a.Note.(*trace.GroundAtom))
		}
		e.Change = sorting
		e.Detail = func() trace.Detail {
			return trace.Detail{Items: slices.Insert(reasons(), 0, engine.Members(trace.Say("Atoms"), atomTexts(atoms)))}
		}
	}
	s.emit(e)
	s.open -= len(atoms)
	for _, a := range atoms {
		text := notation.Fact(a.Atom).Spell(trace.Plain)
		s.job.Meter.Work(1 + len(text)/budget.CheapPerTick)
		s.job.Meter.Pin(listedWeight*len(text) + stringBytes)
		s.sets[a.Verdict] = append(s.sets[a.Verdict], text)
	}
}

func clauseSources(of *horn.Predicate) (sources []trace.Span) {
	for _, c := range of.Clauses[:min(len(of.Clauses), markedClauses)] {
		sources = append(sources, c.Sources...)
	}
	return sources
}

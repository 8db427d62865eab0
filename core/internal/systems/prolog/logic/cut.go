package logic

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// A Colour says what erasing a cut does to the set of answers.
type Colour uint8

// The colours.
const (
	Undecided Colour = iota // a limit came first
	Green                   // the set is the same
	Red                     // an answer was found to differ
)

// A Cut is what became of one on the query.
type Cut struct {
	Place
	Colour Colour
	// Unseen is set if the steps that were watched never came to the cut, and Unreached if no later step can either.
	Unseen, Unreached bool
	// Without is the search with the cut erased. It is nil if that would be the same search, as far as it was watched.
	Without *Search
	// Lost holds the answers that only the search without the cut has, and MadeUp those that only the search with it has.
	Lost, MadeUp []string
}

// Cuts returns the place of each cut of the clauses and of the query, in order.
func (s *Study) Cuts() (cuts []Place) {
	add := func(p Place) {
		for call := range s.Program.Calls(p.Sentence, p.Body()) {
			s.Meter.Tick()
			if call.Predicate.Name == "!" && call.Predicate.Arity == 0 {
				p.Goal = call.Atom
				cuts = append(cuts, p)
			}
		}
	}
	for _, c := range s.Program.Clauses {
		if c.Body != nil {
			add(Place{Clause: c, Sentence: &c.Sentence})
		}
	}
	add(Place{Sentence: s.Program.Query})
	return cuts
}

// Judge erases one cut, and compares the search without it to Prolog's own. It holds the memory of the result.
func (s *Study) Judge(at Place, own *Search, w *Watch) Cut {
	cut := Cut{Place: at, Unseen: !w.unplacedCut && !w.reached[at.Goal]}
	cut.Unreached = cut.Unseen && (w.Finished || w.isEndless())
	switch {
	case w.readsClauses || s.Program.RunsGoals(): // a meta-interpreter may have read the cut, or a directive have run it
	case cut.Unreached && own.Ending != Refused:
		cut.Colour = Green
		return cut
	case cut.Unseen && own.Ending == Unfinished:
		return cut
	}
	steps := s.scaled(trialSteps)
	if own.Ending.IsFinal() {
		steps += 4 * own.Steps
	}
	cut.Without = s.search(Erased(s.Meter, s.Program, at), steps)
	lost, doubtful := cut.Without.lackedBy(s.Meter, own)
	madeUp, alsoDoubtful := own.lackedBy(s.Meter, cut.Without)
	// A search that could go on may yet give what it lacks.
	if own.Ending.IsFinal() {
		cut.Lost = lost
	}
	if cut.Without.Ending.IsFinal() {
		cut.MadeUp = madeUp
	}
	switch {
	case cut.Lost != nil || cut.MadeUp != nil:
		cut.Colour = Red
	case own.Ending.IsFinal() && cut.Without.Ending.IsFinal() && !doubtful && !alsoDoubtful:
		cut.Colour = Green
	}
	return cut
}

// Erased returns the program with true in the place of a cut.
func Erased(m *budget.Meter, program *prolog.Program, cut Place) *prolog.Program {
	p := *program
	body := cut.BodyWith(m, term.NewFn("true"))
	if cut.Clause == nil {
		query := *p.Query
		query.Term = body
		p.Query = &query
		return &p
	}
	clause := *cut.Clause
	clause.Body = body
	p.Clauses = slices.Clone(p.Clauses)
	p.Clauses[slices.Index(p.Clauses, cut.Clause)] = &clause
	return &p
}

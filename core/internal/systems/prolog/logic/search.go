package logic

import (
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// An Ending says how a search stopped.
type Ending uint8

// The endings.
const (
	Unfinished Ending = iota // it ran out of its budget
	Exhausted
	Thrown  // an error was not caught
	Halted  // the program called halt
	Refused // it needs what a run does not have, such as a file
)

// IsFinal reports whether Prolog would give no more solutions, however long it ran.
func (e Ending) IsFinal() bool { return e != Unfinished && e != Refused }

// An Answer is a solution up to renaming.
type Answer struct {
	// Values is the tuple of the query's variables that answers show. Residue is the tuple of the dif goals that wait on it.
	Values, Residue *term.Fn
	Text            string
}

// A Search is what Prolog gave within a budget.
type Search struct {
	// Solutions spells them in order, repeats included. Answers has each once.
	Solutions []string
	Answers   []Answer
	Ending    Ending
	Fault     *prolog.Fault // for an ending that is neither Unfinished nor Exhausted
	Warnings  []*prolog.Fault
	Output    string
	Steps     int

	// whole holds the answers, and values the same without their residues.
	whole, values term.Set
	bytes         int // of all the above
}

// Search is Prolog's own search for the query. It gets fewer steps if the watch has seen
// a call repeat, and goes only a little further than the watch if that has shown it to be endless.
func (s *Study) Search(w *Watch) *Search {
	steps := s.scaled(ownSteps)
	switch {
	case w.Loop == nil:
	case w.Loop.Endless:
		steps = 2 * w.Steps
	case w.Loop.Ancestor != nil:
		steps = s.scaled(trialSteps)
	}
	return s.search(s.Program, steps)
}

// batchSteps is how many steps are taken between two looks at a run.
const batchSteps = 1 << 12

// search runs a program for at most so many steps. It holds the memory of the result.
func (s *Study) search(p *prolog.Program, steps int) *Search {
	found := &Search{}
	warn := func(f *prolog.Fault) { found.Warnings = append(found.Warnings, f) }
	var run *prolog.Run
	s.Experiment(workFor(steps), func() {
		run = prolog.NewRun(p, s.Meter, prolog.Options{Seed: s.Seed, Warn: warn})
		for found.Steps < steps && len(found.Solutions) < s.scaled(solutions) && found.Ending == Unfinished {
			taken, outcome := run.Next(min(batchSteps, steps-found.Steps))
			found.Steps += taken
			found.Ending, found.Fault = endingOf(outcome, run.Fault()), run.Fault()
			if outcome == sld.Succeeded {
				found.add(s.Meter, run, Shown(p))
			}
		}
	})
	if run != nil {
		found.Output = run.Output()
	}
	s.Meter.Hold(found.bytes + len(found.Output))
	return found
}

// loadingWork lets even a short search consult a long program.
const loadingWork = 20_000_000

func workFor(steps int) int64 { return loadingWork + stepWork*int64(steps) }

func endingOf(o sld.Outcome, fault *prolog.Fault) Ending {
	switch {
	case o == sld.Exhausted:
		return Exhausted
	case o == sld.Uncaught:
		return Thrown
	case o == sld.Aborted && fault.Kind == prolog.Halted:
		return Halted
	case o == sld.Aborted:
		return Refused
	}
	return Unfinished
}

// Shown returns the variables of a program's query that an answer shows.
func Shown(p *prolog.Program) (shown []*term.Var) {
	for _, v := range p.Query.Vars {
		if !strings.HasPrefix(v.Name, "_") {
			shown = append(shown, v)
		}
	}
	return shown
}

// add takes the run's latest solution.
func (found *Search) add(m *budget.Meter, run *prolog.Run, shown []*term.Var) {
	env, held := run.Env(), m.Held()
	cells := make([]sld.Cell, len(shown))
	for i, v := range shown {
		cells[i] = env.QueryVar(int(v.ID))
	}
	// They are exported as one term, so that they share their variables.
	values := env.List(cells, sld.Nil)
	both := env.Export(env.Compound("-", values, env.List(env.Residue(values), sld.Nil))).(*term.Fn)
	answer := Answer{Values: tupleOf(both.Args[0]), Residue: tupleOf(both.Args[1]), Text: run.Answer()}
	if _, isNew := found.whole.Add(m, term.Tuple(answer.Values, answer.Residue)); isNew {
		found.values.Add(m, answer.Values)
		found.Answers = append(found.Answers, answer)
	} else {
		m.ReleaseTo(held)
	}
	m.Hold(budget.SliceBytes + len(answer.Text))
	found.Solutions = append(found.Solutions, answer.Text)
	found.bytes += int(m.Held() - held)
}

// tupleOf returns the items of a proper list.
func tupleOf(list term.Term) *term.Fn {
	var items []term.Term
	for cons := list.(*term.Fn); len(cons.Args) == 2; cons = cons.Args[1].(*term.Fn) {
		items = append(items, cons.Args[0])
	}
	return term.Tuple(items...)
}

// lackedBy returns the answers whose values the other search never gave. doubtful is
// set if it gave some with other dif goals, which may or may not say the same.
func (found *Search) lackedBy(m *budget.Meter, other *Search) (lacked []string, doubtful bool) {
	for _, a := range found.Answers {
		switch {
		case other.values.Find(m, a.Values) < 0:
			lacked = append(lacked, a.Text)
		case other.whole.Find(m, term.Tuple(a.Values, a.Residue)) < 0:
			doubtful = true
		}
	}
	return lacked, doubtful
}

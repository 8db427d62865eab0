package reading

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// What the search for a loop may spend.
const (
	loopSteps = 5_000
	loopWork  = 300_000
)

// Loops reports whether Prolog's first steps call a goal within the proof of a variant of itself.
// The search for all solutions then never ends. The program must be pure, and have no tables.
func Loops(m *budget.Meter, p *prolog.Program) bool {
	defer m.ReleaseTo(m.Held())
	finder := &loopFinder{meter: m}
	m.Attempt(loopWork, func() {
		run := prolog.NewRun(p, m, prolog.Options{Recorder: finder})
		for left := loopSteps; left > 0 && !finder.found; left-- {
			if _, outcome := run.Next(1); outcome == sld.Exhausted || outcome == sld.Uncaught || outcome == sld.Aborted {
				return
			}
		}
	})
	return finder.found
}

// A loopFinder is a [prolog.Recorder] that looks at the calls alone.
type loopFinder struct {
	meter *budget.Meter
	calls term.Set
	// latest holds the last node at which each of the calls was made.
	latest []*prolog.Node
	found  bool
}

func (f *loopFinder) Reached(n *prolog.Node) {
	if n.Goal == nil || n.Goal.IsEnd() || sld.IsControl(n.Goal.Atom.Name, len(n.Goal.Atom.Args)) {
		return
	}
	i, added := f.calls.Add(f.meter, term.Resolve(f.meter, n.Subst, n.Goal.Atom))
	if added {
		f.latest = append(f.latest, n)
		return
	}
	f.found = f.found || f.liesWithin(n, f.latest[i])
	f.latest[i] = n
}

// liesWithin reports whether a call helps to prove an earlier one, and is not inside a negation, which ends at its first solution.
func (f *loopFinder) liesWithin(n, earlier *prolog.Node) bool {
	within := false
	for owner := n.Goal.Owner; owner != nil; owner = owner.Goal.Owner {
		f.meter.Tick()
		if isNegation(owner.Goal.Atom) {
			return false
		}
		within = within || owner == earlier
	}
	return within
}

func isNegation(goal *term.Fn) bool {
	return len(goal.Args) == 1 && (goal.Name == `\+` || goal.Name == "not")
}

func (*loopFinder) Failed(*prolog.Node)                              {}
func (*loopFinder) Exhausted(*prolog.Node)                           {}
func (*loopFinder) Pruned(*prolog.Node, []*sld.Clause, *prolog.Node) {}
func (*loopFinder) Raised(*prolog.Node, term.Term)                   {}
func (*loopFinder) Wrote(string)                                     {}
func (*loopFinder) Changed(*sld.Clause, bool)                        {}

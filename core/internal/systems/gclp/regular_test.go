package gclp

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp/gclptest"
	"fixlab/core/internal/term"
	"fixlab/internal/seeded"
)

// A limit is compared with so many more of its rounds, down to a depth that those must have filled.
const unfoldedRounds, comparedDepth = 24, 6

// A limitFinder keeps each regular limit with the goal at which it was found. It implements [SearchRecorder].
type limitFinder struct {
	limits []*Limit
	goals  []*Config
}

func (f *limitFinder) Reached(c *Config, _ []*Config, _ []Move, limit *Limit) {
	if limit != nil {
		f.limits, f.goals = append(f.limits, limit), append(f.goals, c)
	}
}

func (f *limitFinder) Ended(e Ending) { f.Reached(e.Config, nil, nil, e.Limit) }

func (*limitFinder) Negated(*Candidate) {}

// repeat makes the moves between two goals again and again. It returns nil if one is refused.
func repeat(s *Search, from, to *Config, rounds int) *Config {
	var moves []Move
	for c := to; c != from; c = c.Parent {
		moves = append(moves, c.Move)
	}
	slices.Reverse(moves)
	for _, mv := range slices.Repeat(moves, rounds) {
		next, _ := s.successors(to)
		i := slices.IndexFunc(next, func(c *Config) bool {
			return slices.EqualFunc(c.Move.Sides, mv.Sides, func(a, b Side) bool { return a.Kept.Pattern == b.Kept.Pattern })
		})
		if i < 0 {
			return nil
		}
		to = next[i]
	}
	return to
}

// A pruner says what some values and a constraint make of the tops of the observed trees.
type pruner struct {
	*Search
	tops []*term.Var
}

func newPruner(s *Search) pruner {
	p := pruner{Search: s}
	for _, v := range s.observed {
		p.tops = append(p.tops, s.Solver.Var(v.Name, solver.Term))
	}
	return p
}

// ties makes each of tops an observed tree, with a new variable for each subtree at comparedDepth.
func (p pruner) ties(value func(term.Term) term.Term) *solver.Formula {
	var cut func(t term.Term, depth int) term.Term
	cut = func(t term.Term, depth int) term.Term {
		if depth == comparedDepth {
			return p.Solver.Var("_", solver.Term)
		}
		f, ok := value(t).(*term.Fn)
		if !ok {
			return value(t)
		}
		var args []term.Term
		for _, arg := range f.Args {
			args = append(args, cut(arg, depth+1))
		}
		return term.NewFn(f.Name, args...)
	}
	var ties []*solver.Formula
	for i, v := range p.observed {
		ties = append(ties, solver.Equal(p.tops[i], cut(v, 0)))
	}
	return solver.And(ties...)
}

func (p pruner) ofGoal(c *Config) *solver.Formula {
	values := c.Values()
	p.store.Undo(c.store)
	p.store.Add(p.ties(values.Walk))
	return p.store.Project(p.tops)
}

// ofLimit reads only the equations, as a user would.
func (p pruner) ofLimit(l *Limit) *solver.Formula {
	whole := l.Equations
	if whole.Op == solver.OpExists {
		whole = whole.Parts[0]
	}
	values := map[term.Term]term.Term{}
	var constraints []*solver.Formula
	for _, f := range whole.Split(solver.OpAnd) {
		_, defines := f.Left.(*term.Var)
		_, tree := f.Right.(*term.Fn)
		if f.Op == solver.OpEqual && defines && (tree && !solver.Arithmetic(f.Right) || values[f.Right] != nil) {
			values[f.Left] = f.Right
		} else {
			constraints = append(constraints, f)
		}
	}
	ties := p.ties(func(t term.Term) term.Term {
		for values[t] != nil {
			t = values[t]
		}
		return t
	})
	return p.Solver.Project(solver.And(append(constraints, ties)...), p.tops)
}

func searchOf(p *Program, recorder SearchRecorder, regular bool, steps int) *Search {
	s := NewSearch(p, p.Query, recorder)
	s.regular = regular
	s.lookahead.off = true
	for ; steps > 0 && !s.done(); steps-- {
		s.step()
	}
	return s
}

func TestARegularLimitIsWhatItsRoundsUnfoldTo(t *testing.T) {
	limits, ended := 0, 0
	seeded.Check(t, func(t *rapid.T) {
		text := gclptest.RandomStreams(t)
		p, found := load(t, text), &limitFinder{}
		p.Meter.Attempt(4**trialWork, func() {
			s := searchOf(p, found, true, 20)
			prune := newPruner(s)
			for i, limit := range found.limits {
				said := spelled([]*solver.Formula{limit.Equations})
				far := repeat(s, limit.From, found.goals[i], unfoldedRounds)
				if far == nil {
					t.Fatalf("%s\nthe round of %s cannot be repeated", text, said)
				}
				if got, want := prune.ofLimit(limit), prune.ofGoal(far); !p.Solver.Equivalent(got, want) {
					t.Fatalf("%s\n%s begins, and its rounds give: %q", text, said, spelled([]*solver.Formula{got, want}))
				}
				limits++
			}
			if !s.done() || len(found.limits) == 0 {
				return
			}
			// A search that ends at a limit must have lost nothing that a longer one finds.
			ended++
			if lost := searchOf(p, nil, false, 60).Answers.beyond(s.Answers); len(lost) > 0 {
				t.Fatalf("%s\nthe search ends without %q", text, spelled(lost))
			}
		})
	})
	t.Logf("%d limits were compared, and %d searches ended with one", limits, ended)
	if limits < 10 || ended < 3 {
		t.Error("too few")
	}
}

package horn

import (
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// A Base is the Herbrand base, up to a depth of terms.
type Base struct {
	Universe *Universe
	// Depth is less than was asked for if the base would otherwise be too large.
	Depth  int
	Groups []*Group
}

// A Group is the atoms of one predicate.
type Group struct {
	Predicate *Predicate
	Atoms     []*BaseAtom
	// open holds those that have no verdict yet.
	open []*BaseAtom
}

// A BaseAtom is a ground atom.
type BaseAtom struct {
	Atom *term.Fn
	// Verdict is [Unknown] until the atom has been put in one of the three sets.
	Verdict string
	// Note is for a recorder to keep its own data about the atom.
	Note any

	pattern pattern
}

const (
	baseAtomBytes = int(unsafe.Sizeof(BaseAtom{})) + 2*budget.PointerBytes
	// largestBase is the size beyond which an infinite base is cut at a smaller depth.
	largestBase = 10_000
	// Where the base is infinite, chainWork bounds all the iterates of one chain, and evidenceWork one search for evidence.
	chainWork    = 10_000_000
	evidenceWork = 2_000_000
)

// NewBase lists the ground atoms of a program's predicates, and of those that it or its query only calls.
func NewBase(p *Program, depth int) *Base {
	var predicates []*Predicate
	for _, name := range p.source.Predicates {
		predicates = append(predicates, p.predicateNamed(name))
	}
	if p.Query != nil {
		predicates = append(predicates, p.Query.called()...)
	}
	predicates = slices.DeleteFunc(reachable(p.Meter, predicates), func(of *Predicate) bool {
		return of.Predicate == syntax.Predicate{Name: "=", Arity: 2}
	})
	u := NewUniverse(p, 0)
	u.Bounded = true
	for u.IsInfinite() && u.Depth < min(depth, largestBase) && u.baseSize(predicates, u.Depth+1) <= largestBase {
		u.Depth++
	}
	p.Meter.Fit(int(min(u.baseSize(predicates, u.Depth), math.MaxInt32)) * baseAtomBytes)
	b := &Base{Universe: u, Depth: u.Depth}
	for _, of := range predicates {
		g := &Group{Predicate: of}
		u.instances(of.general().Alternatives[0].Body[0].Atom, func(t term.Term) (kept bool) {
			p.Meter.Hold(baseAtomBytes)
			g.Atoms = append(g.Atoms, &BaseAtom{Atom: t.(*term.Fn), Verdict: Unknown, pattern: pattern{atom: t.(*term.Fn)}})
			return true
		})
		g.open = slices.Clone(g.Atoms)
		b.Groups = append(b.Groups, g)
	}
	return b
}

// baseSize counts the atoms of some predicates whose terms are no deeper than depth.
func (u *Universe) baseSize(predicates []*Predicate, depth int) (atoms float64) {
	constants := float64(len(u.constants.Terms))
	terms := constants
	for range depth {
		u.meter.Work(len(u.functions))
		deeper := constants
		for _, f := range u.functions {
			deeper += math.Pow(terms, float64(len(f.Args)))
		}
		terms = deeper
	}
	u.meter.Work(len(predicates))
	for _, of := range predicates {
		atoms += math.Pow(terms, float64(of.Arity))
	}
	return atoms
}

// A SetsRecorder is told of each step of [ThreeSets]. The atoms of one call are of one predicate.
type SetsRecorder interface {
	// Succeeded tells of atoms that are new in T↑n, and of the clause that gives them.
	Succeeded(n int, c *Clause, atoms []*BaseAtom)
	// FailedFinitely tells of atoms that T↓n is the first to lack.
	FailedFinitely(n int, of *Predicate, atoms []*BaseAtom)
	// FailedInfinitely tells of atoms that no T↑n has, and every T↓n. The evidence is nil if both have stopped changing.
	FailedInfinitely(n int, of *Predicate, atoms []*BaseAtom, e *Evidence)
	// Iterated ends round n.
	Iterated(n int)
}

// A chain is the iterates of T from one end. They are computed on atoms with variables, and so are
// exact at every depth of terms: an atom of the base may depend on atoms that are far deeper.
type chain struct {
	set *patternSet
	// isStable is set once T changes nothing, and isTooLarge once an iterate could not be computed.
	isStable, isTooLarge bool
	// spent is the work that it has taken.
	spent int64
}

func (c *chain) goesOn() bool { return !c.isStable && !c.isTooLarge }

type threeSets struct {
	meter    *budget.Meter
	base     *Base
	recorder SetsRecorder
	n        int
	// predicates holds those that the atoms with no verdict depend on.
	predicates []*Predicate
	up, down   chain
	// evidenceDepth is that of the next evidence to seek.
	evidenceDepth int
}

// ThreeSets sorts the atoms of a base into the success, finite failure and infinite failure sets (Section 4.2).
// The first is the union of the T↑n, and the second is what some T↓n lacks. It returns when every
// atom is sorted, or when it has no means left.
func ThreeSets(m *budget.Meter, b *Base, recorder SetsRecorder) {
	s := &threeSets{meter: m, base: b, recorder: recorder}
	s.findPredicates()
	s.up.set, s.down.set = newPatternSet(m), everything(m, s.predicates)
	if !b.Universe.IsInfinite() {
		s.evidenceDepth = deepestEvidence + 1 // the two chains will stop
	}
	for len(s.predicates) > 0 && (s.up.goesOn() || s.down.goesOn() || s.evidenceDepth <= deepestEvidence) {
		s.n++
		s.stepUp()
		s.stepDown()
		s.seekInfiniteFailures()
		recorder.Iterated(s.n)
		s.findPredicates()
	}
}

func (s *threeSets) findPredicates() {
	var open []*Predicate
	for _, g := range s.base.Groups {
		if len(g.open) > 0 {
			open = append(open, g.Predicate)
		}
	}
	s.predicates = reachable(s.meter, open)
}

// within runs f for so much work, and reports whether it finished. Only in an infinite base may it be abandoned.
func (s *threeSets) within(work int64, f func()) (finished bool) {
	if !s.base.Universe.IsInfinite() {
		f()
		return true
	}
	held, total := s.meter.Held(), s.meter.Total()
	if s.meter.Try(work, f) {
		return true
	}
	s.meter.ReleaseTo(held)
	s.meter.Unpin(int(s.meter.Total() - total))
	return false
}

// advance applies T to a chain, and reports whether that has a new iterate. same compares the new one with the last.
func (s *threeSets) advance(c *chain, same func(last, next *patternSet) bool) bool {
	if !c.goesOn() {
		return false
	}
	start := s.meter.Worked()
	c.isTooLarge = !s.within(max(chainWork-c.spent, 0), func() {
		next := c.set.consequences(s.predicates, nil)
		c.isStable = same(c.set, next)
		c.set.free()
		c.set = next
	})
	c.spent += s.meter.Worked() - start
	return c.goesOn()
}

// decide gives a verdict to those of a group's open atoms that pass a test, and returns them.
func (s *threeSets) decide(g *Group, verdict string, test func(*BaseAtom) bool) (decided []*BaseAtom) {
	g.open = slices.DeleteFunc(g.open, func(a *BaseAtom) bool {
		s.meter.Tick()
		if !test(a) {
			return false
		}
		a.Verdict, decided = verdict, append(decided, a)
		return true
	})
	return decided
}

func (s *threeSets) stepUp() {
	if !s.advance(&s.up, func(last, next *patternSet) bool { return last.includes(next, s.predicates) }) {
		return
	}
	for _, g := range s.base.Groups {
		byClause := map[*Clause][]*BaseAtom{}
		s.decide(g, Success, func(a *BaseAtom) bool {
			p := s.up.set.covering(g.Predicate, &a.pattern)
			if p != nil {
				byClause[p.clause] = append(byClause[p.clause], a)
			}
			return p != nil
		})
		for _, c := range g.Predicate.Clauses {
			s.meter.Tick()
			if byClause[c] != nil {
				s.recorder.Succeeded(s.n, c, byClause[c])
			}
		}
	}
}

func (s *threeSets) stepDown() {
	if !s.advance(&s.down, func(last, next *patternSet) bool { return next.includes(last, s.predicates) }) {
		return
	}
	for _, g := range s.base.Groups {
		atoms := s.decide(g, FiniteFailure, func(a *BaseAtom) bool { return s.down.set.covering(g.Predicate, &a.pattern) == nil })
		if atoms != nil {
			s.recorder.FailedFinitely(s.n, g.Predicate, atoms)
		}
	}
}

// seekInfiniteFailures decides the open atoms that can neither succeed nor fail finitely.
// A chain that is stable is its own evidence: the open atoms are outside T↑n and inside T↓n.
func (s *threeSets) seekInfiniteFailures() {
	var e *Evidence
	if !s.up.isStable || !s.down.isStable {
		e = s.nextEvidence()
		if e == nil {
			return
		}
	}
	for _, g := range s.base.Groups {
		atoms := s.decide(g, InfiniteFailure, func(a *BaseAtom) bool {
			return (s.up.isStable || e.bound.covering(g.Predicate, &a.pattern) == nil) &&
				(s.down.isStable || e.support.covering(g.Predicate, &a.pattern) != nil)
		})
		if atoms != nil {
			s.recorder.FailedInfinitely(s.n, g.Predicate, atoms, s.completed(e))
		}
	}
}

// nextEvidence returns evidence with deeper terms than the last, or nil if that cannot be had.
func (s *threeSets) nextEvidence() (e *Evidence) {
	if s.evidenceDepth > deepestEvidence {
		return nil
	}
	if !s.within(evidenceWork, func() { e = newEvidence(s.meter, s.predicates, s.evidenceDepth) }) {
		s.evidenceDepth = deepestEvidence
	}
	s.evidenceDepth++
	return e
}

// completed returns evidence in which each chain that is stable takes the place of its approximation.
func (s *threeSets) completed(e *Evidence) *Evidence {
	if e == nil {
		return nil
	}
	whole := *e
	if s.up.isStable {
		whole.bound = s.up.set
	}
	if s.down.isStable {
		whole.support = s.down.set
	}
	return &whole
}

// Answers calls found with each instance of the query's tuple whose atoms are among the successes of a base, once.
func (b *Base) Answers(p *Program, found func(instance term.Term)) {
	successes := newPatternSet(p.Meter)
	for _, g := range b.Groups {
		for _, a := range g.Atoms {
			p.Meter.Tick()
			if a.Verdict == Success {
				successes.add(g.Predicate, &a.pattern, 0)
			}
		}
	}
	if equality := p.byName[syntax.Predicate{Name: "=", Arity: 2}]; equality != nil {
		successes.add(equality, newPattern(p.Meter, equality.Clauses[0].Head, nil), 0)
	}
	var answers term.Set
	for _, c := range p.Query.Alternatives {
		successes.heads(c, func(instance *term.Fn, bytes int) {
			if _, added := answers.Add(p.Meter, instance); added {
				p.Meter.Pin(bytes + patternBytes)
				found(instance)
			}
		})
	}
}

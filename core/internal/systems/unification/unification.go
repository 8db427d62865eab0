// Package unification is the algorithm of Martelli and Montanari, "An efficient unification
// algorithm" (1982), Section 2: a set of equations is rewritten, a rule at a time, until it is
// in solved form or is seen to have no solution.
//
// The algorithm may take any equation. [Solve] takes the first that is not solved, and so goes
// through the terms from left to right. It shares nothing with [term.Store.Unify], which the
// searches use, and so each can judge the other.
package unification

import (
	"iter"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Rule rewrites a set of equations.
type Rule uint8

// The rules. The last two end in failure.
const (
	Delete      Rule = iota // t = t goes
	Decompose               // f(s1, …, sn) = f(t1, …, tn) becomes s1 = t1, …, sn = tn
	Swap                    // t = X becomes X = t
	Eliminate               // X = t is solved, and t replaces X everywhere else
	Clash                   // the two sides start with different symbols
	OccursCheck             // X = t, where X is inside t
)

// Fails reports whether the rule shows that there is no unifier.
func (r Rule) Fails() bool { return r == Clash || r == OccursCheck }

// An Equation is a member of a set. Its sides are to be read under the set's substitution.
type Equation struct {
	Left, Right term.Term
	// Parent is the equation that was decomposed to give it, or nil. Argument is its place there, from 0.
	Parent   *Equation
	Argument int
	// Swapped is set if Left comes from the right side of the first equations.
	Swapped bool
	// Next is the following equation that is not solved.
	Next *Equation
}

// A Set is the equations at one step. It never changes.
type Set struct {
	// Solved holds the variables that have been eliminated. Their values are to be read under Subst.
	Solved []term.Binding
	// Unsolved is the first of the other equations, and Size counts them.
	Unsolved *Equation
	Size     int
	// Subst has the bindings of Solved. Reading a term under it stands for replacing them everywhere.
	Subst term.Subst
}

// A Step applies a rule to the first unsolved equation of Before. After a failure, After is the same set.
type Step struct {
	Rule          Rule
	Before, After Set
}

// A Problem is the equations to start from.
type Problem struct {
	Pairs [][2]term.Term
	// KeepsOlder makes an equation between two variables eliminate the one with the greater ID, as resolution does.
	// Otherwise it eliminates the left one.
	KeepsOlder bool
}

const (
	equationBytes = int(unsafe.Sizeof(Equation{}))
	solvedBytes   = 2 * int(unsafe.Sizeof(term.Binding{})) // append may double the room
)

// Start returns the problem's set before any rule.
func (p Problem) Start(m *budget.Meter) Set {
	m.Hold(equationBytes * len(p.Pairs))
	set := Set{Size: len(p.Pairs)}
	for _, pair := range slices.Backward(p.Pairs) {
		m.Tick()
		set.Unsolved = &Equation{Left: pair[0], Right: pair[1], Next: set.Unsolved}
	}
	return set
}

// Solve yields the steps from the problem's first set on. Unless the last one
// fails, they leave no equation unsolved, and Solved is a most general unifier.
func (p Problem) Solve(m *budget.Meter, set Set) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		s := solver{Store: term.NewStore(m), keepsOlder: p.KeepsOlder}
		for at := set; at.Unsolved != nil; {
			step := s.step(at)
			if !yield(step) || step.Rule.Fails() {
				return
			}
			at = step.After
		}
	}
}

type solver struct {
	*term.Store
	keepsOlder bool
}

func (s solver) step(before Set) Step {
	s.Meter.Tick()
	e := before.Unsolved
	left, right := s.Walk(e.Left), s.Walk(e.Right)
	rule := s.ruleFor(left, right)
	after := before
	switch rule {
	case Delete:
		after.Unsolved = e.Next
		after.Size--
	case Decompose:
		f, g := left.(*term.Fn), right.(*term.Fn)
		s.Meter.Work(len(f.Args))
		s.Meter.Hold(equationBytes * len(f.Args))
		after.Unsolved = e.Next
		for i, arg := range slices.Backward(f.Args) {
			after.Unsolved = &Equation{Left: arg, Right: g.Args[i], Parent: e, Argument: i, Next: after.Unsolved}
		}
		after.Size += len(f.Args) - 1
	case Swap:
		s.Meter.Hold(equationBytes)
		swapped := *e
		swapped.Left, swapped.Right, swapped.Swapped = e.Right, e.Left, true
		after.Unsolved = &swapped
	case Eliminate:
		s.Meter.Hold(solvedBytes)
		s.Bind(left.(*term.Var), right)
		after.Solved = append(after.Solved, term.Binding{Var: left.(*term.Var), Value: right})
		after.Subst = s.Save()
		after.Unsolved = e.Next
		after.Size--
	case Clash, OccursCheck:
	}
	return Step{Rule: rule, Before: before, After: after}
}

// ruleFor returns the rule for an equation, neither side of which is a bound variable.
func (s solver) ruleFor(left, right term.Term) Rule {
	v, leftIsVar := left.(*term.Var)
	w, rightIsVar := right.(*term.Var)
	switch {
	case s.plainlyIdentical(left, right):
		return Delete
	case rightIsVar && (!leftIsVar || s.keepsOlder && v.ID < w.ID):
		return Swap
	case leftIsVar && s.occurs(v, right):
		return OccursCheck
	case leftIsVar:
		return Eliminate
	case sameSymbol(left, right):
		return Decompose
	}
	return Clash
}

func sameSymbol(a, b term.Term) bool {
	f, _ := a.(*term.Fn)
	g, _ := b.(*term.Fn)
	return f != nil && g != nil && f.SameSymbol(g)
}

// comparedPairs bounds the look for t = t, which would otherwise read a long list
// again for each of its items. To decompose equal terms instead is right too.
const comparedPairs = 200

// plainlyIdentical reports whether a and b are found to be the same term, within that bound.
func (s solver) plainlyIdentical(a, b term.Term) bool {
	pairs := [][2]term.Term{{a, b}}
	seen := map[[2]term.Term]bool{}
	for len(pairs) > 0 {
		s.Meter.Tick()
		last := pairs[len(pairs)-1]
		pairs = pairs[:len(pairs)-1]
		a, b := s.Walk(last[0]), s.Walk(last[1])
		if a == b || seen[[2]term.Term{a, b}] {
			continue
		}
		f, isFn := a.(*term.Fn)
		switch {
		case !isFn && s.sameLeaf(a, b):
		case !sameSymbol(a, b) || len(seen)+len(f.Args) > comparedPairs:
			return false
		default:
			seen[[2]term.Term{a, b}] = true
			for i, arg := range slices.Backward(f.Args) {
				pairs = append(pairs, [2]term.Term{arg, b.(*term.Fn).Args[i]})
			}
		}
	}
	return true
}

// sameLeaf reports whether b is the free variable, the number or the string that a is.
func (s solver) sameLeaf(a, b term.Term) bool {
	if v, ok := a.(*term.Var); ok {
		w, ok := b.(*term.Var)
		return ok && v.ID == w.ID
	}
	return term.Variant(s.Meter, a, b)
}

func (s solver) occurs(v *term.Var, t term.Term) (found bool) {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	term.Map(s.Meter, s.Subst, t, func(w *term.Var) term.Term {
		found = found || w.ID == v.ID
		return w
	})
	return found
}

package trace

// Equations shows a unification: the set of equations after each rule, and two terms as trees.
// Its changes are *EquationSet.
type Equations struct {
	// Sets is in order of steps. The first is there from step 0.
	Sets []*EquationSet
}

// An EquationSet is one line of the derivation.
type EquationSet struct {
	Stamp
	// Rule names the rule that led to it. It is nil for a set that starts a problem.
	Rule Text
	// Heading, if not nil, says what a set that starts a problem is for.
	Heading Text
	// End is Failed for a line that is no set but a failure, and Succeeded for a set in solved form.
	End End
	// Unifier, if not nil, is the substitution that the set before it spells. The line shows that, and has no Look.
	Unifier Text
	// Look returns some of the equations, and counts those before and after them.
	Look func() (equations []Equation, earlier, later int)
	// Trees, if not nil, returns the two terms that the rule worked in, with all replacements so far.
	Trees func() [2]*TermTree
}

// An Equation is one member of a set.
type Equation struct {
	Text Text
	// Solved marks one whose variable has been eliminated, and Selected the one that the next rule takes.
	Solved, Selected bool
}

// A TermTree is a term, or as much of it as is shown.
type TermTree struct {
	Label     Text
	Arguments []*TermTree
	// Replaces, if not nil, is the variable that stood here.
	Replaces Text
	// Marked is set at the place of the equation that the rule took.
	Marked bool
	// Inner is set on a root that is only a part of its term.
	Inner bool
}

func (e *Equations) add(step int, change any) {
	set := change.(*EquationSet)
	set.Step = step
	e.Sets = append(e.Sets, set)
}

package trace

// A Proof shows a search for a sequent proof. Its changes are *Attempt.
//
// An attempt is a whole partial proof, held as a list of applications that it
// shares with the attempts it grew from. So a search may leave one attempt for
// another, in any order, and each step costs only what it adds.
type Proof struct {
	// Attempts is in order of steps. The first is there from step 0.
	Attempts []*Attempt
}

// An Attempt is a partial proof, or a finished one.
type Attempt struct {
	Stamp
	Root *Sequent
	// Last is the latest application of a rule, or nil if there is none yet.
	Last *Application
	// End is Succeeded for a finished proof, and Failed if Focus cannot be proved this way.
	End End
	// Focus, if not nil, is the open sequent that is to be proved next, or that failed.
	Focus *Sequent
	// Checked is set once the proof checker has accepted the finished proof.
	Checked bool
	// Show spells a sequent of this attempt.
	Show func(*Sequent) Judgment
}

// A Sequent is a place in a proof.
type Sequent struct {
	// Below is the application that it is a premise of, or nil at the root.
	Below *Application
	// Of is the engine's own form of it, for Show.
	Of any
}

// An Application is one use of a rule.
type Application struct {
	// Before is the application that was made before it in the same attempt.
	Before     *Application
	Conclusion *Sequent
	Premises   []*Sequent
	Rule       Text
	// Minor marks routine work, which is folded into the bar below it.
	Minor bool
	// Routine marks a rule that only takes a goal apart. It is folded like a minor one, but only
	// where the proof needs the room, and the reader can open it again.
	Routine bool
	// Count is the number of applications up to this one.
	Count int
	// Opens, if not nil, lists what a click on the rule's name shows.
	Opens func() Item
}

// Apply returns the application of a rule after the one before, with a premise for each of the engine's sequents.
func Apply(before *Application, conclusion *Sequent, rule Text, premises ...any) *Application {
	a := &Application{Before: before, Conclusion: conclusion, Rule: rule, Count: 1}
	if before != nil {
		a.Count += before.Count
	}
	for _, p := range premises {
		a.Premises = append(a.Premises, &Sequent{Below: a, Of: p})
	}
	return a
}

// A Judgment is a sequent as it is written: contexts, a turnstile and a goal.
type Judgment struct {
	Contexts []Context
	// Turnstile, if nil, is ⊢.
	Turnstile Text
	Goal      Text
}

// A Context is a set to the left of the turnstile, under a short name.
type Context struct {
	Name Text
	// Added, if not nil, is what the rule below added. It is spelled out, and marked.
	Added Text
	// Extended, if not nil, is the context with Added in it, under the name that it has from here on.
	Extended *Context
	// Members lists what a click on the name shows.
	Members func() Item
}

func (p *Proof) add(step int, change any) {
	a := change.(*Attempt)
	a.Step = step
	p.Attempts = append(p.Attempts, a)
}

package trace

// Transitions shows one computation as a list of goals, beside the tree of all
// the computations. Its changes are *Configuration and *Ending.
type Transitions struct {
	// Program holds the first declarations, and More counts the others.
	Program []Text
	More    int
	// Configurations and Branches are in order of their steps. The first of each is there from step 0.
	Configurations []*Configuration
	Branches       []*Branch
}

// A Configuration is a goal, with the transition that led to it.
type Configuration struct {
	Stamp
	Parent *Configuration
	// Choice, if not nil, distinguishes it from its siblings, and makes it start a branch.
	Choice Text
	// Options is the number of branches that are to grow from it.
	Options int
	Look    func() Transition
	// Con returns the constraint that the goal has established.
	Con func() Text

	// Depth and Branch are set when the configuration is added.
	Depth  int
	Branch *Branch
}

// A Transition is what a configuration shows.
type Transition struct {
	// Rewrite is the move alone. It is nil for a goal that starts a computation.
	Rewrite *Rewrite
	// Waiting names the parts of this goal that can still move, the longest waiting first.
	Waiting []Text
	// From is the parent's goal with the redex marked, and To this one with what the move brought marked.
	From, To Marked
	// Rules names, in one line, the rules that justify the move.
	Rules Text
	// Tower holds the first steps of the move's derivation, from the axiom down, and Below counts the others.
	Tower []Bar
	Below int
	// Refused holds moves from this goal that the consistency check refused, each with its reason.
	Refused []Text
	// Limit, if not nil, is the result of repeating the latest moves for ever, where there are other ways to go on too.
	Limit Text
	// Warning, if not nil, points at a part that is being starved.
	Warning Text
}

// A Rewrite is a redex and what it became, without the goal around them.
type Rewrite struct {
	// Rule names the axiom.
	Rule Text
	// Kept, if not nil, is the side of a disjunction that was chosen because the redex is in it.
	Kept  Text
	Redex Text
	// Sides holds what the redex became: one goal, or the first sides of a disjunction. More counts the other sides.
	Sides []Text
	More  int
	// Link, if not nil, is the context that passes the arguments, with a letter for what the redex became.
	Link Text
}

// A Marked is a text with one stretch that stands out. Any of the three may be nil.
type Marked struct{ Before, Mark, After Text }

// A Bar is one use of a rule whose premise is the conclusion above it.
type Bar struct{ Rule, Conclusion Text }

// A Branch is a stretch of a computation in which there is nothing to choose.
type Branch struct {
	Stamp
	Parent         *Branch
	Configurations []*Configuration
	// Children holds the steps at which branches have grown from it.
	Children []Stamp
	// Ending is nil in one that forks or is cut.
	Ending *Ending
}

// An Ending says that a computation succeeds, fails, or has a limit.
type Ending struct {
	Stamp
	Of *Configuration
	// Result is nil for a failure.
	Result Text
	// Repeats is set for a limit: it is the earlier goal that has come back.
	Repeats *Configuration
}

// NewTransitions returns the picture that has only its first goal.
func NewTransitions(root *Configuration) *Transitions {
	t := &Transitions{}
	t.add(0, root)
	return t
}

func (t *Transitions) add(step int, change any) {
	switch c := change.(type) {
	case *Ending:
		c.Step = step
		c.Of.Branch.Ending = c
	case *Configuration:
		c.Step = step
		if c.Parent != nil {
			c.Depth = c.Parent.Depth + 1
			c.Branch = c.Parent.Branch
		}
		if c.Parent == nil || c.Choice != nil {
			if c.Parent != nil {
				c.Branch.Children = append(c.Branch.Children, Stamp{step})
			}
			c.Branch = &Branch{Stamp: Stamp{step}, Parent: c.Branch}
			t.Branches = append(t.Branches, c.Branch)
		}
		c.Branch.Configurations = append(c.Branch.Configurations, c)
		t.Configurations = append(t.Configurations, c)
	}
}

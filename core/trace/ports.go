package trace

import "sort"

// Ports is a run in Byrd's box model. Each call of a predicate is a box, which control
// enters and leaves through ports. Its changes are *Passage.
type Ports struct {
	// Passages is in order of steps.
	Passages []*Passage
	// Predicates names those that have a box, in order of their first.
	Predicates []string

	steps map[string][]int // of each predicate's passages
}

// A Port is a way into a box or out of it.
type Port string

// The ports, under the names that a tracer prints.
const (
	CallPort      Port = "Call"
	ExitPort      Port = "Exit"
	RedoPort      Port = "Redo"
	FailPort      Port = "Fail"
	ExceptionPort Port = "Exception"
)

// Leaves reports whether control goes out of a box through the port.
func (p Port) Leaves() bool { return p == ExitPort || p == FailPort || p == ExceptionPort }

// An Invocation is the box of one call. Its stamp is that of its Call.
type Invocation struct {
	Stamp
	// Parent is the box around it. With none, Depth is 1.
	Parent *Invocation
	Depth  int
	// Predicate is a name and an arity, as in append/3.
	Predicate string

	entered int   // the step at which control came in, or 0 while it is outside
	left    []int // the steps at which it went out
}

// A Passage is one line of a tracer: control passes a port of a box. One with no Port and no Box is a solution.
type Passage struct {
	Stamp
	Port Port
	Box  *Invocation
	// Text is the box's goal, or the solution.
	Text Text
	// Stacks returns the innermost boxes and the newest choices at this moment, at most so many of each.
	Stacks func(most int) (boxes, choices Stack)

	entered int // for a port that leaves, the step at which control had come in
}

// A Stack holds its top rows, the topmost first, and counts those below them.
type Stack struct {
	Rows  []StackRow
	Below int
}

// A StackRow is a box that control is in, or a choice that backtracking may return to.
type StackRow struct {
	// Box is nil for a choice in the query itself.
	Box  *Invocation
	Goal Text
	// Remark, if not nil, says which clause a box is in, or what a choice has left to try.
	Remark Text
}

func (p *Ports) add(step int, change any) {
	passage := change.(*Passage)
	passage.Step = step
	p.Passages = append(p.Passages, passage)
	box := passage.Box
	if box == nil {
		return
	}
	// A Redo also takes control back into the boxes around its own.
	for b := box; b != nil && b.entered == 0; b = b.Parent {
		b.entered = step
	}
	if passage.Port == CallPort {
		box.Step = step
	}
	if passage.Port.Leaves() {
		passage.entered = box.entered
		box.entered = 0
		box.left = append(box.left, step)
	}
	if p.steps == nil {
		p.steps = map[string][]int{}
	}
	if p.steps[box.Predicate] == nil {
		p.Predicates = append(p.Predicates, box.Predicate)
	}
	p.steps[box.Predicate] = append(p.steps[box.Predicate], step)
}

// At returns the passage of a step. If the step has none, that is one with no Port and no Box.
func (p *Ports) At(step int) Passage {
	there := Until(p.Passages, step)
	if len(there) == 0 || there[len(there)-1].Step != step {
		return Passage{}
	}
	return *there[len(there)-1]
}

// Steps returns the steps, in order, at which control passes a port of a predicate.
func (p *Ports) Steps(predicate string) []int { return p.steps[predicate] }

// Match returns the other end of a stay in a box. After a Call or a Redo that is the step at which control
// next leaves the box, and otherwise the step at which it came in. It is 0 if the trace has no such step yet.
func (p Passage) Match() int {
	if p.Box == nil || p.Port.Leaves() {
		return p.entered
	}
	if i := sort.SearchInts(p.Box.left, p.Step); i < len(p.Box.left) {
		return p.Box.left[i]
	}
	return 0
}

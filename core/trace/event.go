// Package trace defines what a run emits: events, and the pictures that they build.
//
// Event 0 of a run sets the scene and carries an empty [Picture]. Each later
// event is one step and may carry a change to it. Pictures only grow, and every
// part is stamped with its step, so one picture in memory is the picture at
// every step: to show step k is to leave out what came later.
//
// Nothing here is formatted until it is shown. See [Text].
package trace

import "sort"

// An Event is one step of a run.
type Event struct {
	// Rule names the rule that justifies the step, and its page of explanation.
	Rule string
	// Sources are the clauses that it used.
	Sources []Span
	// Round is the iteration, level or branch that it belongs to.
	Round int
	// Final marks the closing statement. No limit holds it back.
	Final bool
	// Says tells the step in one sentence.
	Says func() Text
	// Detail, if not nil, is what the step opens into.
	Detail func() Detail
	// Answer, if not nil, is a new answer to the query.
	Answer Text
	// Figures, if not nil, returns small drawings to stand beside the picture until a later step has others.
	Figures func() []Figure
	// Moves, if not nil, returns what the reader may choose to do from here.
	Moves func() []Move
	// Change, if not nil, is the Picture in event 0, and later a part for it.
	Change any
}

// A Figure is a drawing that does not change, such as a plot.
type Figure struct {
	Title   Text
	Drawing any
}

// A Move is a choice that is made by hand. Making it starts the run again with other inputs.
type Move struct {
	Label Text
	// Inputs holds those that change, and Step is where to go on from: -1 for the last step.
	Inputs map[string]string
	Step   int
	// Refusal, if not nil, says why the move is not allowed.
	Refusal Text
	// Hint, if not nil, says why it is a good one.
	Hint Text
	// Undo marks the move that takes the last one back.
	Undo bool
}

// A Detail is the inside of a step.
type Detail struct {
	Inference *Inference
	Items     []Item
	// Fact, if not empty, is the plain spelling of an entry that the table may hold, for a link to its derivation.
	Fact string
}

// An Inference is drawn as premises over a bar over a conclusion.
type Inference struct {
	Premises   []Premise
	Label      Text
	Conclusion Text
}

// A Premise stands over the bar. If Step is not 0, that step established it.
type Premise struct {
	Text Text
	Step int
}

// An Item is a labelled list of lines.
type Item struct {
	Label Text
	Lines []Text
	// Ask, if not empty, is an atom that the reader may go on to ask about. See [Table.WhyNot].
	Ask string
}

// A Picture is one of the few kinds of drawing that serve all systems.
type Picture interface {
	// add takes in the change that came at a step.
	add(step int, change any)
}

// A Trace is the events of a run so far, with the picture that they built.
type Trace struct {
	Events  []Event
	Picture Picture
	// Answers lists the steps that gave one, Figures those that have some, and Moves likewise.
	Answers, Figures, Moves []int

	roundEnds []int // the last step of each round but the latest
}

// Add appends the run's next event.
func (t *Trace) Add(e Event) {
	step := len(t.Events)
	if step == 0 {
		t.Picture, _ = e.Change.(Picture)
	} else if e.Round != t.Events[step-1].Round {
		t.roundEnds = append(t.roundEnds, step-1)
	}
	if step > 0 && e.Change != nil {
		t.Picture.add(step, e.Change)
	}
	if e.Answer != nil {
		t.Answers = append(t.Answers, step)
	}
	if e.Figures != nil {
		t.Figures = append(t.Figures, step)
	}
	if e.Moves != nil {
		t.Moves = append(t.Moves, step)
	}
	t.Events = append(t.Events, e)
}

// Last returns the last step so far, or -1 before event 0.
func (t *Trace) Last() int { return len(t.Events) - 1 }

// NextRound returns the first step after this one that ends a round, or the last step.
func (t *Trace) NextRound(step int) int {
	if i := sort.SearchInts(t.roundEnds, step+1); i < len(t.roundEnds) {
		return t.roundEnds[i]
	}
	return t.Last()
}

// PreviousRound returns the last step before this one that ends a round, or 0.
func (t *Trace) PreviousRound(step int) int {
	if i := sort.SearchInts(t.roundEnds, step); i > 0 {
		return t.roundEnds[i-1]
	}
	return 0
}

// A Stamp is the step at which a part joined its picture. [Trace.Add] sets it.
type Stamp struct{ Step int }

// At returns the step.
func (s Stamp) At() int { return s.Step }

// Until returns those of the parts, which are in order of their steps, that are there at the given step.
func Until[T interface{ At() int }](parts []T, step int) []T {
	return parts[:sort.Search(len(parts), func(i int) bool { return parts[i].At() > step })]
}

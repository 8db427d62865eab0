package harrop

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// An AnswerSet holds simplified constraints on some variables with distinct names.
// It rejects a new constraint that entails one of those it has: that one covers it.
type AnswerSet struct {
	Program *Program
	Vars    []*term.Var
	// Thorough is set where termination depends on rejecting every covered answer.
	// Otherwise only a few cheap comparisons are made.
	Thorough bool
	All      []*solver.Formula

	byText map[string]int
	open   []int // the positions of those with more than one solution
}

// What an AnswerSet that is not thorough spends on one answer.
const (
	quickComparisons = 24
	quickWork        = 200_000
)

// answerBytes is an answer's place in the map and the two slices, with room for each to grow.
const answerBytes = 16 * budget.PointerBytes

// Covering returns the position of an answer that f entails, or -1.
func (a *AnswerSet) Covering(f *solver.Formula) int {
	position, _ := a.covering(f)
	return position
}

func (a *AnswerSet) covering(f *solver.Formula) (position int, text string) {
	text = solver.Key(f)
	a.Program.Meter.Work(len(text))
	if i, ok := a.byText[text]; ok {
		return i, text
	}
	position = -1
	scan := func(open []int) {
		for _, i := range open {
			if a.Program.Entails(f, a.All[i]) {
				position = i
				return
			}
		}
	}
	defer a.Program.Meter.ReleaseTo(a.Program.Meter.Held())
	if a.Thorough {
		scan(a.open)
	} else {
		a.Program.Meter.Try(quickWork, func() { scan(a.open[:min(len(a.open), quickComparisons)]) })
	}
	return position, text
}

// Add reports whether f is satisfiable and new, and keeps it if so.
func (a *AnswerSet) Add(f *solver.Formula) bool {
	if f == solver.False {
		return false
	}
	position, text := a.covering(f)
	if position >= 0 {
		return false
	}
	a.Program.Meter.Hold(answerBytes + len(text))
	if a.byText == nil {
		a.byText = map[string]int{}
	}
	a.byText[text] = len(a.All)
	if len(solver.Fixed(f)) < len(a.Vars) {
		a.open = append(a.open, len(a.All))
	}
	a.All = append(a.All, f)
	return true
}

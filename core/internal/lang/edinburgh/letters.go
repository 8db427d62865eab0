package edinburgh

import (
	"slices"
	"strconv"

	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Lettered names the variables of a term A, B, … in the order in which they occur, and one that occurs once _.
// Of the options it uses Subst, and Meter, which it needs.
func Lettered(t term.Term, o Options) func(*term.Var) trace.Text {
	w := writer{Options: o}
	return w.numberVariables(t).letter
}

// A numbering gives numbers from 0 to the IDs of variables.
type numbering map[int32]int

// numberVariables numbers the variables that occur more than once in a clause, in the order in which they occur.
func (w *writer) numberVariables(clause term.Term) numbering {
	var order []int32
	counts := map[int32]int{}
	for todo := []term.Term{clause}; len(todo) > 0; {
		w.Meter.Tick()
		t := w.follow(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		if v, ok := t.(*term.Var); ok {
			if counts[v.ID] == 0 {
				order = append(order, v.ID)
			}
			counts[v.ID]++
		} else if !term.Ground(t) {
			for _, arg := range slices.Backward(arguments(t)) {
				todo = append(todo, arg)
			}
		}
	}
	numbers := numbering{}
	for _, id := range order {
		if counts[id] > 1 {
			numbers[id] = len(numbers)
		}
	}
	return numbers
}

func (numbers numbering) letter(v *term.Var) trace.Text {
	if n, ok := numbers[v.ID]; ok {
		return trace.Of(trace.Variable, NumberedName(int64(n)))
	}
	return trace.Of(trace.Variable, "_")
}

// NumberedName returns the name of '$VAR'(n): A to Z, then A1 to Z1, and so on.
func NumberedName(n int64) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	switch {
	case n < 0:
		return "S_" + strconv.FormatInt(n, 10)[1:]
	case n < 26:
		return letters[n : n+1]
	}
	return letters[n%26:n%26+1] + strconv.FormatInt(n/26, 10)
}

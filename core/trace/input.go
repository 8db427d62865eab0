package trace

import "strings"

// An Input is a setting of a view.
type Input struct {
	Name, Label string
	Kind        InputKind
	// Hint is shown in an empty field. For a menu it lists the values, with | between them,
	// so that inputs can still be compared with ==.
	Hint string
}

// An InputKind says how an input is given.
type InputKind string

// The kinds of input. A switch is on when its value is not empty.
const (
	Switch      InputKind = "switch"
	Field       InputKind = "field"
	ProgramText InputKind = "program"
	Menu        InputKind = "menu"
)

// Options returns the values that a menu offers, the default first.
func (in Input) Options() []string { return strings.Split(in.Hint, "|") }

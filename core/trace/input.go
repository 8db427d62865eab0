package trace

// An Input is a setting of a view.
type Input struct {
	Name, Label string
	Kind        InputKind
	// Hint is shown in an empty field.
	Hint string
}

// An InputKind says how an input is given.
type InputKind string

// The kinds of input. A switch is on when its value is not empty.
const (
	Switch      InputKind = "switch"
	Field       InputKind = "field"
	ProgramText InputKind = "program"
)

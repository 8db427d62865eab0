package builtin

// A Refusal ends a run that calls something that SWI-Prolog has and fixlab does not. catch/3 cannot catch it,
// or a program would take the refusal for a failure, and go on to answers that Prolog does not give.
type Refusal struct {
	Name    string
	Arity   int
	Why     Reason
	Library string // if Why is MissingLibrary
}

// A Reason says why a predicate is refused. It is also its heading in names.txt.
type Reason string

// The reasons.
const (
	Files          Reason = "files"
	Input          Reason = "input"
	Shell          Reason = "shell"
	Clock          Reason = "clock"
	Threads        Reason = "threads"
	Coroutines     Reason = "coroutines"
	Assignment     Reason = "assignment" // it changes a term in place
	MissingLibrary Reason = "library"
	Unsupported    Reason = "unsupported"

	// These two refuse a call of the program's own tabled predicate.
	TableOption     Reason = "table option"
	IncompleteTable Reason = "incomplete table"
)

// Halt ends a run that calls halt/0 or halt/1.
type Halt struct{}

// refusal returns the refusal of a name that nothing defines, if it has one in this run.
func (e *Env) refusal(id Indicator) (Refusal, bool) {
	if r, found := e.catalogue.refusals[id]; found {
		return r, true
	}
	r, found := e.catalogue.ifImported[id]
	return r, found && e.hasImported(r.Library)
}

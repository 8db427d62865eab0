package engine

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

// Manual is the input that lets the reader make a proof's choices.
var Manual = trace.Input{Name: "hand", Label: "Build it by hand", Kind: trace.Switch}

// Undo is the label of the move that takes the last one back.
var Undo = trace.Say("↶ Undo")

// IsManual reports whether the job has that input on. A run by hand ends in [Replay.Await] or [Replay.Done].
func IsManual(job *Job) bool { return job.Inputs[Manual.Name] != "" }

// A Replay replays the input "choices": the position of the option taken at each step, with dots between.
type Replay struct {
	all, made []string
	traced    bool
}

// An Option is one thing that the reader may try.
type Option[State any] struct {
	Label trace.Text
	// Refusal says why it is not allowed. If that is nil, it leads to Next.
	Refusal trace.Text
	Next    State
}

// What a hint function returns in place of a position.
const (
	DeadEnd = -1 // no option leads to a proof
	NoHint  = -2 // a short search could not tell
)

// NewReplay starts on the job's choices.
func NewReplay(job *Job) *Replay {
	return &Replay{all: strings.FieldsFunc(job.Inputs["choices"], func(r rune) bool { return r == '.' }), traced: job.Traced}
}

// Offer gives an event its moves, and returns the state that the reader chose
// there, if they have. Only the step that awaits a choice gets a hint, and none does if hint is nil.
func Offer[State any](r *Replay, e *trace.Event, options []Option[State], hint func() int) (next State, chosen bool) {
	made := slices.Clip(r.made)
	if len(made) < len(r.all) {
		i, err := strconv.Atoi(r.all[len(made)])
		chosen = err == nil && i >= 0 && i < len(options) && options[i].Refusal == nil
		if chosen {
			next, r.made = options[i].Next, r.all[:len(made)+1]
		}
	}
	best := DeadEnd
	if !chosen && len(options) > 0 && r.traced && hint != nil {
		best = hint()
	}
	to := func(choices []string) map[string]string {
		return map[string]string{"choices": strings.Join(choices, ".")}
	}
	e.Moves = func() (moves []trace.Move) {
		if len(made) > 0 {
			moves = append(moves, trace.Move{Label: Undo, Inputs: to(made[:len(made)-1]), Step: -1, Undo: true})
		}
		for i, o := range options {
			moves = append(moves, trace.Move{Label: o.Label, Refusal: o.Refusal, Inputs: to(append(made, strconv.Itoa(i))), Step: -1})
		}
		if chosen || len(options) == 0 || hint == nil {
			return moves
		}
		first := len(moves) - len(options)
		switch {
		case best >= 0:
			moves[first+best].Hint = trace.Say("Try @. A proof goes on from there.", options[best].Label)
		case best == NoHint:
			moves[first].Hint = trace.Say("A short search found no proof from here, though there may be a long one.")
		case len(made) > 0:
			moves[0].Hint = trace.Say("No proof goes on from here. Undo, and choose otherwise.")
		default:
			moves[0].Hint = trace.Say("The goal has no proof. Try the moves to see why.")
		}
		return moves
	}
	return next, chosen
}

// Await ends a run that waits for the reader's next move. A dead end is such a place too, and never a "no".
func (*Replay) Await() { budget.Stop(budget.Choice) }

// Done ends a run whose proof is finished. It found one answer, and did not look for others.
func (*Replay) Done() { budget.Stop(budget.Answers) }

package engine

import (
	"fixlab/core/trace"
)

// Verdicts is a theorem that is not an equality of two sets. Check tries it on what one depth gave.
type Verdicts[Depth any] struct {
	Claim *trace.Claim
	Check func(Depth) Verdict // nil for a definition
	// With holds further theorems, which are checked in the same step.
	With []Verdicts[Depth]
}

// A Reach says whether a greater depth could give more.
type Reach uint8

// The reaches.
const (
	GoesOn Reach = iota
	Final
	TooLarge // this depth could not be computed
)

// CompareAt is [Compare] for theorems that all look at the same results. at computes those, and may emit steps.
func CompareAt[Depth any](job *Job, emit Emit, boxes []*trace.Box, theorems []Verdicts[Depth], at func(n int) (Depth, Reach)) {
	var claims []*trace.Claim
	for _, t := range theorems {
		for _, one := range t.all() {
			claims = append(claims, one.Claim)
		}
	}
	board := NewBoard(job, emit, boxes, claims)
	n := 0
	for reach := GoesOn; reach == GoesOn && n < job.Depth && board.Count(trace.Differs) == 0; {
		n++
		var results Depth
		results, reach = at(n)
		for _, t := range theorems {
			board.Together(func() { t.record(board, n, results, reach) })
		}
	}
	board.Conclude(n)
}

func (t Verdicts[Depth]) all() []Verdicts[Depth] { return append([]Verdicts[Depth]{t}, t.With...) }

func (t Verdicts[Depth]) record(board *Board, n int, results Depth, reach Reach) {
	for _, one := range t.all() {
		switch {
		case one.Claim.Definition:
		case reach == TooLarge:
			board.TooLarge(one.Claim, n, trace.Say("a side"))
		default:
			board.Record(one.Claim, n, one.Check(results), reach == Final)
		}
	}
}

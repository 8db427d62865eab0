package engine

import (
	"fixlab/core/trace"
)

// Verdicts is a theorem that is not an equality of two sets. Check tries it on what one depth gave.
type Verdicts[Depth any] struct {
	Claim *trace.Claim
	Check func(Depth) Verdict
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
		claims = append(claims, t.Claim)
	}
	board := NewBoard(job, emit, boxes, claims)
	n := 0
	for reach := GoesOn; reach == GoesOn && n < job.Depth && board.Count(trace.Differs) == 0; {
		n++
		var results Depth
		results, reach = at(n)
		for _, t := range theorems {
			if reach == TooLarge {
				board.TooLarge(t.Claim, n, trace.Say("a side"))
			} else {
				board.Record(t.Claim, n, t.Check(results), reach == Final)
			}
		}
	}
	board.Conclude(n)
}

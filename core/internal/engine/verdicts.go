package engine

import (
	"fixlab/core/trace"
)

// Verdicts is a theorem that is not an equality of two sets. Check tries it on what one depth gave.
type Verdicts[Depth any] struct {
	Claim *trace.Claim
	Check func(Depth) (holds bool, evidence []trace.Item)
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
	diagram := &trace.Diagram{Boxes: boxes}
	for _, t := range theorems {
		diagram.Claims = append(diagram.Claims, t.Claim)
	}
	open(emit, diagram)
	standings, n := map[trace.Standing]int{}, 0
	for reach := GoesOn; reach == GoesOn && n < job.Depth && standings[trace.Differs] == 0; {
		n++
		var results Depth
		if results, reach = at(n); reach == TooLarge {
			emit(trace.Event{Rule: "compare", Round: n, Says: Saying("Depth @ is too large to compare, so the checks end here.", n)})
			break
		}
		for _, t := range theorems {
			holds, evidence := t.Check(results)
			check := &trace.Check{Claim: t.Claim, Standing: trace.HoldsUpTo, Depth: n}
			says := Saying("@ holds up to depth @.", t.Claim.Name, n)
			if !holds {
				check.Standing, says = trace.Differs, Saying("@ fails at depth @. That is a bug in fixlab.", t.Claim.Name, n)
			} else if reach == Final {
				check.Standing, says = trace.Holds, Saying("@ holds: no greater depth gives more.", t.Claim.Name)
			}
			standings[check.Standing]++
			emit(trace.Event{Rule: "compare", Round: n, Change: check, Says: says, Detail: func() trace.Detail { return trace.Detail{Items: evidence} }})
		}
	}
	Conclude(emit, n, len(theorems), standings[trace.Holds], standings[trace.Differs])
}

func open(emit Emit, diagram *trace.Diagram) {
	emit(trace.Event{Rule: "compare", Change: diagram,
		Says: Saying("Each edge is a theorem. Its two sides are computed apart, one depth at a time, and compared.")})
}

package engine

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// CheckWork is the most work for one side of one theorem at one depth. Models
// grow at very different rates, and one that explodes must not hold up the rest.
const CheckWork = 1_000_000

// shownMembers is how many members of a side a step opens into.
const shownMembers = 12

// A Theorem says that two models, computed independently, are the same set.
type Theorem struct {
	Claim *trace.Claim
	Names [2]trace.Text
	Sides [2]Model
}

// A Model adds its members at depth n to a side.
type Model func(n int, side *Side)

// A Side is a set of terms up to renaming.
type Side struct {
	// Open is set if a greater depth could change the set.
	Open bool

	meter   *budget.Meter
	members term.Set
	texts   []trace.Text
}

// Add adds a member. text is called at once, or never.
func (s *Side) Add(member term.Term, text func() trace.Text) {
	if _, added := s.members.Add(s.meter, member); added {
		s.texts = append(s.texts, text())
	}
}

// missingFrom returns the members that the other side lacks.
func (s *Side) missingFrom(other *Side) (missing []trace.Text) {
	for i, member := range s.members.Terms {
		if other.members.Find(s.meter, member) < 0 {
			missing = append(missing, s.texts[i])
		}
	}
	return missing
}

// Compare checks the theorems at depth 1, 2, … up to the job's. A theorem leaves
// the round once it holds outright, differs, or grows too large. Unless all are
// settled in the end, the run stops at the depth limit. after, if not nil, is
// called at the end of each depth.
func Compare(job *Job, emit Emit, boxes []*trace.Box, theorems []Theorem, after func(n int)) {
	diagram := &trace.Diagram{Boxes: boxes}
	for _, t := range theorems {
		diagram.Claims = append(diagram.Claims, t.Claim)
	}
	open(emit, diagram)
	standings := map[trace.Standing]int{}
	n := 0
	for left := theorems; len(left) > 0 && n < job.Depth; {
		n++
		var next []Theorem
		for _, t := range left {
			e, check := t.check(job.Meter, n)
			emit(e)
			if standings[check.Standing]++; check.Standing == trace.HoldsUpTo && check.Depth == n {
				next = append(next, t)
			}
		}
		if left = next; after != nil {
			after(n)
		}
	}
	Conclude(emit, n, len(theorems), standings[trace.Holds], standings[trace.Differs])
}

// Conclude ends a comparison of so many theorems, of which some hold outright and some differ.
func Conclude(emit Emit, round, all, hold, differ int) {
	e := trace.Event{Rule: "compare", Round: round, Final: true}
	switch {
	case differ > 0:
		e.Says = Saying("The two sides differ in @. That is a bug in fixlab: please report this program.", Count(differ, "theorem"))
	case hold == all:
		e.Says = Saying("Every model is complete, and every theorem holds on this program.")
	default:
		e.Says = Saying("Nothing differs. Checked outright: @ of @. The rest hold as deep as they were checked.", hold, all)
	}
	if emit(e); hold+differ < all {
		budget.Stop(budget.Depth)
	}
}

func (t Theorem) check(m *budget.Meter, n int) (trace.Event, *trace.Check) {
	check := &trace.Check{Claim: t.Claim, Standing: trace.HoldsUpTo, Depth: n}
	e := trace.Event{Rule: "compare", Round: n, Change: check}
	sides, held := [2]*Side{{meter: m}, {meter: m}}, m.Held()
	defer m.ReleaseTo(held)
	for i, side := range sides {
		if !m.Try(CheckWork, func() { t.Sides[i](n, side) }) {
			check.Depth--
			e.Says = Saying("@: at depth @, @ is too large to compare, so the check ends at depth @.", t.Claim.Name, n, t.Names[i], n-1)
			return e, check
		}
	}
	var detail trace.Detail
	for i, side := range sides {
		if missing := side.missingFrom(sides[1-i]); len(missing) > 0 {
			check.Standing = trace.Differs
			detail.Items = append(detail.Items, Members(trace.Say("Only in @", t.Names[i]), missing))
		}
	}
	members := Count(len(sides[0].texts), "member")
	switch {
	case check.Standing == trace.Differs:
		e.Says = Saying("@ fails at depth @: @ and @ differ. That is a bug in fixlab.", t.Claim.Name, n, t.Names[0], t.Names[1])
	case sides[0].Open || sides[1].Open:
		e.Says = Saying("@ holds up to depth @: @ and @ agree so far, with @ each.", t.Claim.Name, n, t.Names[0], t.Names[1], members)
	default:
		check.Standing = trace.Holds
		e.Says = Saying("@ holds: @ and @ are complete and equal, with @ each.", t.Claim.Name, t.Names[0], t.Names[1], members)
	}
	for i, side := range sides {
		detail.Items = append(detail.Items, Members(t.Names[i], side.texts))
	}
	e.Detail = func() trace.Detail { return detail }
	return e, check
}

// Members lists the first members of a set under a label, and counts the others.
func Members(label trace.Text, texts []trace.Text) trace.Item {
	item := trace.Item{Label: label, Lines: append([]trace.Text(nil), texts[:min(len(texts), shownMembers)]...)}
	switch {
	case len(texts) == 0:
		item.Lines = []trace.Text{trace.Of(trace.Symbol, "∅")}
	case len(texts) > shownMembers:
		item.Lines = append(item.Lines, trace.Say("and @ more", len(texts)-shownMembers))
	}
	return item
}

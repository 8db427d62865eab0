package core

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
)

// numbering matches one item of an attempt: p = 1, p/2: 1 or p 1.
var numbering = regexp.MustCompile(`^[\s,;.]*('[^']*'|[\pL\pN_]+)(/\d+)?(?:\s*[=:]\s*|\s+)(\d{1,6})\b`)

// JudgeStrata says whether some numbers for the predicates are a stratification, the least or any other.
// The program must have been loaded with the view graph.
func (p *Program) JudgeStrata(ctx context.Context, attempt string) Feedback {
	if len(attempt) > attemptBytes {
		return tooLong()
	}
	var graph *trace.Graph
	r := p.Observe(ctx, Observer{Step: func(_ int, e trace.Event) {
		if g, ok := e.Change.(*trace.Graph); ok {
			graph = g
		}
	}})
	if graph == nil || r.Status == trace.Limited {
		return unfinished(r)
	}
	var names []string
	for _, v := range graph.Vertices {
		names = append(names, v.Label.Spell(trace.Plain))
	}
	if saysNone(attempt) {
		if r.Cycle != nil {
			return Feedback{Right: true}
		}
		return wrong("There is a stratification: no cycle of the graph goes through a negation.")
	}
	strata, f := readStrata(names, attempt)
	if strata == nil {
		return f
	}
	for _, d := range graph.Dependencies {
		if d.Negative && strata[d.From] >= strata[d.To] {
			return wrong("`%s` depends on `%s` through a negation, so it needs a higher number.", names[d.To], names[d.From])
		}
		if strata[d.From] > strata[d.To] {
			return wrong("`%s` depends on `%s`, so it cannot have a lower number.", names[d.To], names[d.From])
		}
	}
	return Feedback{Right: true}
}

// readStrata returns the number that an attempt gives to each name, or nil and what is wrong with it.
func readStrata(names []string, attempt string) ([]int, Feedback) {
	strata := slices.Repeat([]int{-1}, len(names))
	// A name without its arity stands for the first predicate that has it.
	places := map[string]int{}
	for i, name := range slices.Backward(names) {
		places[name] = i
		places[name[:strings.LastIndex(name, "/")]] = i
	}
	attempt = strings.TrimRight(attempt, " \t\n,;.")
	for attempt != "" {
		m := numbering.FindStringSubmatch(attempt)
		if m == nil {
			return nil, wrong("Write a number for each predicate, as in `p = 1, q = 2`, or `none` if there is no stratification.")
		}
		attempt = attempt[len(m[0]):]
		i, known := places[m[1]+m[2]]
		switch {
		case !known:
			return nil, wrong("The program has no predicate `%s`.", m[1]+m[2])
		case strata[i] >= 0:
			return nil, wrong("`%s` has two numbers.", names[i])
		}
		strata[i], _ = strconv.Atoi(m[3])
	}
	if i := slices.Index(strata, -1); i >= 0 {
		return nil, wrong("`%s` has no number yet.", names[i])
	}
	return strata, Feedback{}
}

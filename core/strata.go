package core

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/exercise"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/systems/db"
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
	p = p.asReleased(ctx)
	// The run says whether the program is free of errors and within its limits. A cycle is an error, but one that can be judged.
	r := p.Evaluate(ctx)
	ended := r.Status == trace.Complete || r.Status == trace.Faulty && r.Cycle != nil
	if !ended || p.language() != check.DB {
		return unfinished(r)
	}
	var graph *db.Graph
	_, built := p.compare(ctx, func(j exercise.Judge) (*exercise.Difference, error) {
		graph = db.NewGraph(j.Meter, p.checked, p.own.(*sorts.Table))
		return nil, nil
	})
	if graph == nil {
		return built
	}
	var names []string
	for _, predicate := range graph.Predicates {
		names = append(names, predicate.String())
	}
	if saysNone(attempt) {
		if graph.Cycle != nil {
			return Feedback{Right: true}
		}
		return wrong("There is a stratification: no cycle of the graph goes through a negation.")
	}
	strata, f := readStrata(names, attempt)
	if strata == nil {
		return f
	}
	for _, e := range graph.Edges {
		from, to := e.From.Index, e.To.Index
		if e.Negations > 0 && strata[from] >= strata[to] {
			return wrong("`%s` depends on `%s` through a negation, so it needs a higher number.", names[to], names[from])
		}
		if strata[from] > strata[to] {
			return wrong("`%s` depends on `%s`, so it cannot have a lower number.", names[to], names[from])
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

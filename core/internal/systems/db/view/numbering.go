package view

import (
	"fmt"
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db"
	"fixlab/core/trace"
)

var strataInput = trace.Input{Name: "strata", Label: "Your own strata", Kind: trace.Field, Hint: "p = 1, q = 3; the others go as low as they can"}

// spareStrata is how high a stratum may be in a program with fewer predicates. Def. 3 allows one for each.
const spareStrata = 100

// adoptStrata gives the graph the reader's stratification, if there is one.
// If what they typed is none, it ends the run with the reason, and reports false.
func adoptStrata(job *engine.Job, emit engine.Emit, g *db.Graph) bool {
	text := job.Inputs[strataInput.Name]
	if g.Cycle != nil || text == "" {
		return true
	}
	given, err := readStrata(g, text)
	if err != nil {
		job.Findings = nil
		job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: err.Span, Input: strataInput.Name, Message: "In your strata: " + err.Problem}
		return false
	}
	if len(given) == 0 {
		return true
	}
	strata := g.Complete(given)
	broken := g.Broken(strata)
	if broken == nil {
		g.Adopt(strata)
		return true
	}
	job.Findings = nil
	typed := slices.ContainsFunc(given, func(item db.Numbered) bool { return item.Predicate == broken.From })
	job.Fault = &trace.Diagnostic{Severity: trace.Error, Span: broken.Source(), Message: brokenMessage(broken, strata, typed)}
	picture := graphPicture(g)
	picture.Cycle = &trace.Cycle{Dependencies: picture.Dependencies[broken.Number : broken.Number+1]}
	emit(trace.Event{Rule: "db-graph", Change: picture, Says: engine.Saying("First, your strata are checked along each edge.")})
	emit(trace.Event{Rule: "db-strata", Round: strataStage, Final: true, Sources: []trace.Span{broken.Source()}, Change: picture.Cycle,
		Says: func() trace.Text { return brokenSentence(broken, strata) }})
	return false
}

// readStrata reads the input, and checks that its numbers are in range.
func readStrata(g *db.Graph, text string) ([]db.Numbered, *db.NumberingError) {
	given, err := g.ReadNumbering(text)
	if err != nil && err.Problem == "" {
		err.Problem = "Write a predicate and its number, as in `p = 1, q/2 = 2`."
	}
	highest := max(spareStrata, len(g.Predicates), g.Strata)
	for _, item := range given {
		if item.Stratum < 1 || item.Stratum > highest {
			return nil, &db.NumberingError{Span: item.Span, Problem: fmt.Sprintf("A stratum is a number from 1 to %d.", highest)}
		}
	}
	return given, err
}

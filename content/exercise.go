package content

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"

	"fixlab/core"
)

// The kinds of exercise.
const (
	Iterate = "iterate" // predict what an iteration adds
	Answer  = "answer"  // give the answer constraint
	Strata  = "strata"  // assign the strata
	Proof   = "proof"   // build the proof by hand
	Program = "program" // write a program with the same answers as the solution
)

// An Exercise is a task about the program of its Stepper.
type Exercise struct {
	Stepper `yaml:",inline"`
	// ID names it within its lesson. Progress is saved under it.
	ID   string
	Kind string
	// Task, Hints and After are markdown in the file, and HTML here. After is shown once it is solved.
	Task  string
	Hints []string
	After string
	// Iteration is the one to predict.
	Iteration int
	// Queries holds those that a program is tried on.
	Queries []string
	// Solution is a right attempt. A proof needs none: the search finds one.
	Solution string
	// Wrong holds attempts that must be refused, for [Library.Check].
	Wrong []string

	incomplete bool
}

var validID = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

// complete checks that an exercise has what its kind needs, and fills in the rest.
func (e *Exercise) complete(r *reader) {
	need := func(has bool, what string) {
		if !has {
			e.incomplete = true
			r.fail(e.line, "this exercise needs %s", what)
		}
	}
	need(validID.MatchString(e.ID), "an `id` of letters, digits and hyphens")
	need(!slices.ContainsFunc(r.Exercises(), func(other *Exercise) bool { return other.ID == e.ID }), "an `id` of its own")
	need(slices.Contains([]string{Iterate, Answer, Strata, Proof, Program}, e.Kind), "a `kind`: iterate, answer, strata, proof or program")
	need(e.System != prologSystem || e.Kind != Iterate && e.Kind != Strata, "a `kind` that Prolog has: answer, proof or program")
	need(e.Task != "", "a `task`")
	need(e.Solution != "" || e.Kind == Proof, "a `solution`")
	need(e.Iteration > 0 || e.Kind != Iterate, "an `iteration`, from 1")
	need(e.Query != "" || e.Kind != Answer && e.Kind != Proof, "a `query`")
	need(len(e.Queries) > 0 || e.Kind != Program, "`queries` to try the program on")
	need(e.Beside == nil, "to do without `beside`, which is for steppers")
	e.Task, e.After = toHTML(e.Task), toHTML(e.After)
	for i, hint := range e.Hints {
		e.Hints[i] = toHTML(hint)
	}
	switch e.Kind {
	case Iterate:
		e.View = cmp.Or(e.View, "fixpoint")
	case Strata:
		e.System, e.View = "db", "graph"
	case Proof:
		inputs := map[string]string{"hand": "on"}
		maps.Copy(inputs, e.Inputs)
		e.Inputs = inputs
	}
}

// Judge judges an attempt by its meaning. For a proof, the attempt is the choices that were made by hand.
func (e *Exercise) Judge(ctx context.Context, limits core.Limits, attempt string) core.Feedback {
	request := e.Request(limits)
	switch e.Kind {
	case Iterate:
		return core.LoadContext(ctx, request).JudgeIterate(ctx, e.Iteration, attempt)
	case Answer:
		return core.LoadContext(ctx, request).Matching(e.Match).JudgeAnswers(ctx, attempt)
	case Strata:
		return core.LoadContext(ctx, request).JudgeStrata(ctx, attempt)
	case Proof:
		request.Inputs = maps.Clone(request.Inputs)
		request.Inputs["choices"] = attempt
		return judgeProof(core.LoadContext(ctx, request).Observe(ctx, core.Observer{}))
	}
	request.Program = e.Program + "\n" + e.Solution
	for _, request.Query = range e.Queries {
		if f := core.LoadContext(ctx, request).Matching(e.Match).JudgeProgram(ctx, e.Program+"\n"+attempt); !f.Right {
			return f
		}
	}
	return core.Feedback{Right: true}
}

func judgeProof(r core.Result) core.Feedback {
	switch {
	case len(r.Answers) > 0:
		return core.Feedback{Right: true}
	case r.Limit != "" && r.Limit != "choice":
		return core.Feedback{Message: "The run stopped at the " + r.Limit + " limit, so this cannot be judged."}
	}
	return core.Feedback{Message: "The proof is not finished."}
}

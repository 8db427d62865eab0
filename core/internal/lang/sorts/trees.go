package sorts

import (
	"cmp"
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
)

// CheckValues is the check of the systems without constraints, where all terms are trees.
// They refuse a value outside a declared sort too, but cannot keep a variable to one.
func CheckValues(p *check.Program, report *syntax.Report) any {
	warnOfSums(p, report)
	if len(p.Types) == 0 {
		return nil
	}
	table := Check(p, report).(*Table)
	for _, clause := range p.Clauses {
		if !report.Failed() && p.Form(clause.Head()) == check.Atom {
			warnOfFreeArguments(p, table, clause, report)
		}
	}
	return nil
}

// warnOfFreeArguments warns of a variable in a declared place of the head that the body does not mention.
func warnOfFreeArguments(p *check.Program, table *Table, clause *syntax.Node, report *syntax.Report) {
	inBody := map[string]bool{}
	if clause != clause.Head() {
		for n := range clause.Args[1].All() {
			if n.Kind == syntax.Variable && n.Name != "_" {
				inBody[n.Name] = true
			}
		}
	}
	for _, arg := range clause.Head().Args {
		if arg.Kind != syntax.Variable || inBody[arg.Name] {
			continue
		}
		if v := table.Variable(arg); v.class.find().declared != nil && v.Sort != solver.Term {
			report.Warnf(arg.Span, "In %s `%s` ranges over all terms.", p.System, syntax.Brief(arg.Name)).
				Advise("The hh and db systems keep it to its declared sort.")
		}
	}
}

// warnOfSums warns of a sum that meets a number, in the systems where it is a tree and so equals none.
func warnOfSums(p *check.Program, report *syntax.Report) {
	if !p.HasSum {
		return
	}
	in := newInference(solver.New(p.Meter), p, &syntax.Report{})
	in.trees = true
	held := p.Meter.Held()
	defer p.Meter.ReleaseTo(held)
	in.checked(in.read)
	var shapes []*shape
	uses := map[*shape][]use{}
	for _, u := range in.uses {
		s := u.shape.find()
		if uses[s] == nil {
			shapes = append(shapes, s)
		}
		uses[s] = append(uses[s], u)
	}
	numeric := numericSums(in.uses)
	advice := "The hh and db systems evaluate it: choose one, or write `is`."
	if p.System == check.Linear {
		advice = "Count with terms such as `s(N)` instead."
	}
	for _, s := range shapes {
		p.Meter.Work(len(uses[s]))
		if sum, number := clashingSum(uses[s], numeric); sum != nil && !report.FullOfWarnings() {
			report.Warnf(sum.Span, "In %s `%s` is a tree, so it never equals a number such as %s.",
				p.System, check.Excerpt(sum), check.Excerpt(number)).Advise("%s", advice)
		}
	}
}

// numericSums returns the operations that have only numbers and variables below them. In uses, parents come first.
func numericSums(uses []use) map[*syntax.Node]bool {
	numeric := map[*syntax.Node]bool{}
	for _, u := range slices.Backward(uses) {
		symbolic := func(arg *syntax.Node) bool {
			return arg.Kind != syntax.Variable && arg.Kind != syntax.Number && !numeric[arg]
		}
		if check.IsArithmetic(u.node) && !slices.ContainsFunc(u.node.Args, symbolic) {
			numeric[u.node] = true
		}
	}
	return numeric
}

// clashingSum looks among the terms of one shape for a sum and a number that were likely
// meant to be equal. It passes over sums that clauses take apart, as a program for derivatives does.
func clashingSum(uses []use, numeric map[*syntax.Node]bool) (sum, number *syntax.Node) {
	var inHead, inGoal struct{ sum, number *syntax.Node }
	headNumbers := map[string]bool{}
	for _, u := range uses {
		side := &inGoal
		if u.head {
			side = &inHead
		}
		switch n := u.node; {
		case n.Kind == syntax.Number && u.head:
			headNumbers[n.Value.RatString()] = true
			side.number = cmp.Or(side.number, n)
		case u.class == nil && n.Is("-", 2) && n.Args[0].Kind == syntax.Number && n.Args[1].Kind == syntax.Number:
			return nil, nil // 1-2 inside a list or a tree is a pair
		case numeric[n]:
			side.sum = cmp.Or(side.sum, n)
		case check.IsArithmetic(n):
			return nil, nil // symbols stand in sums here, so sums are data
		}
	}
	for _, u := range uses {
		if !u.head && u.node.Kind == syntax.Number && !headNumbers[u.node.Value.RatString()] {
			inGoal.number = cmp.Or(inGoal.number, u.node)
		}
	}
	switch {
	case inHead.sum == nil && cmp.Or(inHead.number, inGoal.number) != nil:
		return inGoal.sum, cmp.Or(inHead.number, inGoal.number)
	case inGoal.sum == nil && inGoal.number != nil:
		return inHead.sum, inGoal.number
	}
	return nil, nil
}

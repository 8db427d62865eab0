package sorts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
)

// A realPlace is a shape that has the sort real by the clauses alone.
type realPlace struct {
	shape *shape
	// predicate is where it stands, as its argument or inside that.
	predicate syntax.Predicate
	argument  int
	inside    bool
}

// realPlaces returns the undeclared places, and the positions inside them, that are real so far.
func (in *inference) realPlaces() (reals []realPlace) {
	seen := map[*shape]bool{}
	var todo []realPlace
	for _, p := range in.predicates {
		for i, c := range in.places[p] {
			c = c.find()
			if c.declared == nil {
				todo = append(todo, realPlace{shape: c.shape, predicate: p, argument: i})
			} else if c.declared.sort != solver.Term {
				seen[c.shape.find()] = true
			}
		}
	}
	for i := 0; i < len(todo); i++ {
		in.meter.Tick()
		place, s := todo[i], todo[i].shape.find()
		if seen[s] {
			continue
		}
		seen[s] = true
		if s.isReal() {
			reals = append(reals, place)
		}
		for _, b := range s.args {
			for _, arg := range b.args {
				todo = append(todo, realPlace{shape: arg, predicate: place.predicate, argument: place.argument, inside: true})
			}
		}
	}
	return reals
}

// warnOfWidening warns where the query has turned a real place into one of all terms.
// So does a symbol of the query that meets a universal variable which is compared with numbers.
func (in *inference) warnOfWidening(reals []realPlace) {
	const effect = "That changes what `forall` and `not` say of them."
	query, told := in.program.Query, map[*shape]bool{}
	for _, place := range reals {
		s := place.shape.find()
		if !s.tree || told[s] {
			continue
		}
		told[s] = true
		where := fmt.Sprintf("argument %d of %s", place.argument+1, syntax.Brief(place.predicate.String()))
		fix := fmt.Sprintf("To choose, declare its type as `real` or `term`, as in `:- type(%s).`", in.typeOf(place))
		if place.inside {
			where, fix = "a place inside "+where, "To keep them numbers, leave it out, or pass them through a predicate whose type is declared."
		}
		cause, at := "a value that is no number", query.Span
		if s.example != nil {
			cause = "`" + check.Excerpt(s.example) + "`"
		}
		if inQuery(query, s.example) {
			at = s.example.Span
		}
		in.report.Warnf(at, "The query brings %s to %s, where the program has only numbers. So the variables there now range over all terms. %s %s",
			cause, where, effect, fix)
	}
	for _, v := range in.universal {
		c := v.class.find()
		if s := c.shape.find(); c.declared == nil && s.number && !told[s] && inQuery(query, s.example) {
			told[s] = true
			in.report.Warnf(s.example.Span, "Because of `%s`, `forall` lets `%s` range over all terms, and not only over numbers. "+
				"To choose, pass it to a predicate whose type is declared, as in `:- type(p(real)).`", check.Excerpt(s.example), syntax.Brief(v.Name))
		}
	}
}

// inQuery reports whether n, which may be nil, is a part of the query.
func inQuery(query, n *syntax.Node) bool {
	if n == nil || n.Span.InQuery != query.Span.InQuery {
		return false
	}
	starts := cmp.Or(n.Span.Line-query.Span.Line, n.Span.Column-query.Span.Column)
	ends := cmp.Or(n.Span.EndLine-query.Span.EndLine, n.Span.EndColumn-query.Span.EndColumn)
	return starts >= 0 && ends <= 0
}

// typeOf spells the type that would keep a place real.
func (in *inference) typeOf(place realPlace) string {
	const most = 8
	var sorts []string
	for i, c := range in.places[place.predicate] {
		switch {
		case i == most:
			return syntax.Brief(syntax.Quote(place.predicate.Name)) + "(…)"
		case i == place.argument:
			sorts = append(sorts, "real")
		default:
			sorts = append(sorts, c.sort().String())
		}
	}
	return syntax.Brief(syntax.Quote(place.predicate.Name)) + "(" + strings.Join(sorts, ", ") + ")"
}

// warnOfSymbolsAfterIs warns of `X is Y` where Y meets symbols, and never a number.
func (in *inference) warnOfSymbolsAfterIs() {
	for _, v := range in.evaluated {
		if s := in.variables[v].class.find().shape.find(); s.example != nil && !s.number && !in.report.FullOfWarnings() {
			in.report.Warnf(v.Span, "`%s` may be `%s`, which is not a number, and then `is` only unifies. For that, write `=`.",
				syntax.Brief(v.Name), check.Excerpt(s.example))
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
			report.Warnf(sum.Span, "In %s `%s` is a tree, so it never equals a number such as %s. %s",
				p.System, check.Excerpt(sum), check.Excerpt(number), advice)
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

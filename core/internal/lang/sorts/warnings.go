package sorts

import (
	"cmp"
	"fmt"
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
		// A list predicate often serves symbols too, which is harmless unless something speaks of all values.
		if !s.tree || told[s] || place.inside && !in.overAllValues {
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
		in.report.Warnf(at, "The query brings %s to %s, where the program has only numbers. So the variables there now range over all terms. %s",
			cause, where, effect).Advise("%s", fix)
	}
	for _, v := range in.universal {
		c := v.class.find()
		if s := c.shape.find(); c.declared == nil && s.number && !told[s] && inQuery(query, s.example) {
			told[s] = true
			in.report.Warnf(s.example.Span, "Because of `%s`, `forall` lets `%s` range over all terms, and not only over numbers.", check.Excerpt(s.example), syntax.Brief(v.Name)).
				Advise("To choose, pass it to a predicate whose type is declared, as in `:- type(p(real)).`")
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
		switch i {
		case most:
			return syntax.Brief(syntax.Quote(place.predicate.Name)) + "(…)"
		case place.argument:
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
			in.report.Warnf(v.Span, "`%s` may be `%s`, which is not a number, and then `is` only unifies.", syntax.Brief(v.Name), check.Excerpt(s.example)).
				Advise("For that, write `=`.")
		}
	}
}

package view

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/db"
	"fixlab/core/trace"
)

func edgeSentence(e *db.Edge) trace.Text {
	from, to, where := predicateText(e.From), predicateText(e.To), "A clause"
	if e.InQuery {
		where = "The query"
	}
	switch {
	case e.Assumes && e.Negations > 0:
		return trace.Say("@ has @ negated on the left of ⇒ and @ on its right, so the edge between them is negative.", where, from, to)
	case e.Assumes:
		return trace.Say("@ has @ on the left of ⇒ and @ on its right, so @ depends on @.", where, from, to, to, from)
	case e.Negations > 0:
		return trace.Say("A clause for @ negates @, so the edge is negative: @ must be finished first.", to, from, from)
	case e.From == e.To:
		return trace.Say("A clause for @ has @ in its body: it is recursive.", to, from)
	}
	return trace.Say("A clause for @ has @ in its body, so it depends on that.", to, from)
}

func bandSentence(g *db.Graph, stratum int, members []*db.Predicate) trace.Text {
	switch {
	case g.Chosen:
		return trace.Say("Your stratum @ holds @. No edge comes into it from above, and no negative edge from within.", stratum, predicatesText(members))
	case len(members) == 0 && stratum == 1:
		return trace.Say("There are no predicates, so one empty stratum is enough.")
	case len(members) == 0:
		return trace.Say("Stratum @ has no predicate of the program: it is for a negated goal that has a negation inside.", stratum)
	case stratum == 1:
		return trace.Say("Stratum 1 holds all that depends on no negation: @.", predicatesText(members))
	}
	return trace.Say("Stratum @ holds what depends on a negation of stratum @: @.", stratum, stratum-1, predicatesText(members))
}

func brokenSentence(e *db.Edge, strata []int) trace.Text {
	rule := "An edge may not go down"
	if e.Negations > 0 {
		rule = "A negative edge must go up"
	}
	return trace.Say("@, but this one goes from @ in stratum @ to @ in stratum @.",
		rule, predicateText(e.From), strata[e.From.Index], predicateText(e.To), strata[e.To.Index])
}

// brokenMessage says why the reader's strata are no stratification. typed is set if they gave the start of the edge its number.
func brokenMessage(e *db.Edge, strata []int, typed bool) string {
	from, to := syntax.Brief(e.From.String()), syntax.Brief(e.To.String())
	how, needs, has := "", "cannot be in a lower stratum", "is in"
	if e.Negations > 0 {
		how, needs = " through a negation", "needs a higher stratum"
	}
	if !typed {
		has = "must be in at least"
	}
	return fmt.Sprintf("Your strata break the edge `%s → %s`. Here `%[2]s` depends on `%[1]s`%[3]s, so it %[4]s. But it is in %[5]d, and `%[1]s` %[6]s %[7]d.",
		from, to, how, needs, strata[e.To.Index], has, strata[e.From.Index])
}

// cycleText spells a cycle from its first predicate back to that.
func cycleText(cycle []*db.Edge) string {
	var path []string
	for _, e := range cycle[:min(len(cycle), namedEdges)] {
		path = append(path, syntax.Brief(e.From.String()))
	}
	if len(cycle) > namedEdges {
		path = append(path, "…")
	}
	return strings.Join(append(path, path[0]), " → ")
}

// cycleMessage says why there is no stratification. The cycle starts with the edge that closed it.
func cycleMessage(cycle []*db.Edge) string {
	closing := cycle[0]
	negative := cycle[slices.IndexFunc(cycle, func(e *db.Edge) bool { return e.Negations > 0 })]
	subject := "The program"
	if closing.InQuery {
		subject = "With this query the program"
	}
	message := fmt.Sprintf("%s cannot be stratified: `%s` depends on its own negation, through the cycle `%s`.",
		subject, syntax.Brief(negative.From.String()), cycleText(cycle))
	if closing.Assumes {
		message += " This implication closes it: all that is on its right depends on all that is on its left."
	}
	return message
}

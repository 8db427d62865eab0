package qe

import "slices"

// Quotas for work that only makes a formula shorter. When one runs out, the formula stays as it was.
const (
	tidyQuota     = 3_000_000
	polishQuota   = 10_000_000
	questionQuota = 300_000
	// patience is how many polynomial questions may go unanswered before no more are asked.
	patience = 4
)

// A pruner drops the parts of a formula that do not matter where they stand:
// the method of Dillig, Dillig and Aiken. A part of a conjunction is judged
// with the other parts assumed, a part of a disjunction with them denied.
type pruner struct {
	*search
	patience int // 0 leaves products uninterpreted
}

// tidy prunes an intermediate result, by linear reasoning alone.
func (p *Problem) tidy(n *Node) *Node { return p.pruned(n, p.True, 0, tidyQuota) }

func (p *Problem) pruned(n, given *Node, patience int, quota int64) *Node {
	if len(n.Parts) == 0 && (!n.Literal() || given == p.True && patience == 0) {
		return n
	}
	p.attempt(quota, func() {
		r := pruner{p.newSearch(), patience}
		defer r.close()
		r.assume(given)
		for before := (*Node)(nil); n != before; {
			before, n = n, r.prune(n)
		}
	})
	return n
}

// possible reports false only if n contradicts what is assumed.
func (r *pruner) possible(n *Node) bool {
	defer r.undo(r.mark())
	r.assume(n)
	if !r.solve(nil) {
		return false
	}
	if r.patience == 0 || !slices.ContainsFunc(r.assumed, func(n *Node) bool { return n.nonlinear }) {
		return true
	}
	possible := true
	if !r.attempt(questionQuota, func() { possible = r.Satisfiable(r.And(r.assumed...)) }) {
		r.patience--
	}
	return possible
}

func (r *pruner) prune(n *Node) *Node {
	if n.Literal() {
		switch {
		case !r.possible(n):
			return r.False
		case !r.possible(r.Not(n)):
			return r.True
		}
		return n
	}
	if len(n.Parts) == 0 {
		return n
	}
	// Whole parts go before any is shortened, or the shortened ones might need them.
	parts, idle := slices.Clone(n.Parts), r.Truth(n.Kind == And)
	r.inTurn(parts, n.Kind == Or, func(part *Node) *Node {
		if r.possible(r.negatedIf(n.Kind == And, part)) {
			return part
		}
		return idle
	})
	r.inTurn(parts, n.Kind == Or, func(part *Node) *Node {
		switch {
		case !part.Literal():
			return r.prune(part)
		case r.possible(r.negatedIf(n.Kind == Or, part)):
			return part
		}
		return r.Not(idle)
	})
	return r.connect(n.Kind, parts)
}

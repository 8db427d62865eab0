package qe

import "slices"

// Quotas for work that only makes a formula shorter. When one runs out, the formula stays as it was.
const (
	pruneQuota    = 3_000_000
	simplifyQuota = 10_000_000
	questionQuota = 300_000
	// maxFailures is how many polynomial questions may run out of quota before a pruner asks no more.
	maxFailures = 4
)

// A pruner drops the parts of a formula that do not matter where they stand:
// the method of Dillig, Dillig and Aiken. A part of a conjunction is judged
// with the other parts assumed, a part of a disjunction with them denied.
type pruner struct {
	*search
	failuresLeft int // at 0, products are treated as new variables
}

// pruneLinear prunes an intermediate result, by linear reasoning alone.
func (p *Problem) pruneLinear(n *Node) *Node { return p.pruned(n, p.True, 0, pruneQuota) }

// pruned prunes n, with given assumed, until nothing changes or the quota runs out.
func (p *Problem) pruned(n, given *Node, failures int, quota int64) *Node {
	if len(n.Parts) == 0 && (!n.isLiteral() || given == p.True && failures == 0) {
		return n
	}
	p.attempt(quota, func() {
		r := pruner{p.newSearch(), failures}
		defer r.close()
		r.assume(given)
		for before := (*Node)(nil); n != before; {
			before = n
			n = r.prune(n)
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
	if r.failuresLeft == 0 || !slices.ContainsFunc(r.assumed, func(n *Node) bool { return n.nonlinear }) {
		return true
	}
	possible := true
	if !r.attempt(questionQuota, func() { possible = r.Satisfiable(r.And(r.assumed...)) }) {
		r.failuresLeft--
	}
	return possible
}

func (r *pruner) prune(n *Node) *Node {
	if n.isLiteral() {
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
	// Redundant parts are dropped first. A part that was shortened with their help would need them to stay.
	parts := slices.Clone(n.Parts)
	neutral := r.Truth(n.Kind == And)
	r.replaceInContext(parts, n.Kind == Or, func(part *Node) *Node {
		if r.possible(r.negatedIf(n.Kind == And, part)) {
			return part
		}
		return neutral
	})
	r.replaceInContext(parts, n.Kind == Or, func(part *Node) *Node {
		switch {
		case !part.isLiteral():
			return r.prune(part)
		case r.possible(r.negatedIf(n.Kind == Or, part)):
			return part
		}
		return r.Not(neutral)
	})
	return r.connect(n.Kind, parts)
}

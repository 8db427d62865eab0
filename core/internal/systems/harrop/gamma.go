package harrop

import (
	"slices"

	"fixlab/core/internal/solver"
)

// InGamma returns the conjunction of a formula and the starting Γ.
func (p *Program) InGamma(f *solver.Formula) *solver.Formula {
	if p.Gamma == nil {
		return f
	}
	return solver.And(p.Gamma, f)
}

// BeyondGamma returns what an answer, which entails the starting Γ, requires besides it. Of the
// answer's conjuncts it drops each that follows from Γ and the rest.
func (p *Program) BeyondGamma(answer *solver.Formula) *solver.Formula {
	if p.Gamma == nil || answer == solver.False {
		return answer
	}
	parts := answer.Split(solver.OpAnd)
	for i := range slices.Backward(parts) {
		rest := slices.Concat(parts[:i], parts[i+1:])
		if p.Entails(p.InGamma(solver.And(rest...)), parts[i]) {
			parts = rest
		}
	}
	return solver.And(parts...)
}

// WithinGamma undoes [Program.BeyondGamma]: it returns an answer together with the starting Γ, simplified.
func (p *Program) WithinGamma(answer *solver.Formula) *solver.Formula {
	if p.Gamma == nil {
		return answer
	}
	return p.Project(p.InGamma(answer), p.Asked)
}

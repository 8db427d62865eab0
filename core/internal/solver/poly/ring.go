package poly

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/rat"
)

// A Ring computes with polynomials, and charges the work to its meter.
type Ring struct{ Meter *budget.Meter }

// Number charges for a number that was just computed, and returns it.
func (r Ring) Number(c rat.Rat) rat.Rat {
	r.Meter.Bits(c.Bits())
	r.Meter.Work(c.Cost())
	return c
}

func (r Ring) each(p Poly, f func(Poly) Poly) Poly {
	r.Meter.Work(len(p.coeffs))
	coeffs := make([]Poly, len(p.coeffs))
	for i, c := range p.coeffs {
		if !c.IsZero() {
			coeffs[i] = f(c)
		}
	}
	return Of(p.main, coeffs)
}

// Add returns p + q.
func (r Ring) Add(p, q Poly) Poly {
	if p.Main() < q.Main() || p.Main() == q.Main() && len(p.coeffs) < len(q.coeffs) {
		p, q = q, p
	}
	switch {
	case q.IsZero():
		return p
	case p.coeffs == nil:
		return Const(r.Number(p.value.Add(q.value)))
	}
	r.Meter.Work(len(p.coeffs))
	coeffs := slices.Clone(p.coeffs)
	for i, c := range q.In(p.main) {
		coeffs[i] = r.Add(coeffs[i], c)
	}
	return Of(p.main, coeffs)
}

// Scale returns c·p.
func (r Ring) Scale(p Poly, c rat.Rat) Poly {
	switch {
	case c.IsOne():
		return p
	case p.coeffs == nil:
		return Const(r.Number(p.value.Mul(c)))
	}
	return r.each(p, func(q Poly) Poly { return r.Scale(q, c) })
}

// Neg returns −p.
func (r Ring) Neg(p Poly) Poly { return r.Scale(p, rat.Int(-1)) }

// Sub returns p − q.
func (r Ring) Sub(p, q Poly) Poly { return r.Add(p, r.Neg(q)) }

// maxDegree keeps a dense polynomial from filling the memory in one step.
const maxDegree = 1 << 12

// Mul returns p·q.
func (r Ring) Mul(p, q Poly) Poly {
	if p.Main() < q.Main() {
		p, q = q, p
	}
	switch {
	case q.IsZero():
		return q
	case q.coeffs == nil:
		return r.Scale(p, q.value)
	case q.main < p.main:
		return r.each(p, func(c Poly) Poly { return r.Mul(c, q) })
	case len(p.coeffs)+len(q.coeffs) > maxDegree:
		budget.Stop(budget.Solver)
	}
	coeffs := make([]Poly, len(p.coeffs)+len(q.coeffs)-1)
	for i, a := range p.coeffs {
		r.Meter.Work(len(q.coeffs))
		for j, b := range q.coeffs {
			coeffs[i+j] = r.Add(coeffs[i+j], r.Mul(a, b))
		}
	}
	return Of(p.main, coeffs)
}

// Pow returns pⁿ for n ≥ 0.
func (r Ring) Pow(p Poly, n int) Poly {
	result := Int(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = r.Mul(result, p)
		}
		if n > 1 {
			p = r.Mul(p, p)
		}
	}
	return result
}

// Coeffs returns the coefficients of p in any variable v, the constant one first.
func (r Ring) Coeffs(p Poly, v int) []Poly {
	if p.Main() <= v {
		return p.In(v)
	}
	var columns [][]Poly
	for i, c := range p.coeffs {
		for j, d := range r.Coeffs(c, v) {
			r.Meter.Tick()
			if j == len(columns) {
				columns = append(columns, make([]Poly, len(p.coeffs)))
			}
			columns[j][i] = d
		}
	}
	coeffs := make([]Poly, len(columns))
	for j, column := range columns {
		coeffs[j] = Of(p.main, column)
	}
	return coeffs
}

// Derive returns ∂p/∂v.
func (r Ring) Derive(p Poly, v int) Poly {
	switch {
	case p.Main() < v:
		return Poly{}
	case p.main > v:
		return r.each(p, func(c Poly) Poly { return r.Derive(c, v) })
	}
	coeffs := make([]Poly, len(p.coeffs)-1)
	for i := range coeffs {
		coeffs[i] = r.Scale(p.coeffs[i+1], rat.Int(int64(i+1)))
	}
	return Of(v, coeffs)
}

// Map replaces all variables at once by their images.
func (r Ring) Map(p Poly, image func(v int) Poly) Poly {
	if p.coeffs == nil {
		return p
	}
	x, sum := image(p.main), Poly{}
	for _, c := range slices.Backward(p.coeffs) {
		sum = r.Add(r.Mul(sum, x), r.Map(c, image))
	}
	return sum
}

// Substitute returns p with q for v.
func (r Ring) Substitute(p Poly, v int, q Poly) (sum Poly) {
	for _, c := range slices.Backward(r.Coeffs(p, v)) {
		sum = r.Add(r.Mul(sum, q), c)
	}
	return sum
}

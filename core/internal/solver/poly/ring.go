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

// Cmp returns the sign of a − b.
func (r Ring) Cmp(a, b rat.Rat) int {
	r.Meter.Work(a.ExtraCost() + b.ExtraCost())
	return a.Cmp(b)
}

// Read charges for a walk over p, which may share parts and so be far larger than the work that built it.
func (r Ring) Read(p Poly) { r.Meter.Work(p.Bytes() / (8 * polyBytes)) }

// Equal reports whether p and q are the same polynomial.
func (r Ring) Equal(p, q Poly) bool {
	r.Read(p)
	r.Read(q)
	return p.Key() == q.Key()
}

// room is the memory that working with a polynomial takes, as a multiple of its own:
// operands, a partial result, and the stack of a recursion over its variables.
const room = 8

// of is [Of] within the limits on memory.
func (r Ring) of(v int, coeffs []Poly) Poly {
	p := Of(v, coeffs)
	r.fit(int(p.bytes))
	return p
}

func (r Ring) fit(bytes int) {
	r.Meter.Fit(room * bytes)
	if bytes >= tooLarge {
		budget.Stop(budget.Solver)
	}
}

func (r Ring) each(p Poly, f func(Poly) Poly) Poly {
	r.Meter.Work(len(p.coeffs))
	coeffs := make([]Poly, len(p.coeffs))
	bytes := 0
	for i, c := range p.coeffs {
		if !c.IsZero() {
			coeffs[i] = f(c)
			bytes += coeffs[i].Bytes()
			r.fit(bytes)
		}
	}
	return r.of(p.Main(), coeffs)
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
		r.Meter.Work(p.value.ExtraCost()) // the result may be small
		return Const(r.Number(p.value.Add(q.value)))
	}
	r.Meter.Work(len(p.coeffs))
	coeffs := slices.Clone(p.coeffs)
	for i, c := range q.In(p.Main()) {
		coeffs[i] = r.Add(coeffs[i], c)
	}
	return r.of(p.Main(), coeffs)
}

// Scale returns c·p.
func (r Ring) Scale(p Poly, c rat.Rat) Poly {
	switch {
	case c.IsOne():
		return p
	case p.coeffs == nil:
		r.Meter.Work(p.value.ExtraCost()) // the result may be small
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
	case q.Main() < p.Main():
		return r.each(p, func(c Poly) Poly { return r.Mul(c, q) })
	case len(p.coeffs)+len(q.coeffs) > maxDegree:
		budget.Stop(budget.Solver)
	}
	coeffs := make([]Poly, len(p.coeffs)+len(q.coeffs)-1)
	bytes := 0
	for i, a := range p.coeffs {
		r.Meter.Work(len(q.coeffs))
		if a.IsZero() {
			continue
		}
		for j, b := range q.coeffs {
			sum := r.Add(coeffs[i+j], r.Mul(a, b))
			bytes += sum.Bytes() - coeffs[i+j].Bytes()
			coeffs[i+j] = sum
			r.fit(bytes)
		}
	}
	return r.of(p.Main(), coeffs)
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
				r.Meter.Work(len(p.coeffs) / 8)
				r.Meter.Fit(polyBytes * len(p.coeffs) * len(columns))
				columns = append(columns, make([]Poly, len(p.coeffs)))
			}
			columns[j][i] = d
		}
	}
	coeffs := make([]Poly, len(columns))
	for j, column := range columns {
		coeffs[j] = r.of(p.Main(), column)
	}
	return coeffs
}

// Derive returns ∂p/∂v.
func (r Ring) Derive(p Poly, v int) Poly {
	switch {
	case p.Main() < v:
		return Poly{}
	case p.Main() > v:
		return r.each(p, func(c Poly) Poly { return r.Derive(c, v) })
	}
	r.Meter.Work(len(p.coeffs) / 8)
	coeffs := make([]Poly, len(p.coeffs)-1)
	for i := range coeffs {
		coeffs[i] = r.Scale(p.coeffs[i+1], rat.Int(int64(i+1)))
	}
	return r.of(v, coeffs)
}

// Map replaces all variables at once by their images.
func (r Ring) Map(p Poly, image func(v int) Poly) Poly {
	if p.coeffs == nil {
		return p
	}
	r.Meter.Work(1 + len(p.coeffs)/8)
	x := image(p.Main())
	sum := Poly{}
	for _, c := range slices.Backward(p.coeffs) {
		sum = r.Add(r.Mul(sum, x), r.Map(c, image))
	}
	return sum
}

// Substitute returns p with q for v.
func (r Ring) Substitute(p Poly, v int, q Poly) (sum Poly) {
	coeffs := r.Coeffs(p, v)
	r.Meter.Work(len(coeffs) / 8)
	for _, c := range slices.Backward(coeffs) {
		sum = r.Add(r.Mul(sum, q), c)
	}
	return sum
}

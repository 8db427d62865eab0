// Package poly holds polynomials in several variables over the rationals.
//
// A polynomial is recursive and dense: a constant, or a polynomial in its
// highest variable whose coefficients are polynomials in lower ones. That is the
// view which pseudo-division, subresultants and cylindrical decomposition need.
package poly

import (
	"encoding/binary"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/rat"
)

// A Poly is an immutable polynomial. The zero value is 0.
type Poly struct {
	coeffs []Poly // nil for a constant; else at least two, and the last is not 0
	main   int
	value  rat.Rat
}

// Const returns the constant c.
func Const(c rat.Rat) Poly { return Poly{value: c} }

// Int returns the constant n.
func Int(n int) Poly { return Const(rat.Int(int64(n))) }

// Var returns the variable v, which is not negative.
func Var(v int) Poly { return Poly{main: v, coeffs: []Poly{{}, Int(1)}} }

// Of returns Σ coeffs[i]·vⁱ. It keeps coeffs, whose variables must be below v.
func Of(v int, coeffs []Poly) Poly {
	for len(coeffs) > 0 && coeffs[len(coeffs)-1].IsZero() {
		coeffs = coeffs[:len(coeffs)-1]
	}
	switch len(coeffs) {
	case 0:
		return Poly{}
	case 1:
		return coeffs[0]
	}
	return Poly{main: v, coeffs: coeffs}
}

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return p.coeffs == nil && p.value.IsZero() }

// IsConst reports whether p has no variable.
func (p Poly) IsConst() bool { return p.coeffs == nil }

// Main returns the highest variable of p, or -1.
func (p Poly) Main() int {
	if p.coeffs == nil {
		return -1
	}
	return p.main
}

// In returns the coefficients of p in v, the constant one first. v must be at least p.Main().
func (p Poly) In(v int) []Poly {
	if p.Main() == v {
		return p.coeffs
	}
	return []Poly{p}
}

// Lead returns the leading coefficient in the main variable.
func (p Poly) Lead() Poly {
	if p.coeffs == nil {
		return p
	}
	return p.coeffs[len(p.coeffs)-1]
}

// LeadingNumber returns the number in the lexicographically highest term.
func (p Poly) LeadingNumber() rat.Rat {
	for p.coeffs != nil {
		p = p.Lead()
	}
	return p.value
}

// Constant returns the value of p where every variable is 0.
func (p Poly) Constant() rat.Rat {
	for p.coeffs != nil {
		p = p.coeffs[0]
	}
	return p.value
}

// Degree returns the degree of p in v; that of 0 is 0.
func (p Poly) Degree(v int) (degree int) {
	if p.Main() <= v {
		return max(len(p.coeffs)-1, 0) * is(p.Main() == v)
	}
	for _, c := range p.coeffs {
		degree = max(degree, c.Degree(v))
	}
	return degree
}

func is(b bool) int {
	if b {
		return 1
	}
	return 0
}

// TotalDegree returns the greatest degree of a term.
func (p Poly) TotalDegree() (degree int) {
	for i, c := range p.coeffs {
		if !c.IsZero() {
			degree = max(degree, i+c.TotalDegree())
		}
	}
	return degree
}

// A Power is a variable with a positive exponent.
type Power struct{ Var, Exp int }

// Terms calls visit for each term, the lexicographically highest first. The
// powers, highest variable first, are valid only during the call.
func (p Poly) Terms(visit func(c rat.Rat, powers []Power)) { p.terms(make([]Power, 0, 4), visit) }

func (p Poly) terms(powers []Power, visit func(rat.Rat, []Power)) {
	if p.coeffs == nil {
		if !p.IsZero() {
			visit(p.value, powers)
		}
		return
	}
	for i := len(p.coeffs) - 1; i > 0; i-- {
		p.coeffs[i].terms(append(powers, Power{p.main, i}), visit)
	}
	p.coeffs[0].terms(powers, visit)
}

// Size grows with the number of terms and their degrees.
func (p Poly) Size() (size int) {
	p.Terms(func(_ rat.Rat, powers []Power) {
		size++
		for _, w := range powers {
			size += w.Exp
		}
	})
	return size
}

// Vars returns the variables of p in ascending order.
func (p Poly) Vars() []int {
	vars := p.appendVars(nil)
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (p Poly) appendVars(vars []int) []int {
	if p.coeffs != nil {
		vars = append(vars, p.main)
	}
	for _, c := range p.coeffs {
		vars = c.appendVars(vars)
	}
	return vars
}

// Key returns a string that equal polynomials, and no others, share.
func (p Poly) Key() string { return string(p.appendKey(make([]byte, 0, 64))) }

func (p Poly) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(p.coeffs)))
	if p.coeffs == nil {
		return p.value.AppendKey(key)
	}
	key = binary.AppendUvarint(key, uint64(p.main))
	for _, c := range p.coeffs {
		key = c.appendKey(key)
	}
	return key
}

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

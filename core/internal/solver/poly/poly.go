// Package poly holds polynomials in several variables over the rationals.
//
// A polynomial is recursive and dense: a constant, or a polynomial in its
// highest variable whose coefficients are polynomials in lower ones. That is the
// view which pseudo-division, subresultants and cylindrical decomposition need.
//
// A [Ring] does the arithmetic and counts its work. Resultants and gcds come from the
// subresultant remainder sequence (divide.go), after a modular test for coprimality and
// the heuristic gcd (modular.go). Factorisation is Zassenhaus's: Cantor–Zassenhaus
// modulo a prime (finite.go), and then Hensel lifting (factor.go).
package poly

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"fixlab/core/internal/solver/rat"
)

// A Poly is an immutable polynomial. The zero value is 0.
type Poly struct {
	coeffs []Poly // nil for a constant; else at least two, and the last is not 0
	main   int32
	bytes  int32 // of the coefficients, up to tooLarge
	value  rat.Rat
}

const polyBytes = int(unsafe.Sizeof(Poly{}))

// tooLarge is the size in bytes at which a [Ring] gives up. Each variable takes
// two coefficients, so this also bounds the recursion over any polynomial.
const tooLarge = 32 << 20

// Const returns the constant c.
func Const(c rat.Rat) Poly { return Poly{value: c} }

// Int returns the constant n.
func Int(n int) Poly { return Const(rat.Int(int64(n))) }

// Var returns the variable v, which is not negative.
func Var(v int) Poly {
	return Poly{main: int32(v), bytes: int32(2 * polyBytes), coeffs: []Poly{{}, Int(1)}}
}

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
	bytes := polyBytes * len(coeffs)
	for i := range coeffs {
		bytes += int(coeffs[i].bytes) + coeffs[i].value.Bytes()
	}
	return Poly{main: int32(v), bytes: int32(min(bytes, tooLarge)), coeffs: coeffs}
}

// Bytes returns the memory that p points to, if none of its parts is shared. Reading p takes time in proportion.
func (p Poly) Bytes() int { return int(p.bytes) + p.value.Bytes() }

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return p.coeffs == nil && p.value.IsZero() }

// IsConst reports whether p has no variable.
func (p Poly) IsConst() bool { return p.coeffs == nil }

// Main returns the highest variable of p, or -1.
func (p Poly) Main() int {
	if p.coeffs == nil {
		return -1
	}
	return int(p.main)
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
		return len(p.In(v)) - 1
	}
	for _, c := range p.coeffs {
		degree = max(degree, c.Degree(v))
	}
	return degree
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
		p.coeffs[i].terms(append(powers, Power{p.Main(), i}), visit)
	}
	p.coeffs[0].terms(powers, visit)
}

// FromTerms returns Σ coeff(i)·monomials[i], for distinct monomials as [Poly.Terms] gives them.
func FromTerms(monomials [][]Power, coeff func(i int) rat.Rat) (sum Poly) {
	for i, powers := range monomials {
		c := coeff(i)
		if c.IsZero() {
			continue
		}
		at := &sum
		for len(powers) > 0 || at.coeffs != nil {
			if len(powers) == 0 || at.Main() > powers[0].Var {
				at = &at.coeffs[0]
				continue
			}
			w := powers[0]
			if at.Main() < w.Var {
				*at = Poly{main: int32(w.Var), coeffs: []Poly{*at}}
			}
			at.coeffs = append(at.coeffs, make([]Poly, max(0, w.Exp+1-len(at.coeffs)))...)
			at, powers = &at.coeffs[w.Exp], powers[1:]
		}
		at.value = c
	}
	return sum.measured()
}

// measured returns p, which was built in place, with its sizes set.
func (p Poly) measured() Poly {
	if p.coeffs == nil {
		return p
	}
	for i, c := range p.coeffs {
		p.coeffs[i] = c.measured()
	}
	return Of(p.Main(), p.coeffs)
}

// Size grows with the number of terms and their degrees.
func (p Poly) Size() int {
	terms, exponents := p.count()
	return terms + exponents
}

// count returns the number of terms, and the sum of their degrees.
func (p Poly) count() (terms, exponents int) {
	if p.coeffs == nil && !p.value.IsZero() {
		return 1, 0
	}
	for i := range p.coeffs {
		n, below := p.coeffs[i].count()
		terms += n
		exponents += below + i*n
	}
	return terms, exponents
}

// Vars returns the variables of p in ascending order.
func (p Poly) Vars() []int {
	vars := p.appendVars(nil)
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (p Poly) appendVars(vars []int) []int {
	if p.coeffs != nil {
		vars = append(vars, p.Main())
	}
	for _, c := range p.coeffs {
		vars = c.appendVars(vars)
	}
	return vars
}

// Key returns a string that equal polynomials, and no others, share.
func (p Poly) Key() string { return string(p.AppendKey(make([]byte, 0, 64))) }

// AppendKey appends the bytes of [Poly.Key].
func (p Poly) AppendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(p.coeffs)))
	if p.coeffs == nil {
		return p.value.AppendKey(key)
	}
	key = binary.AppendUvarint(key, uint64(p.main))
	for _, c := range p.coeffs {
		key = c.AppendKey(key)
	}
	return key
}

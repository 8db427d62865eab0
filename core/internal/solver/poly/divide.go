package poly

import (
	"slices"

	"fixlab/core/internal/solver/rat"
)

// Content returns the positive number that leaves p with coprime whole coefficients.
func (r Ring) Content(p Poly) (content rat.Rat) {
	r.Read(p)
	p.Terms(func(c rat.Rat, _ []Power) {
		if !content.IsOne() || !c.IsInt() {
			r.Meter.Work(2*c.Cost() + content.ExtraCost())
			content = rat.GCD(content, c)
		}
	})
	return content
}

// Normal returns the multiple of p with coprime whole coefficients, the leading one positive.
func (r Ring) Normal(p Poly) Poly {
	if p.IsZero() {
		return p
	}
	content := r.Content(p)
	if p.LeadingNumber().Sign() < 0 {
		content = content.Neg()
	}
	return r.Quotient(p, Const(content))
}

// Quotient returns p/q, where q is known to divide p.
func (r Ring) Quotient(p, q Poly) Poly {
	switch {
	case p.IsZero() || q.coeffs == nil && q.value.IsOne():
		return p
	case p.coeffs == nil:
		r.Meter.Work(p.value.Cost())
		return Const(p.value.Div(q.value))
	case q.Main() < p.Main():
		return r.each(p, func(c Poly) Poly { return r.Quotient(c, q) })
	}
	rest := slices.Clone(p.coeffs)
	n := len(q.coeffs) - 1
	quotient := make([]Poly, len(rest)-n)
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = r.Quotient(rest[i+n], q.Lead())
		r.Meter.Work(n / 8)
		minus := r.Neg(quotient[i])
		for j := max(0, n-i); j < n; j++ {
			rest[i+j] = r.Add(rest[i+j], r.Mul(minus, q.coeffs[j]))
		}
	}
	return r.of(p.Main(), quotient)
}

// PseudoDivide divides lᵏ·p by q in q's main variable, which must be at least
// p's. l is q's leading coefficient, and k = max(0, deg p − deg q + 1).
func (r Ring) PseudoDivide(p, q Poly) (quotient, remainder Poly) {
	rest := slices.Clone(p.In(q.Main()))
	n := len(q.coeffs) - 1
	if len(rest) <= n {
		return Poly{}, p
	}
	// The quotient grows in the places that the remainder leaves.
	for top := len(rest) - 1; top >= n; top-- {
		r.Meter.Work(len(rest) / 8)
		minus := r.Neg(rest[top])
		for j := range rest {
			if j != top {
				rest[j] = r.Mul(rest[j], q.Lead())
			}
		}
		for j := range n {
			rest[top-n+j] = r.Add(rest[top-n+j], r.Mul(minus, q.coeffs[j]))
		}
		r.fit(bytesOf(rest))
	}
	return r.of(q.Main(), rest[n:]), r.of(q.Main(), rest[:n:n])
}

// Subresultants is the subresultant remainder sequence of Collins and Brown, for p
// and q with the same main variable. It returns the operand of lower degree, and
// then, up to sign and by falling degree, each subresultant whose degree equals its index.
//
// At a point where the leading coefficients of p and q do not vanish, their gcd
// is the last member whose leading coefficient does not vanish either.
func (r Ring) Subresultants(p, q Poly) []Poly {
	if len(p.coeffs) < len(q.coeffs) {
		p, q = q, p
	}
	v := p.Main()
	chain := []Poly{q}
	g, h := Int(1), Int(1)
	for q.Main() == v {
		gap := len(p.coeffs) - len(q.coeffs)
		_, rest := r.PseudoDivide(p, q)
		if rest.IsZero() {
			break
		}
		p = q
		q = r.Quotient(rest, r.Mul(g, r.Pow(h, gap)))
		g = p.Lead()
		if gap > 0 {
			h = r.Quotient(r.Pow(g, gap), r.Pow(h, gap-1))
		}
		coeffs := q.In(v)
		defect := len(p.coeffs) - len(coeffs) - 1
		chain = append(chain, r.Quotient(r.Mul(q, r.Pow(coeffs[len(coeffs)-1], defect)), r.Pow(h, defect)))
		r.Meter.Fit(bytesOf(chain))
	}
	return chain
}

func bytesOf(list []Poly) (bytes int) {
	for i := range list {
		bytes += polyBytes + list[i].Bytes()
	}
	return bytes
}

// Resultant returns, up to sign, the resultant of p and q in p's main variable, which is at least q's.
func (r Ring) Resultant(p, q Poly) Poly {
	if q.Main() < p.Main() {
		return r.Pow(q, len(p.coeffs)-1)
	}
	chain := r.Subresultants(p, q)
	if last := chain[len(chain)-1]; last.Main() < p.Main() {
		return last
	}
	return Poly{}
}

// Split returns the gcd of p's coefficients in its main variable, and the normal form of what remains.
func (r Ring) Split(p Poly) (content, primitive Poly) {
	if slices.ContainsFunc(p.coeffs, func(c Poly) bool { return c.IsConst() && !c.IsZero() }) {
		return Int(1), r.Normal(p)
	}
	for _, c := range p.coeffs {
		content = r.GCD(content, c)
	}
	return content, r.Normal(r.Quotient(p, content))
}

// GCD returns the greatest common divisor of p and q in normal form.
func (r Ring) GCD(p, q Poly) Poly {
	if p.Main() < q.Main() || p.IsZero() {
		p, q = q, p
	}
	switch {
	case q.IsZero():
		return r.Normal(p)
	case q.IsConst():
		return Int(1)
	}
	r.Meter.Enter()
	defer r.Meter.Leave()
	if q.Main() < p.Main() {
		for _, c := range p.coeffs {
			q = r.GCD(q, c)
		}
		return q
	}
	a, p := r.Split(p)
	b, q := r.Split(q)
	common := r.GCD(a, b)
	if r.SurelyCoprime(p, q) {
		return common
	}
	if g, ok := r.heuristicGCD(p, q); ok {
		return r.Mul(common, g)
	}
	chain := r.Subresultants(p, q)
	if last := chain[len(chain)-1]; last.Main() == p.Main() {
		_, last = r.Split(last)
		return r.Mul(common, last)
	}
	return common
}

// Factors returns square-free polynomials in normal form, each primitive in its
// main variable, such that p is a number times the product of them all. A
// factor is listed as often as it divides.
func (r Ring) Factors(p Poly) []Poly {
	if p.IsConst() {
		return nil
	}
	r.Meter.Enter()
	defer r.Meter.Leave()
	content, p := r.Split(p)
	factors := r.Factors(content)
	for p.coeffs[0].IsZero() {
		r.Meter.Work(1 + len(p.coeffs)/8)
		factors = append(factors, Var(p.Main()))
		p = r.of(p.Main(), p.coeffs[1:])
		if p.IsConst() {
			return factors
		}
	}
	// Each layer holds, once, the factors that divide at least so many times.
	var layers []Poly
	for !p.IsConst() {
		repeated := r.GCD(p, r.Derive(p, p.Main()))
		layers = append(layers, r.Quotient(p, repeated))
		p = repeated
	}
	for i, layer := range layers {
		if i+1 < len(layers) {
			layer = r.Quotient(layer, layers[i+1])
		}
		if !layer.IsConst() {
			factors = append(factors, slices.Repeat([]Poly{layer}, i+1)...)
		}
	}
	return factors
}

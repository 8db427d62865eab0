package poly

import (
	"math/big"
	"slices"
)

const prime = 1<<31 - 1

// SurelyCoprime reports true only if p and q, which share their main variable,
// have no common factor in it. It maps both to one variable modulo a prime: a
// common factor survives any such map that keeps the degrees. False says nothing.
func (r Ring) SurelyCoprime(p, q Poly) bool {
	a, b := r.image(p), r.image(q)
	if a == nil || b == nil {
		return false
	}
	for len(b) > 1 {
		for len(a) >= len(b) {
			r.Meter.Work(1 + len(a)/8)
			x := b[len(b)-1]
			y := prime - a[len(a)-1]
			shift := len(a) - len(b)
			for i := range a {
				a[i] = a[i] * x % prime
				if i >= shift {
					a[i] = (a[i] + y*b[i-shift]) % prime
				}
			}
			for len(a) > 0 && a[len(a)-1] == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	return len(b) == 1
}

// image maps p to one variable modulo the prime. It returns nil if p has a fraction or would lose its degree.
func (r Ring) image(p Poly) []uint64 {
	image := make([]uint64, len(p.coeffs))
	for i, c := range p.coeffs {
		var whole bool
		image[i], whole = r.residue(c)
		if !whole {
			return nil
		}
	}
	if image[len(image)-1] == 0 {
		return nil
	}
	return image
}

func (r Ring) residue(p Poly) (sum uint64, whole bool) {
	r.Meter.Work(p.value.Cost())
	if p.coeffs == nil {
		if n, small := p.value.Int64(); small {
			return uint64(n%prime+prime) % prime, true
		}
		return new(big.Int).Mod(p.value.Big().Num(), big.NewInt(prime)).Uint64(), p.value.IsInt()
	}
	x := uint64(p.Main()+3) * uint64(p.Main()+7) % prime * 48271 % prime
	for _, c := range slices.Backward(p.coeffs) {
		n, whole := r.residue(c)
		if !whole {
			return 0, false
		}
		sum = (sum*x + n) % prime
	}
	return sum, true
}

// heuristicBits bounds the numbers of heuristicGCD, since nothing can interrupt the gcd of two numbers.
const heuristicBits = 1 << 19

// heuristicGCD is the method of Char, Geddes and Gonnet, for polynomials in
// normal form in one variable. It reads a polynomial off the digits of the gcd
// of their values at a large point. If that divides both, it is their gcd.
func (r Ring) heuristicGCD(p, q Poly) (Poly, bool) {
	bits := 0
	for _, c := range slices.Concat(p.coeffs, q.coeffs) {
		if !c.IsConst() {
			return Poly{}, false
		}
		bits = max(bits, c.value.Bits())
	}
	shift := uint(bits + 32)
	if max(len(p.coeffs), len(q.coeffs))*int(shift) > heuristicBits {
		return Poly{}, false
	}
	at := func(p Poly) *big.Int {
		words := len(p.coeffs) * int(shift) / 64
		r.Meter.Work(words + words*words/32)
		value := new(big.Int)
		for _, c := range slices.Backward(p.coeffs) {
			value.Lsh(value, shift).Add(value, c.value.Big().Num())
		}
		return value
	}
	g := r.Normal(Of(p.Main(), signedDigits(new(big.Int).GCD(nil, nil, at(p), at(q)), shift)))
	divides := func(p Poly) bool {
		return len(g.coeffs) <= len(p.coeffs) && r.Mul(r.Quotient(p, g), g).Key() == p.Key()
	}
	return g, divides(p) && divides(q)
}

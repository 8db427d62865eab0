package poly

import (
	"math/big"
	"slices"

	"fixlab/core/internal/budget"
)

// A finiteField computes with polynomials in one variable modulo a prime below 2³¹.
type finiteField struct {
	prime uint64
	meter *budget.Meter
}

// residues are coefficients, the constant one first. The last is not 0.
type residues []uint64

func (a residues) trimmed() residues {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (f finiteField) reduce(coeffs []*big.Int) residues {
	a := make(residues, len(coeffs))
	prime := new(big.Int).SetUint64(f.prime)
	rest := new(big.Int)
	for i, c := range coeffs {
		f.meter.Work(2 + len(c.Bits())/4)
		a[i] = rest.Mod(c, prime).Uint64()
	}
	return a.trimmed()
}

func (f finiteField) reciprocal(x uint64) uint64 {
	result := uint64(1)
	for n := f.prime - 2; n > 0; n, x = n>>1, x*x%f.prime {
		if n&1 == 1 {
			result = result * x % f.prime
		}
	}
	return result
}

func (f finiteField) mul(a, b residues) residues {
	f.meter.Work(2 + len(a)*len(b)/8)
	product := make(residues, len(a)+len(b))
	for i, x := range a {
		for j, y := range b {
			product[i+j] = (product[i+j] + x*y) % f.prime
		}
	}
	return product.trimmed()
}

func (f finiteField) sub(a, b residues) residues {
	difference := make(residues, max(len(a), len(b)))
	copy(difference, a)
	for i, y := range b {
		difference[i] = (difference[i] + f.prime - y) % f.prime
	}
	return difference.trimmed()
}

func (f finiteField) divide(a, b residues) (quotient, remainder residues) {
	if len(a) < len(b) {
		return nil, a
	}
	f.meter.Work(2 + len(a)*len(b)/8)
	a = slices.Clone(a)
	quotient = make(residues, len(a)-len(b)+1)
	scale := b[len(b)-1]
	if scale != 1 {
		scale = f.reciprocal(scale)
	}
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = a[i+len(b)-1] * scale % f.prime
		for j, y := range b {
			a[i+j] = (a[i+j] + (f.prime-quotient[i])*y) % f.prime
		}
	}
	return quotient, a.trimmed()
}

func (f finiteField) mulMod(a, b, modulus residues) residues {
	_, rest := f.divide(f.mul(a, b), modulus)
	return rest
}

func (f finiteField) power(a residues, n uint64, modulus residues) residues {
	result := residues{1}
	for ; n > 0; n, a = n>>1, f.mulMod(a, a, modulus) {
		if n&1 == 1 {
			result = f.mulMod(result, a, modulus)
		}
	}
	return result
}

// gcd returns the monic gcd of a and b, which is not 0, and s such that s·a is that modulo b.
func (f finiteField) gcd(a, b residues) (gcd, s residues) {
	s = residues{1}
	for t := (residues{}); len(b) > 0; {
		quotient, rest := f.divide(a, b)
		a, b = b, rest
		s, t = t, f.sub(s, f.mul(quotient, t))
	}
	scale := residues{f.reciprocal(a[len(a)-1])}
	return f.mul(a, scale), f.mul(s, scale)
}

// factor returns the monic irreducible factors of a, or nil if one is repeated.
// It separates them by degree, and then splits those of one degree as Cantor and Zassenhaus do.
func (f finiteField) factor(a residues) (factors []residues) {
	derivative := make(residues, len(a)-1)
	for i := range derivative {
		derivative[i] = a[i+1] * uint64(i+1) % f.prime
	}
	if common, _ := f.gcd(derivative.trimmed(), a); len(common) > 1 {
		return nil
	}
	a, _ = f.gcd(nil, a)
	x := residues{0, 1}
	for degree, frobenius := 1, x; 2*degree < len(a); degree++ {
		frobenius = f.power(frobenius, f.prime, a)
		if common, _ := f.gcd(f.sub(frobenius, x), a); len(common) > 1 {
			factors = append(factors, f.split(common, degree)...)
			a, _ = f.divide(a, common)
		}
	}
	if len(a) > 1 {
		factors = append(factors, a)
	}
	return factors
}

// split factors a product of distinct irreducible polynomials of one degree.
func (f finiteField) split(a residues, degree int) []residues {
	for seed := uint64(1); len(a)-1 > degree; {
		trial := make(residues, len(a)-1)
		for i := range trial {
			seed = seed*6364136223846793005 + 1442695040888963407
			trial[i] = seed >> 33 % f.prime
		}
		// The norm of the trial lies in the prime field modulo each factor, and is a square for about half of them.
		norm := trial.trimmed()
		for range degree - 1 {
			norm = f.mulMod(f.power(norm, f.prime, a), trial, a)
		}
		if part, _ := f.gcd(f.sub(f.power(norm, f.prime/2, a), residues{1}), a); len(part) > 1 && len(part) < len(a) {
			rest, _ := f.divide(a, part)
			return append(f.split(part, degree), f.split(rest, degree)...)
		}
	}
	return []residues{a}
}

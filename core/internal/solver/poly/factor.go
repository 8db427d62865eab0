package poly

import (
	"math/big"
	"slices"

	"fixlab/core/internal/solver/rat"
)

// Beyond these sizes a polynomial is left whole. Answers may then be slower and longer, but are still right.
const (
	factorDegree = 24
	factorBits   = 6000
	factorParts  = 9
)

var factorPrimes = []uint64{32749, 32719, 32717, 32713}

// Irreducible returns the irreducible factors of a square-free primitive polynomial
// in normal form. A large factor may be left unsplit.
//
// Its lower variables become powers of two so large that its coefficients can
// be read back from their digits (Kronecker). The polynomial in one variable is
// factored by Zassenhaus's method. Each factor is confirmed by division.
func (r Ring) Irreducible(p Poly) []Poly {
	if degree := len(p.coeffs) - 1; degree > 1 && degree <= factorDegree {
		if factor, ok := r.divisor(p); ok {
			return append(r.Irreducible(factor), r.Irreducible(r.Quotient(p, factor))...)
		}
	}
	return []Poly{p}
}

// A packing writes a polynomial in some variables as an integer, with a digit for each monomial.
type packing struct {
	vars, radix []int
	digits      int
	width       uint
}

func (r Ring) newPacking(p Poly) (k packing, ok bool) {
	vars := p.Vars()
	bits := 0
	k = packing{vars: vars[:len(vars)-1], digits: 1}
	p.Terms(func(c rat.Rat, _ []Power) { bits = max(bits, c.Bits()) })
	for _, v := range k.vars {
		if k.digits == factorBits {
			return k, false
		}
		r.Read(p)
		k.radix = append(k.radix, p.Degree(v)+1)
		k.digits = min(k.digits*(p.Degree(v)+1), factorBits)
	}
	k.width = uint(bits + p.TotalDegree() + 4)
	return k, k.digits*int(k.width) <= factorBits
}

func (k packing) pack(p Poly) *big.Int {
	sum := new(big.Int)
	p.Terms(func(c rat.Rat, powers []Power) {
		place := 0
		for i, v := range slices.Backward(k.vars) {
			place *= k.radix[i]
			if len(powers) > 0 && powers[0].Var == v {
				place += powers[0].Exp
				powers = powers[1:]
			}
		}
		sum.Add(sum, new(big.Int).Lsh(c.Big().Num(), uint(place)*k.width))
	})
	return sum
}

func (k packing) unpack(n *big.Int) Poly {
	digits := signedDigits(n, k.width)
	for i, v := range k.vars {
		var next []Poly
		for chunk := range slices.Chunk(digits, k.radix[i]) {
			next = append(next, Of(v, chunk))
		}
		digits = next
	}
	if len(digits) != 1 {
		return Poly{}
	}
	return digits[0]
}

// signedDigits writes n in base 2^width with digits around 0, the lowest first.
func signedDigits(n *big.Int, width uint) (digits []Poly) {
	half := new(big.Int).Lsh(big.NewInt(1), width-1)
	for n.Sign() != 0 {
		high := new(big.Int).Add(n, half)
		digit := new(big.Int).Lsh(high.Rsh(high, width), width)
		digits = append(digits, Const(rat.FromInt(digit.Sub(n, digit))))
		n = high
	}
	return digits
}

// divisor looks for a proper factor of p.
func (r Ring) divisor(p Poly) (Poly, bool) {
	k, ok := r.newPacking(p)
	if !ok {
		return Poly{}, false
	}
	packed := make([]*big.Int, len(p.coeffs))
	for i, c := range p.coeffs {
		packed[i] = k.pack(c)
	}
	field, parts, degrees := r.modularFactors(packed)
	for subset := 1; len(parts) > 1 && len(parts) <= factorParts && subset < 1<<(len(parts)-1); subset++ {
		lead := field.reduce(packed[len(packed)-1:])
		halves := [2]residues{lead, lead}
		for i, part := range parts {
			halves[subset>>i&1] = field.mul(halves[subset>>i&1], part)
		}
		if degrees>>(len(halves[0])-1)&1 == 0 {
			continue
		}
		lifted := field.lift(packed, halves, k.digits*int(k.width))
		coeffs := make([]Poly, len(lifted))
		for i, c := range lifted {
			coeffs[i] = k.unpack(c)
		}
		if candidate := Of(p.Main(), coeffs); candidate.Main() == p.Main() {
			_, candidate = r.Split(candidate)
			if _, rest := r.PseudoDivide(p, candidate); rest.IsZero() {
				return candidate, true
			}
		}
	}
	return Poly{}, false
}

// modularFactors returns the shortest of the factorisations modulo a few primes.
// Bit d of degrees is set if all of them allow a factor of degree d.
func (r Ring) modularFactors(coeffs []*big.Int) (best finiteField, parts []residues, degrees uint64) {
	degrees = 1<<(len(coeffs)-1) - 2
	for _, prime := range factorPrimes {
		field := finiteField{prime, r.Meter}
		image := field.reduce(coeffs)
		if len(image) < len(coeffs) {
			continue
		}
		factors := field.factor(image)
		sums := uint64(1)
		if factors == nil {
			continue
		}
		for _, factor := range factors {
			sums |= sums << (len(factor) - 1)
		}
		degrees &= sums
		if degrees == 0 {
			return field, nil, 0
		}
		if parts == nil || len(factors) < len(parts) {
			best, parts = field, factors
		}
	}
	return best, parts, degrees
}

// lift is Hensel's lemma. The halves multiply to l·p modulo the prime, and both
// have p's leading coefficient l. It returns the first of two such factors over
// the integers, or nil if there are none with coefficients of so many bits.
func (f finiteField) lift(p []*big.Int, halves [2]residues, bits int) []*big.Int {
	lead := p[len(p)-1]
	prime := new(big.Int).SetUint64(f.prime)
	signed := func(x uint64) *big.Int { return big.NewInt(int64((x+f.prime/2)%f.prime) - int64(f.prime/2)) }
	var (
		factors  [2][]*big.Int
		inverses [2]residues
	)
	for side, half := range halves {
		for _, x := range half[:len(half)-1] {
			factors[side] = append(factors[side], signed(x))
		}
		factors[side] = append(factors[side], lead)
		_, inverses[side] = f.gcd(halves[1-side], half)
	}
	// Before each step, l·p is the product of the factors plus excess·modulus/prime.
	excess := make([]*big.Int, len(p))
	product := new(big.Int)
	for i, c := range p {
		excess[i] = new(big.Int).Mul(c, lead)
	}
	subtract := func(a, b []*big.Int) {
		for i, x := range a {
			for j, y := range b {
				f.meter.Work(1 + len(y.Bits())/16)
				excess[i+j].Sub(excess[i+j], product.Mul(x, y))
			}
		}
	}
	subtract(factors[0], factors[1])
	for modulus := new(big.Int).Set(prime); modulus.BitLen() < bits+32; modulus.Mul(modulus, prime) {
		if !slices.ContainsFunc(excess, func(c *big.Int) bool { return c.Sign() != 0 }) {
			return factors[0]
		}
		for _, c := range excess {
			c.Quo(c, prime)
		}
		image := f.reduce(excess)
		for side := range factors {
			var step []*big.Int
			for _, x := range f.mulMod(image, inverses[side], halves[side]) {
				step = append(step, signed(x))
			}
			subtract(step, factors[1-side])
			for i, c := range step {
				factors[side][i].Add(factors[side][i], c.Mul(c, modulus))
			}
		}
	}
	return nil
}

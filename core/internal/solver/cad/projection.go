package cad

import (
	"slices"

	"fixlab/core/internal/solver/poly"
)

// A basis holds, for each variable, polynomials with that main variable that
// are square-free, primitive and pairwise coprime.
type basis struct {
	*field
	levels    [][]poly.Poly
	inserted  map[string]bool
	projected map[[2]string]bool
	// While refining is set, new members serve only to tell cells apart in an answer. added marks them, by level and index.
	refining bool
	added    map[[2]int]bool
}

// insert refines the basis until p is a product of its members, and reports whether that changed it.
func (b *basis) insert(p poly.Poly) (changed bool) {
	p = b.Normal(p)
	if p.IsConst() || b.inserted[p.Key()] {
		return false
	}
	key := p.Key()
	b.inserted[key] = true
	b.memory.Hold(entryBytes + len(key))
	for _, factor := range Factors(b.Ring, p) {
		v := factor.Main()
		for i := 0; i < len(b.levels[v]) && !factor.IsConst(); i++ {
			member := b.levels[v][i]
			if b.SurelyCoprime(member, factor) {
				continue
			}
			common := b.GCD(member, factor)
			if common.IsConst() {
				continue
			}
			factor = b.Quotient(factor, common)
			if rest := b.Quotient(member, common); !rest.IsConst() {
				b.added[[2]int{v, len(b.levels[v])}] = b.added[[2]int{v, i}]
				b.levels[v][i] = common
				b.levels[v] = append(b.levels[v], rest)
				changed = true
			}
		}
		if !factor.IsConst() {
			b.memory.Hold(entryBytes + polyBytes + factor.Bytes())
			b.added[[2]int{v, len(b.levels[v])}] = b.refining
			b.levels[v] = append(b.levels[v], factor)
			changed = true
		}
	}
	return changed
}

// project closes the basis under Lazard's projection: leading and trailing
// coefficients, discriminants and resultants.
func (b *basis) project() {
	for v := len(b.levels) - 1; v > 0; v-- {
		keys := make([]string, len(b.levels[v]))
		// Trailing coefficients serve only where a polynomial can vanish on a whole line.
		trailing := v > 1 && slices.ContainsFunc(b.levels[v], func(p poly.Poly) bool {
			return !slices.ContainsFunc(p.In(v), func(c poly.Poly) bool { return c.IsConst() && !c.IsZero() })
		})
		for i, p := range b.levels[v] {
			if trailing {
				b.insert(p.In(v)[0])
			}
			keys[i] = p.Key()
			b.memory.Hold(len(keys[i]))
			for j, q := range b.levels[v][:i+1] {
				b.Meter.Tick()
				if b.projected[[2]string{keys[i], keys[j]}] {
					continue
				}
				b.projected[[2]string{keys[i], keys[j]}] = true
				b.memory.Hold(entryBytes)
				if j < i {
					b.insert(b.Resultant(p, q))
					continue
				}
				b.insert(p.Lead())
				b.insert(b.Quotient(b.Resultant(p, b.Derive(p, v)), p.Lead()))
			}
		}
	}
}

// lazardEvaluate is Lazard's evaluation. Where p vanishes on the whole line above the
// point, it returns the lexicographically first derivative that does not.
func (f *field) lazardEvaluate(p poly.Poly, at point) poly.Poly {
	if !f.nullified(p, at) {
		return p
	}
	for v := range at {
		for f.nullified(p, at[:v+1]) {
			p = f.Derive(p, v)
		}
	}
	return p
}

// nullified reports whether p is 0 at the point, whatever the later variables are.
func (f *field) nullified(p poly.Poly, at point) bool {
	if p.Main() < len(at) {
		return f.sign(p, at) == 0
	}
	for _, c := range slices.Backward(p.In(p.Main())) {
		if !f.nullified(c, at) {
			return false
		}
	}
	return true
}

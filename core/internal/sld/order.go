package sld

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"fixlab/core/internal/budget"
)

// ranks is the standard order of the kinds, as SWI-Prolog 9 has it.
var ranks = [...]int{Variable: 0, Integer: 1, BigInteger: 1, Float: 1, String: 2, Atom: 3, Compound: 4}

// Compare returns -1, 0 or 1 as a stands before, with or after b in the standard order of terms.
func (h *heap) Compare(a, b Cell) int {
	var walk pairWalk
	h.waiting = h.waiting[:0]
	a, b = h.Deref(a), h.Deref(b)
	for more := true; more; a, b, more = walk.pair(h) {
		if a == b {
			continue
		}
		if order := h.compareSymbols(a, b); order != 0 {
			return order
		}
		if a.Kind() == Compound {
			walk.enter(h, a, b)
		}
	}
	return 0
}

// compareSymbols compares two different cells by their outermost symbols.
func (h *heap) compareSymbols(a, b Cell) int {
	switch {
	case ranks[a.Kind()] != ranks[b.Kind()]:
		return cmp.Compare(ranks[a.Kind()], ranks[b.Kind()])
	case a.Kind() == b.Kind() && (a.Kind() == Variable || a.Kind() == Integer):
		return cmp.Compare(a, b)
	case a.IsNumber():
		return h.compareNumbers(a, b)
	case a == Nil: // which is a reserved word, and stands before the other atoms
		return -1
	case b == Nil:
		return 1
	case a.Kind() != Compound:
		return h.compareTexts(h.Text(a), h.Text(b))
	}
	f, g := h.FunctorOf(a), h.FunctorOf(b)
	if f == g {
		return 0
	}
	return cmp.Or(cmp.Compare(h.Arity(f), h.Arity(g)), h.compareTexts(h.Name(f), h.Name(g)))
}

func (h *heap) compareTexts(a, b string) int {
	h.work(min(len(a), len(b)) / (cellBytes * budget.CheapPerTick))
	return strings.Compare(a, b)
}

// compareNumbers compares by value, with NaN first. Of two with one value, a float is first, and so is -0.0.
func (h *heap) compareNumbers(a, b Cell) int {
	switch {
	case a.IsInteger() && b.IsInteger():
		return h.Big(a).Cmp(h.Big(b))
	case a.IsInteger():
		return -h.compareNumbers(b, a)
	}
	x := h.Float(a)
	if b.Kind() == Float {
		y := h.Float(b)
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(math.Copysign(1, x), math.Copysign(1, y)))
	}
	if math.IsNaN(x) {
		return -1
	}
	return cmp.Or(big.NewFloat(x).Cmp(new(big.Float).SetInt(h.Big(b))), -1)
}

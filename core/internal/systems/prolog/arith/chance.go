package arith

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"fixlab/core/internal/budget"
)

// A Chance is the source of a run's random numbers. It takes only the raw words of the PCG generator,
// which are specified, so a seed gives the same numbers on every machine and in every release.
type Chance struct{ source rand.PCG }

// Seed starts the sequence that belongs to the seed.
func (c *Chance) Seed(seed uint64) {
	const stream = 0x9E3779B97F4A7C15 // any constant with well-mixed bits would do
	c.source.Seed(seed, stream)
}

// Float returns a number strictly between 0 and 1.
func (c *Chance) Float() float64 { return (float64(c.source.Uint64()>>12) + 0.5) / (1 << 52) }

// Below returns one of 0, 1, … n-1, each as likely as another. n must be positive.
func (c *Chance) Below(n int64) int64 {
	for {
		candidate := c.source.Uint64() >> bits.LeadingZeros64(uint64(n-1))
		if candidate < uint64(n) {
			return int64(candidate)
		}
	}
}

// random is the function random/1, which accepts a float that is whole.
func (ev *Evaluator) random(n Number) Number {
	if n.isFloat && isWhole(n.Float()) {
		n = ev.fromWhole(n.Float())
	}
	return ev.RandomBelow(n)
}

// RandomBelow is [Chance.Below] for an integer of any size. It raises an error unless n is positive.
func (ev *Evaluator) RandomBelow(n Number) Number {
	if ev.positive(n).big == nil {
		return Int(ev.chance.Below(n.word))
	}
	for {
		ev.meter.Work(1 + n.words()/budget.CheapPerTick)
		var digits []byte
		for range n.words() {
			digits = binary.BigEndian.AppendUint64(digits, ev.chance.source.Uint64())
		}
		candidate := new(big.Int).SetBytes(digits)
		candidate.Rsh(candidate, uint(8*len(digits)-n.big.BitLen()))
		if candidate.Cmp(n.big) < 0 {
			return fromBig(candidate)
		}
	}
}

package arith

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"fixlab/core/internal/budget"
)

// A Chance is the source of a run's random numbers, and starts as its seed. It is the generator SplitMix64 of
// Steele, Lea and Flood, so a seed gives the same numbers on every machine and with every release of Go.
type Chance uint64

func (c *Chance) next() uint64 {
	*c += 0x9E3779B97F4A7C15
	z := uint64(*c)
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// Float returns a number strictly between 0 and 1.
func (c *Chance) Float() float64 { return (float64(c.next()>>12) + 0.5) / (1 << 52) }

// Below returns one of 0, 1, … n-1, each as likely as another. n must be positive.
func (c *Chance) Below(n int64) int64 {
	for {
		candidate := c.next() >> bits.LeadingZeros64(uint64(n-1))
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
			digits = binary.BigEndian.AppendUint64(digits, ev.chance.next())
		}
		candidate := new(big.Int).SetBytes(digits)
		candidate.Rsh(candidate, uint(8*len(digits)-n.big.BitLen()))
		if candidate.Cmp(n.big) < 0 {
			return fromBig(candidate)
		}
	}
}

package plot

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A span is the stretch of an axis that is shown.
type span struct{ low, high float64 }

func (s span) width() float64 { return s.high - s.low }

// share returns where in the span a value lies.
func (s span) share(value float64) float64 { return (value - s.low) / s.width() }

func (s span) with(value float64) span { return span{min(s.low, value), max(s.high, value)} }

// widened returns the span of the given width around the same centre.
func (s span) widened(width float64) span {
	centre := (s.low + s.high) / 2
	return span{centre - width/2, centre + width/2}
}

// hull returns the least span that holds the critical values, with the origin if that is near.
func hull(values []float64) (s span) {
	if len(values) == 0 {
		return s
	}
	s = span{slices.Min(values), slices.Max(values)}
	// One irrational number may have been rounded in two ways.
	if s.width() < 1e-13*math.Abs(s.low) {
		s.high = s.low
	}
	if s.width() == 0 || s.with(0).width() <= 1.6*s.width() {
		return s.with(0)
	}
	return s
}

// including returns a window that also shows the marked value, unless that would shrink the rest too far.
func (s span) including(marked term.Term) span {
	value, ok := number(marked)
	if wide := s.with(value); ok && wide != s && wide.width() <= 4*s.width() {
		return wide.widened(1.1 * wide.width())
	}
	return s
}

func number(t term.Term) (float64, bool) {
	n, ok := t.(*term.Num)
	if !ok {
		return 0, false
	}
	value, _ := n.Rat().Float64()
	return value, true
}

// float rounds a critical value, which must be of a size that floats can work with.
func float(r *big.Rat) float64 {
	value, _ := r.Float64()
	if size := math.Abs(value); r.Sign() != 0 && (size < 1e-100 || size > 1e100) {
		giveUp()
	}
	return value
}

// axis puts ticks at the multiples of 1, 2 or 5 times a power of ten.
func (s span) axis(name string) trace.Axis {
	size := max(-s.low, s.high)
	if s.width() < 1e-9*size {
		giveUp()
	}
	power := int(math.Floor(math.Log10(s.width() / 7)))
	unit := math.Pow10(power)
	factor := 1.0
	for _, factor = range []float64{1, 2, 5, 10} {
		if s.width() <= 7*factor*unit {
			break
		}
	}
	a := trace.Axis{Name: name, Low: s.low, High: s.high}
	for k := math.Ceil(s.low / unit / factor); k*factor*unit <= s.high; k++ {
		value, _ := strconv.ParseFloat(strconv.Itoa(int(k*factor))+"e"+strconv.Itoa(power), 64)
		label := strconv.FormatFloat(value, 'f', -1, 64)
		if value != 0 && (size >= 1e6 || size < 1e-3) {
			label = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(value, 'e', -1, 64))
		}
		a.Ticks = append(a.Ticks, trace.Tick{At: s.share(value), Label: notation.Symbol(strings.ReplaceAll(label, "-", "−")), Origin: value == 0})
	}
	return a
}

// finite returns an axis with a tick for each value.
func (a axis) finite() trace.Axis {
	result := trace.Axis{Name: a.Name}
	for i, value := range a.values {
		tick := trace.Tick{At: (float64(i) + 0.5) / float64(len(a.values)), Label: text(value)}
		// In a long run of whole numbers, the odd ones have no label.
		if n, _ := number(value); len(a.values) > 10 && math.Mod(n, 2) != 0 && 0 < i && i+1 < len(a.values) {
			before, _ := number(a.values[i-1])
			after, _ := number(a.values[i+1])
			if a.numeric && before == n-1 && after == n+1 {
				tick.Label = nil
			}
		}
		result.Ticks = append(result.Ticks, tick)
	}
	return result
}

func inside(p trace.Point) bool { return 0 <= p.X && p.X <= 1 && 0 <= p.Y && p.Y <= 1 }

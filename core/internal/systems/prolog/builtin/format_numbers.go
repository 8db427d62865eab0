package builtin

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"fixlab/core/internal/sld"
)

// integerArgument spells the argument of ~d, ~D, ~I, ~r or ~R. It may be an expression.
func (f *formatter) integerArgument(d directive) string {
	e := f.env
	argument := f.argument()
	n := e.evaluator.Evaluate(argument)
	if n.IsFloat() {
		f.reject(d, argument)
	}
	radix := 10
	if d.letter == 'r' || d.letter == 'R' {
		radix = d.countOr(8)
		if radix < 2 || radix > 36 {
			e.DomainError("radix", sld.Small(radix))
		}
	}
	digits, negative := strings.CutPrefix(n.Big().Text(radix), "-")
	e.Meter().Work(len(digits))
	switch d.letter {
	case 'R':
		digits = strings.ToUpper(digits)
	case 'I':
		digits = grouped(digits, d.countOr(3), "_")
	case 'd', 'D':
		e.Meter().Fit(builderSlack * d.countOr(0))
		whole, fraction := withPoint(digits, d.countOr(0))
		if d.letter == 'D' {
			whole = grouped(whole, 3, ",")
		}
		digits = whole + fraction
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// withPoint puts a point before the last so many digits. The fraction includes it.
func withPoint(digits string, places int) (whole, fraction string) {
	if places == 0 {
		return digits, ""
	}
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	return digits[:len(digits)-places], "." + digits[len(digits)-places:]
}

func grouped(digits string, size int, separator string) string {
	if size == 0 {
		return digits
	}
	var b strings.Builder
	for i, digit := range digits {
		if i > 0 && (len(digits)-i)%size == 0 {
			b.WriteString(separator)
		}
		b.WriteRune(digit)
	}
	return b.String()
}

// floatArgument spells the argument of ~e, ~f or ~g, as C's printf does. An integer of over 64 bits keeps all its digits.
func (f *formatter) floatArgument(d directive) string {
	n := f.env.evaluator.Evaluate(f.argument())
	places, style := d.countOr(6), byte(unicode.ToLower(d.letter))
	f.env.Meter().Fit(builderSlack * places)
	var text string
	switch x := n.Float(); {
	case !n.IsFloat() && !n.Big().IsInt64():
		f.env.Meter().Work(n.Big().BitLen())
		text = new(big.Float).SetInt(n.Big()).Text(style, places)
	case math.IsNaN(x):
		text = "nan"
	case math.IsInf(x, 1):
		text = "inf"
	case math.IsInf(x, -1):
		text = "-inf"
	default:
		text = strconv.FormatFloat(x, style, places, 64)
	}
	if unicode.IsUpper(d.letter) {
		return strings.ToUpper(text)
	}
	return text
}

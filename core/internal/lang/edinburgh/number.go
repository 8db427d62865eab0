package edinburgh

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// numberBytes is the memory of a number that fits in a word.
const numberBytes = int(unsafe.Sizeof(term.Num{}) + unsafe.Sizeof(big.Rat{}) + 2*unsafe.Sizeof(big.Word(0)))

// ParseNumber reads a text that is one number, with or without a sign, as atom_number/2 does.
// Spaces may come before it, as number_codes/2 allows. A number that is too large stops the run.
func ParseNumber(m *budget.Meter, text string) (term.Term, bool) {
	m.Work(len(text))
	text = strings.TrimLeftFunc(text, unicode.IsSpace)
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(text, "+")
	}
	if !startsWithDigit(digits) {
		return nil, false
	}
	l := lexer{Cursor: syntax.NewCursor(digits, false), limits: syntax.Limits{Meter: m}}
	t := l.number()
	switch {
	case t.kind != tokenNumber || l.Rest != "":
		return nil, false
	case negative:
		return negate(t.number), true
	}
	return t.number, true
}

// FormatFloat spells a float with the fewest digits that read back as the same float.
func FormatFloat(x float64) string {
	switch {
	case math.IsNaN(x):
		return "1.5NaN"
	case math.IsInf(x, 1):
		return "1.0Inf"
	case math.IsInf(x, -1):
		return "-1.0Inf"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	plain := strconv.FormatFloat(x, 'f', -1, 64)
	switch {
	case power < -4:
		return withPoint(mantissa) + "e" + strconv.Itoa(power)
	case power >= 15 && !strings.Contains(plain, "."):
		return withPoint(mantissa) + "e+" + strconv.Itoa(power)
	}
	return withPoint(plain)
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

func integer(n int64) *term.Num { return term.NewNum(new(big.Rat).SetInt64(n)) }

func negate(number term.Term) term.Term {
	if n, ok := number.(*term.Num); ok {
		return term.NewNum(new(big.Rat).Neg(n.Rat()))
	}
	return term.NewFloat(-number.(*term.Float).Value())
}

func numberToken(value term.Term) token { return token{kind: tokenNumber, number: value} }

var basePrefixes = map[string]int{"0b": 2, "0o": 8, "0x": 16}

// number reads a numeral, which has no sign.
func (l *lexer) number() token {
	if strings.HasPrefix(l.Rest, "0'") {
		l.Take(2)
		return l.characterCode()
	}
	if base := basePrefixes[l.Rest[:min(2, len(l.Rest))]]; base != 0 {
		start := l.Take(2)
		if !startsWithDigitOf(base, l.Rest) {
			return bad(faultf("`%s` must be followed by digits in base %d.", start, base))
		}
		return l.integer(l.digits(base), base)
	}
	from := l.Rest
	digits := l.digits(10)
	if len(from)-len(l.Rest) > len(digits) { // digits in groups make an integer and nothing else
		return l.integer(digits, 10)
	}
	if l.touches('\'') {
		base, err := strconv.Atoi(digits)
		if err == nil && 2 <= base && base <= 36 && startsWithDigitOf(base, l.Rest[1:]) {
			l.Take(1)
			return l.integer(l.digits(base), base)
		}
	}
	if l.touches('r') && startsWithDigit(l.Rest[1:]) {
		l.Take(1)
		l.digits(10)
		return bad(faultf("fixlab's Prolog has no rational numbers.").advise("Use a float, or a term such as `1/3`."))
	}
	if l.touches('.') && startsWithDigit(l.Rest[1:]) || exponentSize(l.Rest) > 0 {
		return l.float(digits)
	}
	return l.integer(digits, 10)
}

// digitValue returns 36 for a character that is a digit in no base.
func digitValue(r rune) int {
	switch {
	case isDigit(r):
		return int(r - '0')
	case 'a' <= r && r <= 'z':
		return int(r-'a') + 10
	case 'A' <= r && r <= 'Z':
		return int(r-'A') + 10
	}
	return 36
}

func startsWithDigitOf(base int, s string) bool { return s != "" && digitValue(rune(s[0])) < base }

// digits reads digits that may be in groups, as in 1 000 or 1_000, and returns them joined.
func (l *lexer) digits(base int) string {
	var groups []string
	for {
		groups = append(groups, l.TakeWhile(func(r rune) bool { return digitValue(r) < base }))
		after := l.Rest
		if l.touches('_') {
			after = strings.TrimLeftFunc(after[1:], unicode.IsSpace)
		} else if l.touches(' ') && base <= 10 {
			after = after[1:]
		}
		if !startsWithDigitOf(base, after) {
			return strings.Join(groups, "")
		}
		l.Take(len(l.Rest) - len(after))
	}
}

// digitsPerTick scales the work of converting digits, which grows with the square of their number.
const digitsPerTick = 4096

func (l *lexer) integer(digits string, base int) token {
	if n, err := strconv.ParseInt(digits, base, 64); err == nil {
		return l.fitting(integer(n))
	}
	// Each digit after the first adds so many bits, so this refuses before any work is done.
	digits = strings.TrimLeft(digits, "0")
	least := int(float64(len(digits)-1) * math.Log2(float64(base)))
	if l.tooLarge(least) {
		return l.tooLargeNumber()
	}
	l.limits.Meter.Work(len(digits) * (len(digits) / digitsPerTick))
	n, _ := new(big.Int).SetString(digits, base)
	l.limits.Meter.Hold(n.BitLen() / 8)
	return l.fitting(term.NewNum(new(big.Rat).SetInt(n)))
}

func (l *lexer) fitting(n *term.Num) token {
	if l.tooLarge(n.Rat().Num().BitLen()) {
		return l.tooLargeNumber()
	}
	return numberToken(n)
}

// tooLarge applies the source's limit on one number. Where there is none, the meter's own stops the run.
func (l *lexer) tooLarge(bits int) bool {
	if l.limits.Bits == 0 {
		l.limits.Meter.Bits(bits)
		return false
	}
	return bits > l.limits.Bits
}

func (l *lexer) tooLargeNumber() token {
	return bad(faultf("This number is too large: the limit on one number is %d bits.", l.limits.Bits))
}

// exponentSize returns the length of the power of ten that s starts with, or 0.
func exponentSize(s string) int {
	if s == "" || s[0] != 'e' && s[0] != 'E' {
		return 0
	}
	digits := s[1:]
	if strings.HasPrefix(digits, "+") || strings.HasPrefix(digits, "-") {
		digits = digits[1:]
	}
	if !startsWithDigit(digits) {
		return 0
	}
	return len(s) - len(strings.TrimLeftFunc(digits, isDigit))
}

// float reads what follows the whole part of a float.
func (l *lexer) float(text string) token {
	if l.touches('.') {
		text += l.Take(1)
		text += l.TakeWhile(isDigit)
		if strings.HasPrefix(l.Rest, "Inf") || strings.HasPrefix(l.Rest, "NaN") {
			return specialFloat(text, l.Take(3))
		}
	}
	text += l.Take(exponentSize(l.Rest))
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return bad(faultf("This number is too large for a float."))
	}
	return numberToken(term.NewFloat(x))
}

// specialFloat reads the infinite float, or the undefined one, whose digits lie between 1 and 2.
func specialFloat(digits, suffix string) token {
	x, _ := strconv.ParseFloat(digits, 64)
	switch {
	case suffix == "Inf":
		return numberToken(term.NewFloat(math.Inf(1)))
	case suffix == "NaN" && 1 < x && x < 2:
		return numberToken(term.NewFloat(math.NaN()))
	}
	return bad(faultf("This is not a float.").advise("The special floats are `1.0Inf` and `1.5NaN`."))
}

// characterCode reads what follows 0'.
func (l *lexer) characterCode() token {
	r := l.Peek()
	switch {
	case r < 0:
		return bad(faultf("A character must follow `0'`."))
	case strings.HasPrefix(l.Rest, "''"), strings.HasPrefix(l.Rest, "\\\n"):
		r = rune(l.Take(2)[1])
	case r == '\\':
		code, f := l.escape()
		if f != nil {
			return bad(f)
		}
		r = code
	default:
		l.TakeRune()
	}
	return numberToken(integer(int64(r)))
}

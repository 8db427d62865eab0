package builtin_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fixlab/core/internal/systems/prolog/prologtest"
)

func TestRandomExpressionsFormatsAndTextsAgreeWithSwipl(t *testing.T) {
	g := goalMaker{rand.New(rand.NewPCG(1972, 2))}
	var cases []prologtest.Case
	for range 500 {
		for _, goal := range []string{g.arithmetic(), g.arithmetic(), g.format(), g.textual()} {
			cases = append(cases, prologtest.Case{Goal: goal})
		}
	}
	prologtest.Judge(t, cases)
}

// A goalMaker makes random goals for the judge.
type goalMaker struct{ *rand.Rand }

func (g goalMaker) pick(choices string) string {
	words := strings.Fields(choices)
	return words[g.IntN(len(words))]
}

func (g goalMaker) integer() string {
	if g.IntN(4) == 0 {
		return g.pick(`576460752303423487 -576460752303423488 9223372036854775807 -9223372036854775808
			9223372036854775808 4294967296 3037000500 123456789012345678901234567890 -98765432109876543210`)
	}
	return fmt.Sprint(g.IntN(25) - 8)
}

func (g goalMaker) number() string {
	if g.IntN(3) == 0 {
		return g.pick("0.0 -0.0 0.5 -2.5 1.0 3.0 0.1 1.05 1.0e10 1.0e308 -7.25 1.0e-7 inf nan pi")
	}
	return g.integer()
}

// expression uses only functions whose every digit is determined, so that any C library gives the same.
func (g goalMaker) expression(depth int) string {
	if depth == 0 {
		return g.number()
	}
	x := g.expression(g.IntN(depth))
	switch g.IntN(8) {
	case 0, 1:
		name := g.pick(`- + abs sign \ truncate integer ceiling floor float float_integer_part float_fractional_part sqrt msb`)
		return fmt.Sprintf("%s(%s)", name, x)
	case 2:
		return fmt.Sprintf("%s(%s, %d)", g.pick("** ^ << >>"), x, g.IntN(75)-5)
	}
	name := g.pick(`+ + - - * * / / // mod rem div min max gcd /\ \/ xor copysign`)
	return fmt.Sprintf("%s(%s, %s)", name, x, g.expression(g.IntN(depth)))
}

func (g goalMaker) arithmetic() string {
	if g.IntN(5) == 0 {
		return fmt.Sprintf("%s(%s, %s)", g.pick(`< > =< >= =:= =\=`), g.expression(1), g.expression(1))
	}
	return "X is " + g.expression(3)
}

func (g goalMaker) format() string {
	var format strings.Builder
	var arguments []string
	for range 1 + g.IntN(9) {
		switch g.IntN(9) {
		case 0, 1:
			format.WriteString(g.pick("~t ~t ~`-t ~42t"))
		case 2:
			format.WriteString(g.pick("~| ~+ ~3+ ~11+ ~5| ~12| ~23| ~30|"))
		case 3:
			format.WriteString(g.pick(`a é, ~~ ~n ~N \t`))
		case 4:
			format.WriteString(g.pick("~d ~2d ~D ~1D ~I ~8r ~16R ~f ~0f ~2f"))
			arguments = append(arguments, g.integer())
		case 5:
			format.WriteString(g.pick("~e ~1e ~f ~0f ~2f ~20f ~g ~3g"))
			arguments = append(arguments, g.pick("0.0 0.5 -2.5 0.125 1.005 1234567.891 1.0e-7 1.0e22 99.999 7"))
		case 6:
			format.WriteString(g.pick("~c ~3c"))
			arguments = append(arguments, g.pick("97 955"))
		default:
			format.WriteString(g.pick("~w ~w ~q ~p ~a ~s ~k ~i"))
			arguments = append(arguments, g.pick(`abc abc 'Ab' "s" "text" x 12 [104,105] 1+2`))
		}
	}
	return fmt.Sprintf(`nl, format("%s", [%s])`, format.String(), strings.Join(arguments, ", "))
}

func (g goalMaker) text(most int) string {
	var b strings.Builder
	for range g.IntN(most + 1) {
		b.WriteString(g.pick("a a é , ; _"))
	}
	return `"` + b.String() + `"`
}

// orVariable returns the value, or as often the variable.
func (g goalMaker) orVariable(value any, variable string) string {
	return g.pick(fmt.Sprint(value, " ", variable))
}

func (g goalMaker) textual() string {
	switch g.IntN(4) {
	case 0:
		return fmt.Sprintf("split_string(%s, %s, %s, L)", g.text(9), g.text(2), g.text(3))
	case 1:
		return fmt.Sprintf("%s(%s, %s, %s)", g.pick("atom_concat string_concat"),
			g.orVariable(g.text(1), "X"), g.orVariable(g.text(1), "Y"), g.text(3))
	}
	return fmt.Sprintf("%s(%s, %s, %s, %s, %s)", g.pick("sub_atom sub_string"), g.text(5),
		g.orVariable(g.IntN(3), "B"), g.orVariable(g.IntN(3), "L"), g.orVariable(g.IntN(3), "A"), g.orVariable(g.text(1), "S"))
}

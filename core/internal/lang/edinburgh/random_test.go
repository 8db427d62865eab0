package edinburgh

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"

	"fixlab/core/internal/term"
)

// userOps has an operator of each type, and names with several roles.
var userOps = []Op{
	{200, "xf", "++"}, {700, "yf", "done"}, {700, "xfx", "likes"}, {9, "fy", "the"}, {700, "fx", "both"},
	{700, "xfx", "both"}, {300, "xfy", "@@"}, {300, "xf", "@@"}, {650, "yfx", "is in"}, {200, "fy", "Not"},
	{999, "xfy", "→"}, {1100, "fy", "if"},
}

func userSyntax() *Syntax {
	s := NewSyntax()
	for _, op := range userOps {
		s.define(op.Priority, op.Type, op.Name)
	}
	return s
}

// A generator makes random terms and texts.
type generator struct{ *rand.Rand }

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 15))} }

func (g generator) word(words string) string { return g.one(strings.Fields(words)) }

func (g generator) one(choices []string) string { return choices[g.IntN(len(choices))] }

var (
	operatorNames = []string{
		"-", "-", "+", "*", "^", "**", "=", ":", ",", ";", "|", "->", ":-", `\+`, `\`, "$", "is", "mod", "dynamic",
		"++", "done", "likes", "the", "both", "@@", "is in", "Not", "→", "if",
	}
	otherNames = []string{
		"a", "b", "foo", "[]", "{}", "[|]", "!", "", "A", "_", "a b", "it's", "\"\n\t\\", "\x00\x1b\u00a0", "/*", "%", "#", "é", "É",
		"日本", "²", "1a", "(", "`",
	}
	floats = []float64{0, 1, 0.1, 2.5, 1e-4, 1e-5, 1e14, 1e15, 1234567890123456.5, 1e22, 5e-324, math.MaxFloat64, math.Inf(1)}
)

func (g generator) name() string {
	if g.IntN(2) == 0 {
		return g.one(operatorNames)
	}
	return g.one(otherNames)
}

func (g generator) constant() term.Term {
	sign := int64(1 - 2*g.IntN(2))
	switch g.IntN(12) {
	case 0, 1, 2:
		return integer(sign * g.Int64N(40))
	case 3:
		return term.NewNum(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(sign), 70)))
	case 4:
		return term.NewFloat(float64(sign) * floats[g.IntN(len(floats))])
	case 5:
		return term.NewFloat(float64(sign) * g.Float64() * math.Pow10(g.IntN(50)-25))
	case 6:
		return term.NewString(g.name())
	}
	return term.NewFn(g.name())
}

// term returns a term of at most the given depth, with at most so many variables.
func (g generator) term(depth, variables int) term.Term {
	if depth == 0 || g.IntN(6) == 0 {
		if variables > 0 && g.IntN(3) == 0 {
			return &term.Var{ID: g.Int32N(int32(variables))}
		}
		return g.constant()
	}
	name, arity := g.one(operatorNames), 1+g.IntN(2)
	switch g.IntN(10) {
	case 0:
		name, arity = g.name(), 1+g.IntN(3)
	case 1:
		name, arity = "{}", 1
	case 2:
		name, arity = term.Cons, 2
	}
	args := make([]term.Term, arity)
	for i := range args {
		args[i] = g.term(depth-1, variables)
	}
	return term.NewFn(name, args...)
}

// tokens returns a few tokens that may or may not make a term.
func (g generator) tokens(depth int) string {
	var b strings.Builder
	for range 1 + g.IntN(4) {
		switch n := g.IntN(20); {
		case n < 6:
			b.WriteString(g.word("a b X _ 1 2.5 \"s\" `c` [] {} ! 'q' '-' 'A' é"))
		case n < 15:
			b.WriteString(g.word(`- - + * ^ ** = : , ; | -> :- \+ \ $ is dynamic ++ done likes the both @@ 'Not' → if ',' '|'`))
		case depth > 0:
			brackets := g.word("() () f() [] {}")
			b.WriteString(brackets[:len(brackets)-1] + g.tokens(depth-1) + brackets[len(brackets)-1:])
		default:
			b.WriteString("c")
		}
		b.WriteString(g.one([]string{" ", " ", " ", " ", "", "", "\n", " /* c */", "/* c */", "% c\n"}))
	}
	return b.String()
}

// characters returns a text that may or may not be a number or a quoted text.
func (g generator) characters() string {
	start, pieces := g.word("0 1 12 -1 0' 0x 0b 16' 1.0 1.5"), `0 1 7 9 a f e E e- e+ _ . ' '' \ \n x Inf NaN`
	end := ""
	if g.IntN(2) == 0 {
		start, pieces = g.word("' \" `"), `\ \ \ \ a c e s z x u 0 41 00e9 8 ' '' " "" % /* . é`
		end = start
	}
	for range g.IntN(5) {
		start += g.one(append(strings.Fields(pieces), " ", "\n"))
	}
	return start + end
}

// datum returns a term such as programs have, which may be too long for a line.
func (g generator) datum(depth int) term.Term {
	if depth == 0 || g.IntN(3) == 0 {
		if g.IntN(2) == 0 {
			return &term.Var{ID: g.Int32N(8)}
		}
		return term.NewFn(g.word("a tom elizabeth a_rather_long_name Capital"))
	}
	args := make([]term.Term, 1+g.IntN(5))
	for i := range args {
		args[i] = g.datum(depth - 1)
	}
	switch g.IntN(6) {
	case 0, 1:
		return list(unlimited(), args, term.NewFn(term.Nil))
	case 2:
		return list(unlimited(), args, &term.Var{})
	case 3:
		return g.term(2, 8)
	}
	return term.NewFn(g.word("f node"), args...)
}

// body returns goals under the given connectives.
func (g generator) body(depth int, connectives string, leaf func() term.Term) term.Term {
	if depth == 0 || g.IntN(4) == 0 {
		return leaf()
	}
	name, arity, _ := strings.Cut(g.word(connectives), "/")
	args := make([]term.Term, arity[0]-'0')
	for i := range args {
		args[i] = g.body(depth-1, connectives, leaf)
	}
	return term.NewFn(name, args...)
}

func (g generator) clause() term.Term {
	const connectives = `,/2 ,/2 ,/2 ,/2 ,/2 ;/2 ;/2 ->/2 ->/2 *->/2 |/2 :/2 \+/1 {}/1 findall/3 forall/2 catch/3 once/1 not/1 ` +
		`call/1 call/2 setof/3 aggregate_all/3 maplist/2 phrase/2 assertz/1`
	goal := func() term.Term {
		if g.IntN(3) == 0 {
			return term.NewFn(g.word("! true nl"))
		}
		return term.NewFn(g.word("p = is"), g.datum(g.IntN(3)), g.datum(1))
	}
	body := g.body(3, connectives, goal)
	switch g.IntN(8) {
	case 0:
		return g.datum(3)
	case 1:
		return term.NewFn(":-", body)
	}
	return term.NewFn(g.word(":- :- :- --> =>"), term.NewFn("head", g.datum(2)), body)
}

func (g generator) grammarRule() term.Term {
	part := func() term.Term {
		return mustRead(g.word(`a b(X) [] [x] [x,Y] [x|T] "ab" "" ! {p(X)} {p,q} {G} call(g,X) V m:a 1 [x|y]`)).Term
	}
	head := mustRead(g.word(`h h h h h(X) h(X) h,[p] h(X),"p" m:h H 1 [h] ! \+h`)).Term
	return term.NewFn("-->", head, g.body(3, `,/2 ,/2 ,/2 ;/2 |/2 ->/2 *->/2 \+/1`, part))
}

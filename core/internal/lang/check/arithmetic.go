package check

import (
	"slices"

	"fixlab/core/internal/lang/syntax"
)

// IsArithmetic reports whether n is an operation on numbers, in the systems that have them.
func IsArithmetic(n *syntax.Node) bool { return IsOperation(n.Name, len(n.Args)) }

// IsOperation is [IsArithmetic] for a name and an arity.
func IsOperation(name string, arity int) bool {
	switch name {
	case "+", "-":
		return arity == 1 || arity == 2
	case "*", "/", "**", "^":
		return arity == 2
	}
	return false
}

// Symbol returns the name of a compound in the systems that have arithmetic, where `^` is `**`.
func Symbol(n *syntax.Node) string {
	if n.Is("^", 2) {
		return "**"
	}
	return n.Name
}

// prologFunctions would be read as trees, where the writer meant them to be evaluated.
var prologFunctions = []string{
	"mod", "rem", "div", "//", "<<", ">>", "abs", "min", "max", "sqrt", "exp", "log", "sin", "cos", "tan",
	"floor", "ceiling", "round", "truncate", "gcd", "sign", "succ", "random",
}

func (c *checker) noteSums() {
	for _, t := range c.terms {
		for n := range t.All() {
			c.Meter.Tick()
			if IsArithmetic(n) {
				c.HasSum = true
				return
			}
		}
	}
}

// arithmetic checks numbers and domains, for the systems that have constraints.
func (c *checker) arithmetic() {
	for _, t := range c.terms {
		for n := range t.All() {
			c.Meter.Tick()
			if IsArithmetic(n) || n == t && c.Form(n) == Order {
				c.operands(n)
			}
		}
	}
	for _, n := range c.equations {
		c.Meter.Tick()
		c.sides(n)
	}
	for _, n := range c.ranged {
		if isSymbol(n) && n.Name != "[]" {
			c.sort(n, false)
		} else if ReadDomain(n) == nil {
			c.report.Errorf(n.Span, "After `in` comes a domain's name, a list of values without variables, or a range of integers such as `1..6`.")
		}
	}
}

// sides reports a side of an equation that is a tree, where the writer meant a number.
func (c *checker) sides(equation *syntax.Node) {
	typed := spelling(equation)
	numeric := slices.Contains([]string{"is", "=:=", `=\=`}, typed)
	for i, side := range equation.Args {
		function := len(side.Args) > 0 && slices.Contains(prologFunctions, side.Name)
		switch {
		case side.Kind == syntax.Variable || side.Kind == syntax.Number || IsArithmetic(side):
		case function && (numeric || c.braced[equation]):
			c.operand(side)
		case function && side.Name != "succ":
			c.report.Warnf(side.Span, "`%s` is not an arithmetic operation here, so this is a tree and equals no number.", side.Name)
		case typed == "is" && i == 1:
			c.report.Errorf(side.Span, "`%s` is not a number, so `is` cannot evaluate it.", Excerpt(side)).
				Advise("To unify with it, write `=`.")
		case numeric:
			c.report.Warnf(side.Span, "`%s` is not a number, and `%s` is for numbers.", Excerpt(side), typed).
				Advise("For terms, write `=` or `\\=`.")
		}
	}
}

// DividesByZero reports whether n is a division whose divisor is written as 0.
func DividesByZero(n *syntax.Node) bool {
	return n.Is("/", 2) && n.Args[1].Kind == syntax.Number && n.Args[1].Value.Sign() == 0
}

// MayDivideByZero reports whether n is a division, or a power that may be negative, by something other than a number.
func MayDivideByZero(n *syntax.Node) bool {
	if Symbol(n) == "**" && len(n.Args) == 2 {
		return n.Args[1].Kind != syntax.Number || n.Args[1].Value.Sign() < 0
	}
	return n.Is("/", 2) && n.Args[1].Kind != syntax.Number
}

// Divisor returns what a node for which [MayDivideByZero] holds divides by.
func Divisor(n *syntax.Node) *syntax.Node {
	if n.Is("/", 2) {
		return n.Args[1]
	}
	return n.Args[0]
}

// NoValue ends a message about a division by zero.
const NoValue = "That has no value, so an equation, an order or an argument that holds it fails."

// pairs warns of the first argument like 1-2, which was a pair until some construct brought arithmetic in.
func (c *checker) pairs() {
	for _, clause := range c.Clauses {
		if c.Form(clause) != Atom {
			continue
		}
		for n := range clause.All() {
			c.Meter.Tick()
			if n.Is("-", 2) && n.Args[0].Kind == syntax.Number && n.Args[1].Kind == syntax.Number {
				c.report.Warnf(n.Span, "This is a subtraction, since the program is %s because of %s.", c.System, where(c.Reason)).
					Advise("For a pair, write `pair(A, B)`.")
				return
			}
		}
	}
}

func (c *checker) typeSorts() {
	for _, t := range c.Types {
		for _, sort := range t.Args {
			c.sort(sort, true)
		}
	}
}

func (c *checker) operands(n *syntax.Node) {
	for _, arg := range n.Args {
		if n.Is("-", 2) && isSymbol(arg) && arg.Name != "[]" {
			c.report.Errorf(arg.Span, "`%s` is a symbol, not a number, and in %s `-` subtracts.", syntax.Brief(arg.Name), c.System).
				Advise("Write a number, a variable with a capital, or for a pair `pair(A, B)`.")
		} else {
			c.operand(arg)
		}
	}
	if DividesByZero(n) {
		c.report.Warnf(n.Span, "This is a division by zero. %s", NoValue).
			Advise("Divide by another number.")
	}
	if Symbol(n) != "**" {
		return
	}
	if power := n.Args[1]; power.Kind == syntax.Variable || power.Kind == syntax.Number && !power.Value.IsInt() {
		c.report.Errorf(power.Span, "A power must be a whole number, written out, as in `X**2`.")
	}
}

func (c *checker) operand(n *syntax.Node) {
	switch {
	case n.Kind == syntax.Variable || n.Kind == syntax.Number || IsArithmetic(n):
	case n.Kind == syntax.List || n.Is("[]", 0):
		c.report.Errorf(n.Span, "A list cannot stand in arithmetic.").
			Advise("For a pair, write `pair(A, B)`.")
	case isSymbol(n):
		c.report.Errorf(n.Span, "`%s` is a symbol, not a number, so it cannot stand in arithmetic.", syntax.Brief(n.Name)).
			Advise("Write a number, or a variable with a capital.")
	default:
		c.UsesProlog = c.UsesProlog || slices.Contains(prologFunctions, n.Name)
		c.report.Errorf(place(n), "`%s` is not an arithmetic operation.", spelling(n)).
			Advise("There are `+`, `-`, `*`, `/` and `**`.")
	}
}

// sort checks the name of a domain, or in a type also real and term.
func (c *checker) sort(n *syntax.Node, inType bool) {
	if c.Domain(n.Name) == nil && (!inType || n.Name != "real" && n.Name != "term") {
		c.report.Errorf(n.Span, "There is no domain `%s`.", syntax.Brief(n.Name)).
			Advise("Declare it: `:- domain(%s, [a, b]).`", syntax.Brief(n.Name))
	}
}

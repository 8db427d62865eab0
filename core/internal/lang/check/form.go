package check

import "fixlab/core/internal/lang/syntax"

// A Form is what a node is where a clause or a goal is expected.
type Form uint8

// The forms. Where there are operands, they are the node's Args.
const (
	Atom       Form = iota // a predicate of the program
	True                   // true
	False                  // false, fail
	And                    // G , G
	Or                     // G ; G
	Not                    // not G
	Implies                // D => G
	Forall                 // forall(Vars, G); see Bound
	Exists                 // exists(Vars, G)
	Braces                 // {C}
	Equal                  // = in any spelling
	Unequal                // \= in any spelling, and dif
	Order                  // <, =<, > or >=, by the node's Name
	Member                 // X in Domain
	Rule                   // H :- B
	LinearRule             // H o- B
	Par                    // G | G
	Top                    // top
	Bot                    // bot
)

// fixedForms cannot be given clauses.
var fixedForms = map[syntax.Predicate]Form{
	{Name: "true"}: True, {Name: "false"}: False, {Name: "fail"}: False,
	{Name: ",", Arity: 2}: And, {Name: ";", Arity: 2}: Or, {Name: "|", Arity: 2}: Par,
	{Name: "not", Arity: 1}: Not, {Name: "=>", Arity: 2}: Implies, {Name: "{}", Arity: 1}: Braces,
	{Name: "=", Arity: 2}: Equal, {Name: `\=`, Arity: 2}: Unequal,
	{Name: "<", Arity: 2}: Order, {Name: "=<", Arity: 2}: Order, {Name: ">", Arity: 2}: Order, {Name: ">=", Arity: 2}: Order,
	{Name: ":-", Arity: 2}: Rule, {Name: "o-", Arity: 2}: LinearRule,
}

// wordForms are ordinary words in Prolog, so a program that defines one keeps it for itself.
var wordForms = map[syntax.Predicate]Form{
	{Name: "forall", Arity: 2}: Forall, {Name: "exists", Arity: 2}: Exists,
	{Name: "is", Arity: 2}: Equal, {Name: "dif", Arity: 2}: Unequal, {Name: "in", Arity: 2}: Member,
	{Name: "top"}: Top, {Name: "bot"}: Bot,
}

// Form classifies a node that stands as a clause or a goal.
func (p *Program) Form(n *syntax.Node) Form {
	if n.Kind != syntax.Compound {
		return Atom
	}
	key := n.Predicate()
	if form, ok := fixedForms[key]; ok {
		return form
	}
	form := wordForms[key]
	inSigns := n.Op != "" && n.Op != n.Name
	if !inSigns && (p.defined[key] || form == Member && n.Op == "") {
		return Atom
	}
	return form
}

// Bound returns the variables of a quantifier, or nil if its first argument is not variables.
func Bound(quantifier *syntax.Node) []*syntax.Node {
	first := quantifier.Args[0]
	if first.Kind == syntax.Variable {
		return quantifier.Args[:1]
	}
	if first.Kind != syntax.List || first.Tail != nil {
		return nil
	}
	for _, v := range first.Args {
		if v.Kind != syntax.Variable {
			return nil
		}
	}
	return first.Args
}

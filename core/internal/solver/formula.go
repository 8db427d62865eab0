package solver

import "fixlab/core/internal/term"

// An Op is the outermost connective or relation of a formula.
type Op uint8

// The connectives, and then the relations.
const (
	OpAnd     Op = iota // of Parts; true if there are none
	OpOr                // of Parts; false if there are none
	OpNot               // of Parts[0]
	OpImplies           // Parts[0] ⇒ Parts[1]
	OpExists            // Vars in Parts[0]
	OpForall            // Vars in Parts[0]
	OpEqual             // Left = Right, and so on
	OpUnequal
	OpLess
	OpAtMost
	OpGreater
	OpAtLeast
	OpIn     // Left is in Domain
	OpNumber // Left is a number
)

// A Formula is an immutable constraint. It keeps the shape in which it was
// built, so it can be shown before it is simplified. Building one costs only its top node.
type Formula struct {
	Op          Op
	Parts       []*Formula
	Vars        []*term.Var
	Left, Right term.Term
	Domain      *Domain
}

// The two constants. A simplified formula that is constant is one of these pointers.
var (
	True  = &Formula{Op: OpAnd}
	False = &Formula{Op: OpOr}
)

func truth(value bool) *Formula {
	if value {
		return True
	}
	return False
}

// And returns the conjunction of the parts, less those that are [True].
func And(parts ...*Formula) *Formula { return connect(True, parts) }

// Or returns the disjunction of the parts, less those that are [False].
func Or(parts ...*Formula) *Formula { return connect(False, parts) }

func connect(unit *Formula, parts []*Formula) *Formula {
	kept := make([]*Formula, 0, len(parts))
	for _, part := range parts {
		if part != unit {
			kept = append(kept, part)
		}
	}
	switch len(kept) {
	case 0:
		return unit
	case 1:
		return kept[0]
	}
	return &Formula{Op: unit.Op, Parts: kept}
}

// Not returns the classical negation of f.
func Not(f *Formula) *Formula { return &Formula{Op: OpNot, Parts: []*Formula{f}} }

// Implies returns the classical implication.
func Implies(a, b *Formula) *Formula { return &Formula{Op: OpImplies, Parts: []*Formula{a, b}} }

// Exists binds the variables in f, each over its sort.
func Exists(vars []*term.Var, f *Formula) *Formula { return quantify(OpExists, vars, f) }

// Forall binds the variables in f, each over its sort.
func Forall(vars []*term.Var, f *Formula) *Formula { return quantify(OpForall, vars, f) }

func quantify(op Op, vars []*term.Var, f *Formula) *Formula {
	if len(vars) == 0 {
		return f
	}
	return &Formula{Op: op, Vars: vars, Parts: []*Formula{f}}
}

// Compare relates two terms by one of the operators from [OpEqual] to [OpAtLeast].
func Compare(left term.Term, op Op, right term.Term) *Formula {
	return &Formula{Op: op, Left: left, Right: right}
}

// Equal says that two terms have the same value.
func Equal(left, right term.Term) *Formula { return Compare(left, OpEqual, right) }

// In says that the value of t is in d.
func In(t term.Term, d *Domain) *Formula { return &Formula{Op: OpIn, Left: t, Domain: d} }

// IsNumber says that the value of t is a number.
func IsNumber(t term.Term) *Formula { return &Formula{Op: OpNumber, Left: t} }

func (f *Formula) atomic() bool { return f.Op >= OpEqual }

// Split returns the operands of f's nested conjunctions, or of its nested disjunctions.
func (f *Formula) Split(op Op) []*Formula { return f.split(op, nil) }

func (f *Formula) split(op Op, parts []*Formula) []*Formula {
	walk(f, func(f *Formula) bool {
		if f.Op != op {
			parts = append(parts, f)
		}
		return f.Op == op
	}, nil)
	return parts
}

// open returns the variables of f's outermost ∃, if it has one, and the conjuncts below.
func (f *Formula) open() ([]*term.Var, []*Formula) {
	if f.Op == OpExists {
		return f.Vars, f.Parts[0].Split(OpAnd)
	}
	return nil, f.Split(OpAnd)
}

// Fixed returns the ground values that a simplified formula gives to its free variables.
func Fixed(f *Formula) (values []term.Binding) {
	_, parts := f.open()
	for _, part := range parts {
		if v, ok := part.Left.(*term.Var); ok && part.Op == OpEqual && term.Ground(part.Right) {
			values = append(values, term.Binding{Var: v, Value: part.Right})
		}
	}
	return values
}

// Package edinburgh reads and writes Prolog's syntax, as SWI-Prolog 9 has it with its default flags.
//
// A [Syntax] holds what a program can change: the operators, and what quotes
// mean. A [Reader] gives one [Sentence] at a time, so that a directive takes effect
// for the next. It parses by operator precedence on stacks of its own, and recurses
// only into brackets, so a chain of operators may be of any length. A faulty
// sentence is reported with the likely slip, and skipped.
//
// [Write] spells a term as write/1 and its kin do, and [Portray] lays out a clause
// as listing/1 does. [TranslateRule] turns a grammar rule into a clause.
//
// Terms have no dicts, no rationals and no compounds without arguments, and `[]`
// is the same atom as '[]'. The reader refuses the first two, and warns of the third.
package edinburgh

import (
	"cmp"
	"errors"
	"iter"
	"maps"
	"slices"
	"strings"
	"unsafe"
)

// The priorities of a whole term, and of an argument or a list's item.
const (
	TopPriority      = 1200
	ArgumentPriority = 999
)

// Quotes says what a quoted text is read as. Its values are those of Prolog's flags.
type Quotes string

// The readings of a quoted text.
const (
	Codes  Quotes = "codes"
	Chars  Quotes = "chars"
	Atom   Quotes = "atom"
	String Quotes = "string"
)

// A Syntax is the operator table and the flags for quotes.
type Syntax struct {
	DoubleQuotes, BackQuotes Quotes

	operators map[string]roles
}

// An Op is an entry of the operator table, as current_op/3 gives it.
type Op struct {
	Priority int
	Type     string // xfx, xfy, yfx, fy, fx, xf or yf
	Name     string
}

// A fixity says where an operator stands.
type fixity uint8

const (
	prefix fixity = iota
	infix
	postfix
)

// An operator has a priority, and the highest that its operands may have. The zero value is no operator.
type operator struct{ priority, left, right int16 }

// roles holds what one name is, by fixity.
type roles [3]operator

// OpBytes is the memory of one entry of the operator table, with its spare room.
const OpBytes = 2 * int(unsafe.Sizeof("")+unsafe.Sizeof(roles{}))

var fixities = map[string]fixity{
	"fy": prefix, "fx": prefix, "xfx": infix, "xfy": infix, "yfx": infix, "xf": postfix, "yf": postfix,
}

// defaultOps lists several names in each entry.
var defaultOps = []Op{
	{1200, "xfx", `:- --> =>`},
	{1200, "fx", `:- ?-`},
	{1150, "fx", `discontiguous dynamic initialization meta_predicate module_transparent multifile public table`},
	{1150, "fx", `thread_initialization thread_local volatile`},
	{1105, "xfy", `|`},
	{1100, "xfy", `;`},
	{1050, "xfy", `-> *->`},
	{1000, "xfy", `,`},
	{900, "fy", `\+`},
	{800, "xfx", `:=`},
	{700, "xfx", `< = =.. =:= =< == =@= =\= > >= @< @=< @> @>= \= \== \=@= :< >:< as is`},
	{600, "xfy", `:`},
	{500, "yfx", `+ - /\ \/`},
	{400, "yfx", `* / // << >> div mod rdiv rem xor`},
	{200, "xfx", `**`},
	{200, "xfy", `^`},
	{200, "fy", `+ - \`},
	{100, "yfx", `.`},
	{1, "fx", `$`},
}

// standard serves where no syntax is given. It is never changed.
var standard = NewSyntax()

// NewSyntax returns the syntax with which a program starts.
func NewSyntax() *Syntax {
	s := &Syntax{DoubleQuotes: String, BackQuotes: Codes, operators: map[string]roles{}}
	for _, op := range defaultOps {
		for name := range strings.FieldsSeq(op.Name) {
			s.define(op.Priority, op.Type, name)
		}
	}
	return s
}

// Clone returns a syntax that can be changed without changing s.
func (s *Syntax) Clone() *Syntax {
	clone := *s
	clone.operators = maps.Clone(s.operators)
	return &clone
}

// The reasons for which [Syntax.SetOp] refuses.
var (
	ErrOpPriority = errors.New("an operator's priority is from 0 to 1200")
	ErrOpType     = errors.New("an operator's type is xfx, xfy, yfx, fy, fx, xf or yf")
	ErrOpModify   = errors.New("the comma cannot be redefined")
	ErrOpCreate   = errors.New("the bar can only be infix, with a priority above the comma's")
)

// SetOp does what op/3 does for one name. The priority 0 removes the operator.
func (s *Syntax) SetOp(priority int, opType, name string) error {
	place, known := fixities[opType]
	switch {
	case !known:
		return ErrOpType
	case priority < 0 || priority > TopPriority:
		return ErrOpPriority
	case name == ",":
		return ErrOpModify
	case name == "|" && (place != infix || 0 < priority && priority <= 1000):
		return ErrOpCreate
	}
	s.define(priority, opType, name)
	return nil
}

func (s *Syntax) define(priority int, opType, name string) {
	var op operator
	if priority > 0 {
		op = operator{int16(priority), int16(priority - 1), int16(priority - 1)}
		if strings.HasPrefix(opType, "y") {
			op.left++
		}
		if strings.HasSuffix(opType, "y") {
			op.right++
		}
	}
	entry := s.operators[name]
	entry[fixities[opType]] = op
	s.operators[name] = entry
}

// Ops returns the operators as they are now: the loosest first, and then by name and type.
func (s *Syntax) Ops() iter.Seq[Op] {
	var ops []Op
	for name, entry := range s.operators {
		for place, op := range entry {
			if op.priority > 0 {
				ops = append(ops, Op{int(op.priority), op.typeAs(fixity(place)), name})
			}
		}
	}
	slices.SortFunc(ops, func(a, b Op) int {
		return cmp.Or(b.Priority-a.Priority, strings.Compare(a.Name, b.Name), strings.Compare(a.Type, b.Type))
	})
	return slices.Values(ops)
}

// typeAs spells the type of an operator that has the given fixity.
func (op operator) typeAs(place fixity) string {
	letter := func(operand int16) string {
		if operand == op.priority {
			return "y"
		}
		return "x"
	}
	switch place {
	case prefix:
		return "f" + letter(op.right)
	case postfix:
		return letter(op.left) + "f"
	default:
		return letter(op.left) + "f" + letter(op.right)
	}
}

// priority returns the highest priority that the name has as an operator, or 0.
func (r roles) priority() int {
	return int(max(r[prefix].priority, r[infix].priority, r[postfix].priority))
}

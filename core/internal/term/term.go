// Package term holds finite trees, substitutions and unification.
//
// A [Subst] is immutable, so each node of a search can keep its own. An engine
// extends one through a [Store], which unifies terms, and matches and builds the
// patterns of a clause. [Set] and [Instances] hold terms up to renaming.
//
// Terms are immutable and share structure, so a term can be exponentially
// larger than its memory and millions of levels deep. Every walk over a term
// that a run has built therefore keeps its own stack, ticks the meter, and
// starts to remember the nodes it has met once the term proves large.
package term

import (
	"math/big"
	"strconv"
	"strings"
	"unsafe"
)

// A Term is a *Var, a *Num or a *Fn. In Prolog it may also be a *Float or a *String.
type Term interface {
	// Hash is 0 for a term with a variable. Equal ground terms have equal hashes.
	Hash() uint32
}

// A Var is a variable. Its ID alone identifies it; the rest is for printing.
type Var struct {
	ID   int32
	Copy int32 // which renaming of its clause made it; 0 for a variable as written; or Numbered
	Name string
}

// Numbered is the Copy of a variable whose name ends in a number that the user did not write.
// Pictures set that number as a subscript.
const Numbered = -1

// NamedAfter marks a new variable as [Numbered] if its name is the stem with a number after it, and returns it.
func (v *Var) NamedAfter(stem string) *Var {
	if number, ok := strings.CutPrefix(v.Name, stem); ok && number != "" && strings.Trim(number, "0123456789") == "" {
		v.Copy = Numbered
	}
	return v
}

// The memory of one reference to a term, and of one variable.
const (
	Bytes    = int(unsafe.Sizeof(Term(nil)))
	VarBytes = int(unsafe.Sizeof(Var{}))
)

// A Num is an exact rational number.
type Num struct {
	value *big.Rat
	hash  uint32
}

// A Fn is a symbol applied to arguments, perhaps none. Atoms are Fns too.
type Fn struct {
	Name string
	Args []Term
	tag  uint32 // a hash of the name and arity
	hash uint32
}

// The names of the list constructors.
const (
	Nil  = "[]"
	Cons = "[|]"
)

// Hash implements Term.
func (*Var) Hash() uint32 { return 0 }

// Hash implements Term.
func (n *Num) Hash() uint32 { return n.hash }

// Hash implements Term.
func (f *Fn) Hash() uint32 { return f.hash }

// Ground reports whether t, with no substitution applied, has no variable.
func Ground(t Term) bool { return t.Hash() != 0 }

// NewNum returns the number r, which the caller must not change afterwards.
func NewNum(r *big.Rat) *Num {
	h := uint32(r.Sign() + 2) // 1, 2 or 3
	for _, part := range []*big.Int{r.Num(), r.Denom()} {
		for _, w := range part.Bits() {
			h = mix(mix(h, uint32(w)), uint32(uint64(w)>>32))
		}
	}
	return &Num{value: r, hash: h | 1}
}

// Rat returns the number's value, which the caller must not change.
func (n *Num) Rat() *big.Rat { return n.value }

// String spells the number as an integer, as a decimal if it has a finite one, or else as a fraction.
func (n *Num) String() string {
	if n.value.IsInt() && n.value.Num().IsInt64() {
		return strconv.FormatInt(n.value.Num().Int64(), 10)
	}
	if digits, exact := n.value.FloatPrec(); exact {
		return n.value.FloatString(digits)
	}
	return n.value.RatString()
}

func (n *Num) equal(m *Num) bool {
	// Fractions are in lowest terms, so their parts can be compared, which allocates nothing.
	return n == m || n.hash == m.hash && n.value.Num().Cmp(m.value.Num()) == 0 &&
		(n.value.IsInt() && m.value.IsInt() || n.value.Denom().Cmp(m.value.Denom()) == 0)
}

// NewFn returns name(args...). It keeps args.
func NewFn(name string, args ...Term) *Fn {
	tag := uint32(len(args))
	for i := range len(name) {
		tag = mix(tag, uint32(name[i]))
	}
	return (&Fn{Name: name, Args: args, tag: tag}).seal()
}

// Tuple groups terms into one, to be compared or renamed together.
func Tuple(terms ...Term) *Fn { return NewFn("", terms...) }

// blank returns a term with f's symbol and nil arguments, in one allocation at the usual arities.
func (f *Fn) blank() *Fn {
	var g *Fn
	switch len(f.Args) {
	case 1:
		b := new(struct {
			Fn
			args [1]Term
		})
		g, b.Args = &b.Fn, b.args[:]
	case 2:
		b := new(struct {
			Fn
			args [2]Term
		})
		g, b.Args = &b.Fn, b.args[:]
	case 3:
		b := new(struct {
			Fn
			args [3]Term
		})
		g, b.Args = &b.Fn, b.args[:]
	default:
		g = &Fn{Args: make([]Term, len(f.Args))}
	}
	g.Name, g.tag = f.Name, f.tag
	return g
}

// seal computes f's hash, once its arguments are set, and returns f.
func (f *Fn) seal() *Fn {
	h := f.tag
	for _, arg := range f.Args {
		a := arg.Hash()
		if a == 0 {
			return f
		}
		h = mix(h, a)
	}
	f.hash = max(h, 1)
	return f
}

// FnBytes returns the memory of one [Fn] of the given arity, without that of its arguments' own nodes.
func FnBytes(arity int) int { return int(unsafe.Sizeof(Fn{})) + arity*Bytes }

// SameSymbol reports whether f and g have one name and one arity.
func (f *Fn) SameSymbol(g *Fn) bool {
	return f.tag == g.tag && len(f.Args) == len(g.Args) && f.Name == g.Name
}

// Top hashes the outermost symbol or number of t, and is 0 for a variable.
// Two terms whose Tops differ, and are not 0, do not unify.
func Top(t Term) uint32 {
	if f, ok := t.(*Fn); ok {
		return max(f.tag, 1)
	}
	return t.Hash()
}

// mix extends the hash h by x.
func mix(h, x uint32) uint32 {
	y := (uint64(h)<<32 | uint64(x)) * 0x9e3779b97f4a7c15
	y ^= y >> 29
	return uint32(y * 0xbf58476d1ce4e5b9 >> 32)
}

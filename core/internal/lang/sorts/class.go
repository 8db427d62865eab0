package sorts

import (
	"cmp"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
)

// A class is places and variables of one sort. Only its representative's fields count.
type class struct {
	parent   *class
	shape    *shape
	declared *declaration
}

// A declaration is the sort that a type directive gives to a place.
type declaration struct {
	sort  solver.Sort
	place string // as a message names it
}

// A shape is the terms that may be unified with one another.
type shape struct {
	parent *shape
	number bool // a variable or a place of this shape meets a number, arithmetic or an order
	tree   bool // one of them is a symbol or a tree
	// example is the first symbol or tree that was written for it, if any was.
	example *syntax.Node
	args    []branch
	// bySymbol indexes args once there are many.
	bySymbol map[syntax.Predicate][]*shape
	// shared, if not nil, is the declared sort that its undeclared classes take.
	shared *declaration
}

// A branch holds the shapes of the arguments under one symbol.
type branch struct {
	symbol syntax.Predicate
	args   []*shape
}

// fewBranches is how many are searched in turn.
const fewBranches = 8

// What a class and a shape keep, with the entries that point to them.
const (
	shapeBytes = int(unsafe.Sizeof(shape{}) + unsafe.Sizeof(branch{}))
	classBytes = int(unsafe.Sizeof(class{})) + shapeBytes
)

func (s *shape) branch(symbol syntax.Predicate) []*shape {
	if s.bySymbol != nil {
		return s.bySymbol[symbol]
	}
	for _, b := range s.args {
		if b.symbol == symbol {
			return b.args
		}
	}
	return nil
}

func (s *shape) addBranch(b branch) {
	s.args = append(s.args, b)
	switch {
	case s.bySymbol != nil:
		s.bySymbol[b.symbol] = b.args
	case len(s.args) > fewBranches:
		s.bySymbol = map[syntax.Predicate][]*shape{}
		for _, b := range s.args {
			s.bySymbol[b.symbol] = b.args
		}
	}
}

// isReal reports whether the shape, if nothing were declared, would have the sort real.
func (s *shape) isReal() bool {
	s = s.find()
	return s.number && !s.tree
}

func newClass() *class { return &class{shape: &shape{}} }

func (c *class) find() *class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

func (s *shape) find() *shape {
	for s.parent != nil {
		if s.parent.parent != nil {
			s.parent = s.parent.parent
		}
		s = s.parent
	}
	return s
}

func (c *class) sort() solver.Sort {
	c = c.find()
	switch s := c.shape.find(); {
	case c.declared != nil:
		return c.declared.sort
	case s.shared != nil:
		return s.shared.sort
	case s.isReal():
		return solver.Real
	}
	return solver.Term
}

// unite reports false, and leaves the classes apart, if they are declared with different sorts.
func (c *class) unite(d *class) bool {
	c, d = c.find(), d.find()
	if c.declared != nil && d.declared != nil && c.declared.sort != d.declared.sort {
		return false
	}
	if c != d {
		c.shape.unite(d.shape)
		d.parent = c
		if c.declared == nil {
			c.declared = d.declared
		}
	}
	return true
}

// unite merges two shapes and their arguments. The order of the merges does not change the result.
func (s *shape) unite(t *shape) {
	for todo := [][2]*shape{{s, t}}; len(todo) > 0; {
		a, b := todo[len(todo)-1][0].find(), todo[len(todo)-1][1].find()
		todo = todo[:len(todo)-1]
		if a == b {
			continue
		}
		example := cmp.Or(a.example, b.example)
		if len(a.args) < len(b.args) {
			a, b = b, a
		}
		b.parent = a
		a.number, a.tree, a.example = a.number || b.number, a.tree || b.tree, example
		for _, theirs := range b.args {
			ours := a.branch(theirs.symbol)
			for i, arg := range ours {
				todo = append(todo, [2]*shape{arg, theirs.args[i]})
			}
			if ours == nil {
				a.addBranch(theirs)
			}
		}
		b.args, b.bySymbol = nil, nil
	}
}

// under notes that a term of this shape has the symbol, and returns the shapes of its arguments.
func (s *shape) under(m *budget.Meter, symbol syntax.Predicate) []*shape {
	s = s.find()
	s.tree = true
	args := s.branch(symbol)
	if args == nil && symbol.Arity > 0 {
		m.Hold(symbol.Arity * shapeBytes)
		for range symbol.Arity {
			args = append(args, &shape{})
		}
		s.addBranch(branch{symbol, args})
	}
	return args
}

package sorts

import (
	"fixlab/core/internal/solver"
	"fixlab/core/internal/syntax"
)

// A class is places and variables of one sort. Only its representative's fields count.
type class struct {
	parent   *class
	shape    *shape
	number   bool // it meets a number, arithmetic or an order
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
	tree   bool // one of them is a symbol or a tree
	args   map[syntax.Predicate][]*shape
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
	switch c = c.find(); {
	case c.declared != nil:
		return c.declared.sort
	case c.number && !c.shape.find().tree:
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
		d.parent, c.number = c, c.number || d.number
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
		if todo = todo[:len(todo)-1]; a == b {
			continue
		}
		if len(a.args) < len(b.args) {
			a, b = b, a
		}
		b.parent, a.tree = a, a.tree || b.tree
		for symbol, args := range b.args {
			for i, arg := range a.args[symbol] {
				todo = append(todo, [2]*shape{arg, args[i]})
			}
			if a.args[symbol] == nil {
				a.args[symbol] = args
			}
		}
	}
}

// under notes that a term of this shape has the symbol, and returns the shapes of its arguments.
func (s *shape) under(symbol syntax.Predicate) []*shape {
	s = s.find()
	if s.tree = true; symbol.Arity > 0 && s.args[symbol] == nil {
		if s.args == nil {
			s.args = map[syntax.Predicate][]*shape{}
		}
		for range symbol.Arity {
			s.args[symbol] = append(s.args[symbol], &shape{})
		}
	}
	return s.args[symbol]
}

package syntax

import (
	"slices"
	"strconv"

	"fixlab/core/internal/term"
)

// A Scope turns the nodes of one clause or query into terms. It numbers their
// variables from 0, so the terms are patterns in the sense of [term.Frame].
// Quantifiers mean nothing to it: a name is one variable throughout.
type Scope struct {
	Vars      []*term.Var
	named     map[string]*term.Var
	anonymous int
}

// Term returns n as a term.
func (s *Scope) Term(n *Node) term.Term {
	switch n.Kind {
	case Variable:
		return s.variable(n.Name)
	case Number:
		return term.NewNum(n.Value)
	case List:
		items := s.terms(n.Args)
		var list term.Term = term.NewFn(term.Nil)
		if n.Tail != nil {
			list = s.Term(n.Tail)
		}
		for _, item := range slices.Backward(items) {
			list = term.NewFn(term.Cons, item, list)
		}
		return list
	default:
		return term.NewFn(n.Name, s.terms(n.Args)...)
	}
}

func (s *Scope) terms(nodes []*Node) []term.Term {
	terms := make([]term.Term, len(nodes))
	for i, n := range nodes {
		terms[i] = s.Term(n)
	}
	return terms
}

func (s *Scope) variable(name string) *term.Var {
	if v := s.named[name]; v != nil {
		return v
	}
	v := &term.Var{ID: int32(len(s.Vars)), Name: name}
	s.Vars = append(s.Vars, v)
	if name == "_" {
		v.Name = Anonymous(s.anonymous)
		s.anonymous++
		return v
	}
	if s.named == nil {
		s.named = map[string]*term.Var{}
	}
	s.named[name] = v
	return v
}

// Hidden returns the variables that were written with a name that starts with _.
func (s *Scope) Hidden() []*term.Var {
	return slices.DeleteFunc(slices.Clone(s.Vars), func(v *term.Var) bool { return v.Name[0] != '_' || s.named[v.Name] != v })
}

// Anonymous returns the name of the i-th variable that has none: _A … _Z, _A1, …
func Anonymous(i int) string {
	name := "_" + string(rune('A'+i%26))
	if i >= 26 {
		name += strconv.Itoa(i / 26)
	}
	return name
}

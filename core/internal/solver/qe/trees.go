package qe

import (
	"slices"

	"fixlab/core/internal/solver/poly"
)

// eliminateTree eliminates one tree variable x by cases, and then the other
// roots. There are three kinds of case: x equals a tree that some literal equates
// it with; x has a symbol that some literal mentions; or x is a new symbol.
//
// It terminates: the first case uses up an equation, and the second, taken with x's
// equations false, makes the paths in the other positive literals shorter.
func (p *Problem) eliminateTree(roots []int, n *Node) *Node {
	x, equals, symbols, forced := p.treeCases(roots, n)
	others := without(roots, x)
	count := len(equals) + len(symbols)
	if !forced {
		count++
	}
	return p.pruneLinear(p.collect(Or, count, func(i int) *Node {
		if i < len(equals) {
			return p.Exists(others, p.And(p.defined(equals[i]), p.rename(n, x, equals[i])))
		}
		f := &Symbol{}
		i -= len(equals)
		if i < len(symbols) {
			f = symbols[i]
		}
		args := make([]int, f.Arity)
		for j := range args {
			args[j] = p.NewVar(f == Number)
		}
		return p.Exists(slices.Concat(others, args), p.expand(n, x, f, args))
	}))
}

// treeCases chooses the variable and lists its cases. A conjunct may force one.
func (p *Problem) treeCases(roots []int, n *Node) (x int, equals []int, symbols []*Symbol, forced bool) {
	for _, l := range n.Split(And) {
		switch {
		case l.Kind != Same || l.Negated:
		case among(roots, l.Y):
			return l.Y, []int{l.X}, nil, true
		case among(roots, l.X):
			return l.X, []int{l.Y}, nil, true
		}
	}
	// The youngest goes first, so all the arguments of one variable are eliminated before the next variable.
	for _, root := range roots {
		if !p.Vars[root].Real {
			x = root
		}
	}
	seen := map[*Symbol]bool{}
	ask := func(l *Node) {
		if !p.Mentions(l, x) || l.Negated && l.Kind != Whole {
			return
		}
		for _, v := range l.Vars() {
			f := l.Symbol
			switch {
			case p.rootOf(v) != x:
				continue
			case v != x:
				f = p.Vars[p.ancestor(v, 1)].Under
			case l.Kind == Same:
				equals = append(equals, l.X+l.Y-x)
				continue
			}
			if !seen[f] {
				seen[f] = true
				symbols = append(symbols, f)
			}
		}
	}
	for _, l := range p.literalsOf(n) {
		ask(l)
	}
	for _, l := range n.Split(And) {
		if l.Kind == Is && !l.Negated && l.X == x {
			return x, equals, []*Symbol{l.Symbol}, true
		}
	}
	return x, equals, symbols, false
}

// A pathRenaming renames the paths that start at one root, when that root is substituted for.
type pathRenaming struct {
	*Problem
	root  int
	moved map[int]int // -1 for a path that no longer exists
}

func (g pathRenaming) path(x int) int {
	g.Meter.Tick()
	if g.rootOf(x) != g.root {
		return x
	}
	y, ok := g.moved[x]
	if !ok {
		v := g.Vars[x]
		y = g.path(v.Parent)
		if y >= 0 {
			y = g.Arguments(y, v.Under)[v.Index]
		}
		g.moved[x] = y
	}
	return y
}

func (g pathRenaming) literal(l *Node) *Node {
	switch {
	case l.form != nil:
		return g.mapped(l, func(q poly.Poly) poly.Poly {
			return g.Map(q, func(v int) poly.Poly {
				v = g.path(v)
				if v < 0 {
					return poly.Poly{}
				}
				return poly.Var(v)
			})
		})
	case slices.ContainsFunc(l.Vars(), func(v int) bool { return g.path(v) < 0 }):
		return g.Truth(l.Negated)
	case l.Kind == Is:
		return g.negatedIf(l.Negated, g.Is(g.path(l.X), l.Symbol))
	}
	return g.negatedIf(l.Negated, g.Same(g.path(l.X), g.path(l.Y)))
}

// rename returns n with the path y, which is taken to exist, for the root x.
func (p *Problem) rename(n *Node, x, y int) *Node {
	return p.rewrite(n, x, pathRenaming{p, x, map[int]int{x: y}}.literal)
}

// expand returns n with f(args) for the root x, and with x's own equations false.
func (p *Problem) expand(n *Node, x int, f *Symbol, args []int) *Node {
	g := pathRenaming{p, x, map[int]int{x: -1}}
	for i, old := range p.Arguments(x, f) {
		g.moved[old] = args[i]
	}
	isNew := f != Number && p.symbols[*f] != f
	return p.rewrite(n, x, func(l *Node) *Node {
		switch {
		case l.Kind == Is && l.X == x:
			return p.Truth((l.Symbol == f) != l.Negated)
		case l.Kind != Same || l.X != x && l.Y != x:
			return g.literal(l)
		case !l.Negated || isNew:
			return p.Truth(l.Negated)
		}
		y := l.X + l.Y - x
		parts := []*Node{p.Is(y, f)}
		for i, arg := range p.Arguments(y, f) {
			parts = append(parts, p.Same(args[i], arg))
		}
		return p.Not(p.And(parts...))
	})
}

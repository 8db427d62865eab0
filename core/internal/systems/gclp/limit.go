package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A Limit is the result of an endless computation that builds infinite regular trees.
type Limit struct {
	// From is the goal at which the moves that are repeated begin.
	From *Config
	// Equations says it with cycles, as in L = [1|L]. It is only for printing: the solver's trees are finite, so to it this is False.
	Equations *solver.Formula
	// Vertices holds the distinct infinite subtrees, breadth first from the observed variables.
	Vertices []Vertex
}

// A Vertex is an infinite tree.
type Vertex struct {
	// Names holds the observed variables whose value it is.
	Names  []*term.Var
	Symbol string
	// Args has nil for each argument that is infinite, and Next the vertex of each of those.
	Args []term.Term
	Next []int
}

const vertexBytes = int(unsafe.Sizeof(Vertex{})) + 2*termBytes

// solve returns the limit of a round, or nil if it has no solution.
func (m *Machine) solve(r *round, observed []*term.Var) *Limit {
	m.store.Undo(r.from.store)
	for _, e := range r.finite {
		if !m.store.Add(solver.Equal(e.Var, e.Value)) {
			return nil
		}
	}
	trees := AsTerms(observed)
	for _, e := range r.infinite {
		trees = append(trees, e.Value)
	}
	resolved := m.resolve(trees...)
	leaves := m.nameLeaves(resolved, observed, r.infinite)
	trees = term.Map(m.Meter, term.Subst{}, resolved.terms, func(v *term.Var) term.Term { return leaves.names[v.ID] }).(*term.Fn).Args

	g := newTreeGraph(m.Meter, r.infinite, trees[len(observed):])
	roots := make([]int, len(observed))
	for i := range observed {
		roots[i] = g.add(trees[i])
	}
	limit := &Limit{From: r.from}
	var place map[int]int
	limit.Vertices, place = g.vertices(roots)
	for i, v := range observed {
		if at, infinite := place[roots[i]]; infinite {
			limit.Vertices[at].Names = append(limit.Vertices[at].Names, v)
		}
	}

	written, shared := m.write(limit.Vertices)
	var parts []*solver.Formula
	for i, v := range observed {
		at, infinite := place[roots[i]]
		_, isLeaf := trees[i].(*term.Var)
		switch {
		case infinite && limit.Vertices[at].Names[0] == v:
			parts = append(parts, solver.Equal(v, written[at]))
		case infinite:
			parts = append(parts, solver.Equal(v, limit.Vertices[at].Names[0]))
		case !isLeaf:
			parts = append(parts, solver.Equal(v, trees[i]))
		}
	}
	hidden := leaves.hidden
	for _, e := range shared {
		hidden = append(hidden, e.Var)
		parts = append(parts, solver.Equal(e.Var, e.Value))
	}
	constraint := leaves.constraint
	if constraint.Op == solver.OpExists {
		hidden = append(hidden, constraint.Vars...)
		constraint = constraint.Parts[0]
	}
	m.Meter.Hold(tieBytes * len(parts))
	limit.Equations = solver.Exists(hidden, solver.And(slices.Concat(parts, constraint.Split(solver.OpAnd))...))
	return limit
}

// leaves holds the variables that a limit leaves free.
type leaves struct {
	// names gives what the answer has for each variable: itself if it is infinite, else an observed one that equals it, or one of hidden.
	names      map[int32]term.Term
	hidden     []*term.Var
	constraint *solver.Formula
}

// nameLeaves names the variables of some trees, the first of which are the values of the observed variables.
func (m *Machine) nameLeaves(trees resolution, observed []*term.Var, infinite []term.Binding) leaves {
	l := leaves{names: map[int32]term.Term{}}
	isInfinite := map[int32]bool{}
	for _, e := range infinite {
		l.names[e.Var.ID] = e.Var
		isInfinite[e.Var.ID] = true
	}
	var kept []*term.Var
	for i, v := range observed {
		if leaf, ok := trees.terms.Args[i].(*term.Var); ok && !isInfinite[leaf.ID] {
			kept = append(kept, v)
			if l.names[leaf.ID] == nil {
				l.names[leaf.ID] = v
			}
		}
	}
	for _, leaf := range trees.vars {
		if l.names[leaf.ID] == nil {
			// It ranges over all trees, so that the projection states the sort of the leaf.
			v := m.Solver.Var("_", solver.Term)
			m.store.Add(solver.Equal(v, leaf))
			l.names[leaf.ID] = v
			l.hidden = append(l.hidden, v)
		}
	}
	l.constraint = m.store.Project(slices.Concat(kept, l.hidden))
	return l
}

// write returns each vertex as a term, which stops at the vertices that have a name. One that
// several edges lead to needs a name, and shared defines those that no observed variable gives one.
func (m *Machine) write(vertices []Vertex) (written []term.Term, shared []term.Binding) {
	edges := make([]int, len(vertices))
	for _, v := range vertices {
		for _, next := range v.Next {
			edges[next]++
		}
	}
	names := make([]*term.Var, len(vertices))
	for i, v := range vertices {
		if len(v.Names) > 0 {
			names[i] = v.Names[0]
		} else if edges[i] > 1 {
			names[i] = m.Solver.Var("_", solver.Term)
		}
	}
	// A vertex with no name has one parent, which comes before it.
	written = make([]term.Term, len(vertices))
	for i, v := range slices.Backward(vertices) {
		m.Meter.Work(len(v.Args))
		m.Meter.Hold(term.FnBytes(len(v.Args)))
		args, next := slices.Clone(v.Args), v.Next
		for k := range args {
			if args[k] != nil {
				continue
			}
			args[k] = written[next[0]]
			if name := names[next[0]]; name != nil {
				args[k] = name
			}
			next = next[1:]
		}
		written[i] = term.NewFn(v.Symbol, args...)
	}
	for i, v := range vertices {
		if names[i] != nil && len(v.Names) == 0 {
			shared = append(shared, term.Binding{Var: names[i], Value: written[i]})
		}
	}
	return written, shared
}

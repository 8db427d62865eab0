package gclp

import (
	"encoding/binary"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A treeGraph holds regular trees with one node for each distinct subtree, so that a tree
// is written in one way however many rounds were made before it was noticed.
type treeGraph struct {
	meter *budget.Meter
	nodes []node
	// These find the node of a variable, of a ground term by its place in grounds, and of any other tree.
	variables map[int32]int
	grounds   term.Set
	ground    []int
	table     map[nodeKey]int
}

type node struct {
	// tree is the term that the node was made from. If that is infinite, only its symbol counts.
	tree     term.Term
	args     []int
	infinite bool
}

// A nodeKey is a symbol, and the numbers of its arguments as bytes.
type nodeKey struct{ symbol, args string }

const nodeBytes = int(unsafe.Sizeof(node{})+unsafe.Sizeof(nodeKey{})) + 2*entryBytes

// newTreeGraph returns the graph in which the variable of each equation is the compound tree at the same place.
func newTreeGraph(m *budget.Meter, equations []term.Binding, trees []term.Term) *treeGraph {
	g := &treeGraph{meter: m, variables: map[int32]int{}, table: map[nodeKey]int{}}
	for _, e := range equations {
		g.variables[e.Var.ID] = g.push(node{infinite: true})
	}
	for i, t := range trees {
		root := g.add(t)
		g.nodes[i] = g.nodes[root]
	}
	class := g.classes()
	clear(g.table)
	for i, n := range g.nodes {
		if n.args != nil {
			g.nodes[i].args = renumbered(n.args, class)
			g.table[g.key(g.nodes[i].tree, g.nodes[i].args)] = class[i]
		}
	}
	for i, e := range equations {
		g.variables[e.Var.ID] = class[i]
	}
	return g
}

func (g *treeGraph) push(n node) int {
	g.meter.Hold(nodeBytes + budget.PointerBytes*len(n.args))
	g.nodes = append(g.nodes, n)
	return len(g.nodes) - 1
}

func (g *treeGraph) key(tree term.Term, args []int) nodeKey {
	g.meter.Work(2 + len(args))
	var bytes []byte
	for _, arg := range args {
		bytes = binary.AppendVarint(bytes, int64(arg))
	}
	return nodeKey{tree.(*term.Fn).Name, string(bytes)}
}

func renumbered(args, class []int) []int {
	numbers := make([]int, len(args))
	for i, arg := range args {
		numbers[i] = class[arg]
	}
	return numbers
}

// classes returns for each node the first that is the same tree. It is Moore's algorithm: the
// infinite nodes start in one class, which is split until symbols and arguments split it no further.
func (g *treeGraph) classes() []int {
	class := make([]int, len(g.nodes))
	for i, n := range g.nodes {
		if !n.infinite {
			class[i] = i
		}
	}
	for count := 0; ; {
		first, next := map[nodeKey]int{}, make([]int, len(class))
		for i, n := range g.nodes {
			next[i] = i
			if !n.infinite {
				continue
			}
			key := g.key(n.tree, renumbered(n.args, class))
			if same, ok := first[key]; ok {
				next[i] = same
			} else {
				first[key] = i
			}
		}
		if len(first) == count {
			return next
		}
		class, count = next, len(first)
	}
}

// add returns the node of a tree, and makes those that it lacks.
func (g *treeGraph) add(whole term.Term) int {
	type task struct {
		tree *term.Fn
		args []int
	}
	done := map[*term.Fn]int{}
	for stack := []task{{tree: term.Tuple(whole)}}; ; {
		g.meter.Tick()
		top := &stack[len(stack)-1]
		if len(top.args) == len(top.tree.Args) {
			if len(stack) == 1 {
				return top.args[0]
			}
			done[top.tree] = g.compound(top.tree, top.args)
			stack = stack[:len(stack)-1]
			continue
		}
		arg := top.tree.Args[len(top.args)]
		f, _ := arg.(*term.Fn)
		at, made := done[f]
		switch {
		case made:
			top.args = append(top.args, at)
		case f == nil || term.Ground(f):
			top.args = append(top.args, g.leaf(arg))
		default:
			stack = append(stack, task{tree: f})
		}
	}
}

// leaf returns the node of a variable or a ground term.
func (g *treeGraph) leaf(t term.Term) int {
	if v, ok := t.(*term.Var); ok {
		if _, made := g.variables[v.ID]; !made {
			g.variables[v.ID] = g.push(node{tree: v})
		}
		return g.variables[v.ID]
	}
	i, added := g.grounds.Add(g.meter, t)
	if added {
		g.ground = append(g.ground, g.push(node{tree: t}))
	}
	return g.ground[i]
}

func (g *treeGraph) compound(f *term.Fn, args []int) int {
	key := g.key(f, args)
	if at, made := g.table[key]; made {
		return at
	}
	n := node{tree: f, args: args}
	for _, arg := range args {
		n.infinite = n.infinite || g.nodes[arg].infinite
	}
	g.table[key] = g.push(n)
	return g.table[key]
}

// vertices lists the infinite nodes that some roots lead to, and gives the place of each in that list.
func (g *treeGraph) vertices(roots []int) (vertices []Vertex, place map[int]int) {
	place = map[int]int{}
	var order []int
	reach := func(i int) int {
		if _, reached := place[i]; !reached {
			place[i] = len(order)
			order = append(order, i)
		}
		return place[i]
	}
	for _, root := range roots {
		if !g.nodes[root].infinite {
			continue
		}
		reach(root)
		for len(vertices) < len(order) {
			n := g.nodes[order[len(vertices)]]
			g.meter.Work(len(n.args))
			g.meter.Hold(vertexBytes + entryBytes + termBytes*len(n.args))
			v := Vertex{Symbol: n.tree.(*term.Fn).Name, Args: make([]term.Term, len(n.args))}
			for k, arg := range n.args {
				if g.nodes[arg].infinite {
					v.Next = append(v.Next, reach(arg))
				} else {
					v.Args[k] = g.nodes[arg].tree
				}
			}
			vertices = append(vertices, v)
		}
	}
	return vertices, place
}

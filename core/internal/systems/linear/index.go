package linear

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// features counts what instantiating a multiset, or adding to it, can only increase: its atoms
// without arguments, its predicates, and the symbols and ground terms in each argument.
// Two features that share a key are counted together, which costs time but never an answer.
func (p *Program) features(b Multiset) Counts {
	if len(b.Atoms) == 0 {
		return b.Counts
	}
	all := slices.Clone(b.Counts)
	add := func(hash uint32) { all = append(all, Count{int32(hash | 1<<31), 1}) }
	for _, atom := range b.Atoms {
		p.Meter.Work(1 + len(atom.(*term.Fn).Args)/4)
		predicate := term.Top(atom)
		add(predicate)
		for i, arg := range atom.(*term.Fn).Args {
			place := (predicate + uint32(i)) * 0x9e3779b1
			if top := term.Top(arg); top != 0 {
				add(place ^ top)
			}
			if term.Ground(arg) {
				add(place + arg.Hash())
			}
		}
	}
	return all.normalise()
}

// An index finds the facts that may cover a multiset, by the trie, and those that a fact may cover, by the lists.
type index struct {
	root trie
	// All holds every fact that has been kept, in order, with those that were subsumed later.
	All []*Fact
	// byFeature lists the facts with each feature. Those that are subsumed are dropped when their list is next read.
	byFeature map[int32][]*Fact
}

// A trie spells each fact's features in order, so a search for smaller ones follows only features that it has.
type trie struct {
	edges []edge // in order of key
	facts []*Fact
}

type edge struct {
	Count
	to *trie
}

// featureBytes is the most that one feature of a fact adds to an index.
const featureBytes = int(unsafe.Sizeof(trie{})+unsafe.Sizeof(edge{})) + countBytes + 2*budget.PointerBytes

func edgeOrder(e edge, c Count) int { return cmp.Or(cmp.Compare(e.Key, c.Key), cmp.Compare(e.N, c.N)) }

func (x *index) add(f *Fact) {
	if x.byFeature == nil {
		x.byFeature = map[int32][]*Fact{}
	}
	t := &x.root
	for _, c := range f.features {
		i, found := slices.BinarySearchFunc(t.edges, c, edgeOrder)
		if !found {
			t.edges = slices.Insert(t.edges, i, edge{c, &trie{}})
		}
		t = t.edges[i].to
		x.byFeature[c.Key] = append(x.byFeature[c.Key], f)
	}
	t.facts = append(t.facts, f)
	x.All = append(x.All, f)
}

// remove takes a fact out of the trie, with the branch that led only to it.
func (t *trie) remove(f *Fact) {
	var (
		fork   *trie // the last node on the way that has more than that branch
		branch int
	)
	for _, c := range f.features {
		i, _ := slices.BinarySearchFunc(t.edges, c, edgeOrder)
		if fork == nil || len(t.facts)+len(t.edges) > 1 {
			fork, branch = t, i
		}
		t = t.edges[i].to
	}
	t.facts = slices.DeleteFunc(t.facts, func(g *Fact) bool { return g == f })
	if fork != nil && len(t.facts)+len(t.edges) == 0 {
		fork.edges = slices.Delete(fork.edges, branch, branch+1)
	}
}

// A visit is a node of a trie with its edges that are still to be tried, and the features that they may spell.
type visit struct {
	edges    []edge
	features Counts
}

// linearEdges is how many edges are scanned rather than searched by halves.
const linearEdges = 8

// next follows the first edge left that one of the features allows, or returns nil if there is none.
// It drops that edge and those before it, and the features before that one.
func (v *visit) next() *trie {
	edges := v.edges
	for i, c := range v.features {
		if len(edges) > linearEdges {
			skip, _ := slices.BinarySearchFunc(edges, Count{Key: c.Key}, edgeOrder)
			edges = edges[skip:]
		}
		for ; len(edges) > 0 && edges[0].Key <= c.Key; edges = edges[1:] {
			if e := edges[0]; e.Key == c.Key && e.N <= c.N {
				v.edges, v.features = edges[1:], v.features[i:]
				return e.to
			}
		}
		if len(edges) == 0 {
			break
		}
	}
	return nil
}

// findCovering returns a fact below t that covers the frozen target, or nil.
func (p *Program) findCovering(t *trie, features Counts, target Multiset) *Fact {
	var buffer [16]visit
	path := buffer[:0]
	for {
		p.Meter.Tick()
		for _, f := range t.facts {
			if p.Covers(f, target) {
				return f
			}
		}
		v := visit{t.edges, features}
		for t = v.next(); t == nil; t = v.next() {
			p.Meter.Work(len(v.features) / elementsPerTick)
			if len(path) == 0 {
				return nil
			}
			v, path = path[len(path)-1], path[:len(path)-1]
		}
		if len(v.edges) > 0 {
			path = append(path, v)
		}
		features = v.features[1:]
	}
}

// removeSubsumed removes the facts that f covers, and returns them.
func (p *Program) removeSubsumed(x *index, f *Fact) (subsumed []*Fact) {
	others := x.All
	if len(f.features) > 0 {
		key := slices.MinFunc(f.features, func(a, b Count) int { return len(x.byFeature[a.Key]) - len(x.byFeature[b.Key]) }).Key
		others = x.byFeature[key]
		if len(others) > 0 {
			others = slices.DeleteFunc(others, func(g *Fact) bool { return g.Subsumed })
			x.byFeature[key] = others
		}
	}
	p.Meter.Work(len(others))
	for _, g := range others {
		if g.Subsumed || f.mask&^g.mask != 0 {
			continue
		}
		p.Meter.Work(len(g.features) / elementsPerTick)
		if !f.features.within(g.features) {
			continue
		}
		if p.Covers(f, g.frozen) {
			g.Subsumed = true
			subsumed = append(subsumed, g)
			x.root.remove(g)
		}
	}
	return subsumed
}

// mask folds features into one word, for a first test of inclusion.
func (a Counts) mask() (bits uint64) {
	for _, c := range a {
		bits |= 1 << (c.Key & 63)
	}
	return bits
}

package linear

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
)

// features counts what instantiating a multiset, or adding to it, can only increase: its atoms
// without arguments, its predicates, and the symbols and ground terms in each argument.
// Two features that share a key are counted together, which costs time but never an answer.
func (p *program) features(b bag) counts {
	if len(b.atoms) == 0 {
		return b.counts
	}
	all := slices.Clone(b.counts)
	add := func(hash uint32) { all = append(all, count{int32(hash | 1<<31), 1}) }
	for _, atom := range b.atoms {
		p.meter.Work(1 + len(atom.(*term.Fn).Args)/4)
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
	return all.tidy()
}

// An index finds the facts whose features lie below or above given ones.
type index struct {
	root trie
	all  []*fact
	// having lists the facts with each feature. Those that are struck out leave when they are next met.
	having map[int32][]*fact
}

// A trie spells each fact's features in order, so a search for smaller ones follows only features that it has.
type trie struct {
	edges []edge // in order of key
	facts []*fact
}

type edge struct {
	count
	to *trie
}

// featureBytes is the most that one feature of a fact adds to an index.
const featureBytes = int(unsafe.Sizeof(trie{})+unsafe.Sizeof(edge{})) + countBytes + 2*pointerBytes

func edgeOrder(e edge, c count) int { return cmp.Or(cmp.Compare(e.key, c.key), cmp.Compare(e.n, c.n)) }

func (x *index) add(f *fact) {
	if x.having == nil {
		x.having = map[int32][]*fact{}
	}
	t := &x.root
	for _, c := range f.features {
		i, found := slices.BinarySearchFunc(t.edges, c, edgeOrder)
		if !found {
			t.edges = slices.Insert(t.edges, i, edge{c, &trie{}})
		}
		t, x.having[c.key] = t.edges[i].to, append(x.having[c.key], f)
	}
	t.facts, x.all = append(t.facts, f), append(x.all, f)
}

// remove takes a fact out of the trie, with the branch that led only to it.
func (t *trie) remove(f *fact) {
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
	t.facts = slices.DeleteFunc(t.facts, func(g *fact) bool { return g == f })
	if fork != nil && len(t.facts)+len(t.edges) == 0 {
		fork.edges = slices.Delete(fork.edges, branch, branch+1)
	}
}

// A visit is a node of a trie with its edges that are still to be tried, and the features that they may spell.
type visit struct {
	edges    []edge
	features counts
}

// next takes the first of the edges that one of the features allows, and drops all before it.
// It leaves that feature first among those of v, and returns nil if there is none.
func (v *visit) next() *trie {
	edges := v.edges
	for i, c := range v.features {
		if len(edges) > 8 {
			skip, _ := slices.BinarySearchFunc(edges, count{key: c.key}, edgeOrder)
			edges = edges[skip:]
		}
		for ; len(edges) > 0 && edges[0].key <= c.key; edges = edges[1:] {
			if e := edges[0]; e.key == c.key && e.n <= c.n {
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

// coverer returns a fact below t that covers the frozen target, or nil.
func (p *program) coverer(t *trie, features counts, target bag) *fact {
	var buffer [16]visit
	path := buffer[:0]
	for {
		p.meter.Tick()
		for _, f := range t.facts {
			if _, ok := p.cover(f.pattern, target); ok {
				return f
			}
		}
		v := visit{t.edges, features}
		for t = v.next(); t == nil; t = v.next() {
			p.meter.Work(len(v.features) / scanned)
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

// strike removes the facts that f covers, and returns them.
func (p *program) strike(x *index, f *fact) (struck []*fact) {
	others := x.all
	if len(f.features) > 0 {
		key := slices.MinFunc(f.features, func(a, b count) int { return len(x.having[a.key]) - len(x.having[b.key]) }).key
		others = x.having[key]
		if len(others) > 0 {
			others = slices.DeleteFunc(others, func(g *fact) bool { return g.struck })
			x.having[key] = others
		}
	}
	p.meter.Work(len(others))
	for _, g := range others {
		if g.struck || f.mask&^g.mask != 0 {
			continue
		}
		p.meter.Work(len(g.features) / scanned)
		if !f.features.within(g.features) {
			continue
		}
		if _, ok := p.cover(f.pattern, g.frozen); ok {
			g.struck, struck = true, append(struck, g)
			x.root.remove(g)
		}
	}
	return struck
}

// mask folds features into one word, for a first test of inclusion.
func (a counts) mask() (bits uint64) {
	for _, c := range a {
		bits |= 1 << (c.key & 63)
	}
	return bits
}

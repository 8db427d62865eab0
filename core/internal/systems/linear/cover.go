package linear

import (
	"slices"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// frozenSymbol stands for a variable that must stay as it is. Its name is not UTF-8, so no program has it.
func (p *Program) frozenSymbol(v *term.Var) term.Term {
	p.Meter.Hold(fnBytes + budget.PointerBytes)
	return term.NewFn("\xff" + strconv.Itoa(int(v.ID)))
}

// freeze makes atoms ground, so that to unify with them is to match them.
func (p *Program) freeze(atoms []term.Term) []term.Term {
	return p.mapAtoms(term.Subst{}, atoms, p.frozenSymbol)
}

// Frozen returns a multiset with a new symbol for each of its variables.
func (p *Program) Frozen(b Multiset) Multiset { return Multiset{b.Counts, p.freeze(b.Atoms)} }

// Covers reports whether a ground or frozen multiset holds an instance of the fact.
func (p *Program) Covers(f *Fact, target Multiset) bool {
	_, ok := p.cover(f.pattern, target)
	return ok
}

// A pattern is a multiset with variables, as it is matched against others.
type pattern struct {
	Multiset
	// tied marks the atoms that share a variable with another.
	tied []bool
}

func (p *Program) newPattern(b Multiset) pattern {
	tied, owner := make([]bool, len(b.Atoms)), map[int32]int{}
	for i, atom := range b.Atoms {
		for _, v := range p.variables(term.Subst{}, atom) {
			if j, known := owner[v.ID]; known {
				tied[i], tied[j] = true, true
			}
			owner[v.ID] = i
		}
	}
	return pattern{b, tied}
}

// cover decides whether target = bθ + C for some θ and C (Proposition 4). The target is ground or
// frozen. For each atom of b it returns the position of the target's atom that it becomes.
func (p *Program) cover(b pattern, target Multiset) (image []int, ok bool) {
	p.Meter.Work(1 + len(target.Counts)/4)
	if len(b.Atoms) > len(target.Atoms) || !b.Counts.within(target.Counts) {
		return nil, false
	}
	if len(b.Atoms) == 0 {
		return nil, true
	}
	defer p.Meter.ReleaseTo(p.Meter.Held())
	p.Meter.Work(len(target.Atoms) / elementsPerTick)
	m := matching{Program: p, from: b.Atoms, to: target.Atoms, fits: make([][]int, len(b.Atoms))}
	for i := range b.Atoms {
		if !b.tied[i] {
			m.independent = append(m.independent, i)
			continue
		}
		m.tied = append(m.tied, i)
		if !m.findFits(i) {
			return nil, false
		}
	}
	slices.SortStableFunc(m.tied, func(i, k int) int { return len(m.fits[i]) - len(m.fits[k]) })
	m.image, m.used = make([]int, len(b.Atoms)), make([]bool, len(target.Atoms))
	return m.image, m.placeTied(0, term.Subst{})
}

// A matching sends atoms to atoms, one to one. Those that share variables are placed by
// backtracking. The others cannot disturb one another, and are placed by augmenting paths.
type matching struct {
	*Program
	from, to []term.Term
	fits     [][]int // for each atom of from, those of to that it matches by itself
	// tied lists the atoms of from that share a variable, and independent the others.
	tied, independent []int
	image             []int  // where each atom of from goes
	used              []bool // marks the atoms of to that tied atoms have taken
	impossible        bool   // some atom fits nowhere
}

// findFits works out, once, where an atom could go by itself, and reports whether there is such a place.
func (m *matching) findFits(i int) bool {
	if m.fits[i] == nil {
		for j, other := range m.to {
			m.Meter.Tick()
			if term.Top(m.from[i]) == term.Top(other) && m.matches(term.Subst{}, i, j) {
				m.fits[i] = append(m.fits[i], j)
			}
		}
		m.Meter.Hold(budget.PointerBytes * cap(m.fits[i]))
	}
	m.impossible = m.fits[i] == nil
	return !m.impossible
}

func (m *matching) matches(s term.Subst, i, j int) bool {
	defer m.Meter.ReleaseTo(m.Meter.Held())
	m.scratch.Restore(s)
	return m.scratch.Unify(m.from[i], m.to[j])
}

// placeTied places the tied atoms from the kth on, and then the independent ones.
func (m *matching) placeTied(k int, s term.Subst) bool {
	if k == len(m.tied) {
		return m.placeIndependent()
	}
	m.Meter.Enter()
	defer m.Meter.Leave()
	i := m.tied[k]
	m.Meter.Work(len(m.fits[i]) / elementsPerTick)
	for _, j := range m.fits[i] {
		if m.impossible || m.used[j] || !m.matches(s, i, j) {
			continue
		}
		m.image[i], m.used[j] = j, true
		if m.placeTied(k+1, m.scratch.Save()) {
			return true
		}
		m.used[j] = false
	}
	return false
}

// placeIndependent finds a bipartite matching into the atoms that are left. An atom takes a free place
// if it can, and otherwise one whose holder can move.
func (m *matching) placeIndependent() bool {
	m.Meter.Work(len(m.to) / elementsPerTick)
	holder, visited := slices.Repeat([]int{-1}, len(m.to)), make([]bool, len(m.to))
	var place func(i int) bool
	place = func(i int) bool {
		m.Meter.Enter()
		defer m.Meter.Leave()
		m.Meter.Work(len(m.fits[i]))
		for _, evict := range [...]bool{false, true} {
			for _, j := range m.fits[i] {
				if m.used[j] || visited[j] || holder[j] >= 0 && !evict {
					continue
				}
				visited[j] = true
				if holder[j] < 0 || place(holder[j]) {
					holder[j], m.image[i] = i, j
					return true
				}
			}
		}
		return false
	}
	for _, i := range m.independent {
		clear(visited)
		if !m.findFits(i) || !place(i) {
			return false
		}
	}
	return true
}

package linear

import (
	"slices"
	"strconv"

	"fixlab/core/internal/term"
)

// frozenSymbol stands for a variable that must stay as it is. Its name is not UTF-8, so no program has it.
func (p *program) frozenSymbol(v *term.Var) term.Term {
	p.meter.Hold(fnBytes + pointerBytes)
	return term.NewFn("\xff" + strconv.Itoa(int(v.ID)))
}

// freeze makes atoms ground, so that to unify with them is to match them.
func (p *program) freeze(atoms []term.Term) []term.Term {
	return p.mapAtoms(term.Subst{}, atoms, p.frozenSymbol)
}

// A pattern is a multiset with variables, as it is matched against others.
type pattern struct {
	bag
	// tied marks the atoms that share a variable with another.
	tied []bool
}

func (p *program) newPattern(b bag) pattern {
	tied, owner := make([]bool, len(b.atoms)), map[int32]int{}
	for i, atom := range b.atoms {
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
func (p *program) cover(b pattern, target bag) (image []int, ok bool) {
	p.meter.Work(1 + len(target.counts)/4)
	if len(b.atoms) > len(target.atoms) || !b.counts.within(target.counts) {
		return nil, false
	}
	if len(b.atoms) == 0 {
		return nil, true
	}
	defer p.meter.ReleaseTo(p.meter.Held())
	p.meter.Work(len(target.atoms) / scanned)
	m := matching{program: p, from: b.atoms, to: target.atoms, fits: make([][]int, len(b.atoms))}
	for i := range b.atoms {
		if !b.tied[i] {
			m.loose = append(m.loose, i)
		} else if m.tied = append(m.tied, i); !m.findFits(i) {
			return nil, false
		}
	}
	slices.SortStableFunc(m.tied, func(i, k int) int { return len(m.fits[i]) - len(m.fits[k]) })
	m.image, m.used = make([]int, len(b.atoms)), make([]bool, len(target.atoms))
	return m.image, m.placeTied(0, term.Subst{})
}

// A matching sends atoms to atoms, one to one. Those that share variables are placed by
// backtracking. The others cannot disturb one another, and are placed by augmenting paths.
type matching struct {
	*program
	from, to    []term.Term
	fits        [][]int
	tied, loose []int
	image       []int
	used        []bool // by a tied atom
	hopeless    bool   // some atom fits nowhere
}

// findFits works out, once, where an atom could go by itself, and reports whether there is such a place.
func (m *matching) findFits(i int) bool {
	if m.fits[i] == nil {
		for j, other := range m.to {
			m.meter.Tick()
			if term.Top(m.from[i]) == term.Top(other) && m.matches(term.Subst{}, i, j) {
				m.fits[i] = append(m.fits[i], j)
			}
		}
		m.meter.Hold(pointerBytes * cap(m.fits[i]))
	}
	m.hopeless = m.fits[i] == nil
	return !m.hopeless
}

func (m *matching) matches(s term.Subst, i, j int) bool {
	defer m.meter.ReleaseTo(m.meter.Held())
	m.scratch.Restore(s)
	return m.scratch.Unify(m.from[i], m.to[j])
}

func (m *matching) placeTied(k int, s term.Subst) bool {
	if k == len(m.tied) {
		return m.placeLoose()
	}
	m.meter.Enter()
	defer m.meter.Leave()
	i := m.tied[k]
	m.meter.Work(len(m.fits[i]) / scanned)
	for _, j := range m.fits[i] {
		if m.hopeless || m.used[j] || !m.matches(s, i, j) {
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

func (m *matching) placeLoose() bool {
	m.meter.Work(len(m.to) / scanned)
	holder, visited := slices.Repeat([]int{-1}, len(m.to)), make([]bool, len(m.to))
	var place func(i int) bool
	place = func(i int) bool {
		m.meter.Enter()
		defer m.meter.Leave()
		m.meter.Work(len(m.fits[i]))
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
	for _, i := range m.loose {
		clear(visited)
		if !m.findFits(i) || !place(i) {
			return false
		}
	}
	return true
}

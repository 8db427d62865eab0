package sld

// An openStructure is one whose arguments are being searched for variables.
type openStructure struct {
	at, done int32
	ground   bool // so far
}

// findVariable returns true as soon as found does for a free variable of a structure, from left to right.
//
// It sets the groundBit of each structure that proves to have none. So a program that
// passes one long list around pays for the occurs check on it once, and not at every step.
func (h *heap) findVariable(root Cell, found func(variable Cell) bool) bool {
	h.inside, h.visited = h.inside[:0], h.visited[:0]
	open, stopped := openStructure{at: int32(root.value()), ground: true}, false
	for !stopped {
		h.work(1)
		if int(open.done) == h.cells[open.at].arity() {
			h.leave(open)
			if len(h.inside) == 0 {
				break
			}
			ground := open.ground
			open = h.inside[len(h.inside)-1]
			h.inside = h.inside[:len(h.inside)-1]
			open.ground = open.ground && ground
			continue
		}
		open.done++
		switch arg := h.Deref(h.cells[open.at+open.done]); {
		case h.knownGround(arg):
		case arg.Kind() == Variable:
			open.ground = false
			stopped = found(arg)
		case h.cells[arg.value()]&visitedBit != 0:
			open.ground = false
		default:
			h.inside = append(h.inside, open)
			open = openStructure{at: int32(arg.value()), ground: true}
		}
	}
	for _, at := range h.visited {
		h.cells[at] &^= visitedBit
	}
	return stopped
}

// leave flags a structure that has been searched, so that one which is shared is searched once.
func (h *heap) leave(s openStructure) {
	if !s.ground {
		h.cells[s.at] |= visitedBit
		h.visited = append(h.visited, s.at)
		return
	}
	h.cells[s.at] |= groundBit
	if int(s.at) < h.trailBelow {
		h.trail = append(h.trail, ^s.at)
	}
}

// occurs is the occurs check: it reports whether a free variable occurs in a structure.
func (h *heap) occurs(variable, in Cell) bool {
	found := h.findVariable(in, func(v Cell) bool { return v == variable })
	if found && h.OnOccurs != nil {
		h.OnOccurs()
	}
	return found
}

// Ground reports whether a term has no free variable.
func (h *heap) Ground(c Cell) bool {
	c = h.Deref(c)
	return h.knownGround(c) || c.Kind() == Compound && !h.findVariable(c, func(Cell) bool { return true })
}

// Variables returns the free variables of a term, each once, from left to right.
func (h *heap) Variables(c Cell) (variables []Cell) {
	c = h.Deref(c)
	if c.Kind() == Variable {
		return []Cell{c}
	}
	if h.knownGround(c) {
		return nil
	}
	seen := map[Cell]bool{}
	h.findVariable(c, func(v Cell) bool {
		if !seen[v] {
			seen[v] = true
			variables = append(variables, v)
		}
		return false
	})
	return variables
}

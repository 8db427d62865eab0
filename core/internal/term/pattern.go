package term

// A Frame gives values to the variables of a pattern: a term from the source
// text, whose variables have the IDs 0, 1, 2, … A nil entry has no value yet.
//
// Working through a frame renames a clause without copying it.
type Frame []Term

// Match unifies a renamed pattern with t, from left to right. The first occurrence of a
// pattern's variable only takes its value into the frame, and needs no occurs check.
func (s *Store) Match(pattern Term, frame Frame, t Term) bool {
	type arguments struct{ patterns, terms []Term }
	var (
		buffer  [4]arguments
		waiting = buffer[:0]
		next    arguments
	)
	for {
		switch p := pattern.(type) {
		case *Var:
			if frame[p.ID] == nil {
				frame[p.ID] = s.Walk(t)
			} else if !triviallyEqual(frame[p.ID], t) && !s.Unify(frame[p.ID], t) {
				return false
			}
		case *Fn:
			if p.hash != 0 {
				if !triviallyEqual(p, t) && !s.Unify(p, t) {
					return false
				}
				break
			}
			s.Meter.Work(1 + len(p.Args)/argumentsPerTick)
			switch t := s.Walk(t).(type) {
			case *Fn:
				if !p.SameSymbol(t) {
					return false
				}
				if len(next.patterns) > 0 {
					waiting = append(waiting, next)
				}
				next = arguments{p.Args, t.Args}
			case *Var:
				value := s.Build(p, frame)
				if s.occurs(t, value) {
					return false
				}
				s.Bind(t, value)
			default:
				return false
			}
		default:
			if !triviallyEqual(p, t) && !s.Unify(p, t) {
				return false
			}
		}
		if len(next.patterns) == 0 {
			if len(waiting) == 0 {
				return true
			}
			next = waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
		}
		pattern, t = next.patterns[0], next.terms[0]
		next = arguments{next.patterns[1:], next.terms[1:]}
	}
}

// argumentsPerTick is how many arguments can be copied or compared for one unit of work.
const argumentsPerTick = 16

// triviallyEqual reports whether a and b are the same node, equal numbers or equal constants.
func triviallyEqual(a, b Term) bool {
	switch a := a.(type) {
	case *Num, *Float, *String:
		return sameConstant(a, b)
	case *Fn:
		g, ok := b.(*Fn)
		return ok && (a == g || len(a.Args) == 0 && a.SameSymbol(g))
	}
	return a == b
}

// Build returns the pattern under the frame, with a fresh variable wherever that has no value.
func (s *Store) Build(pattern Term, frame Frame) Term { return s.build(pattern, frame, 0) }

// recursiveLevels is how deep build recurses. Below that, [Map] does the same more slowly, on a stack of its own.
const recursiveLevels = 64

func (s *Store) build(pattern Term, frame Frame, level int) Term {
	switch p := pattern.(type) {
	case *Var:
		if frame[p.ID] == nil {
			frame[p.ID] = s.Fresh(p)
		}
		return s.Walk(frame[p.ID])
	case *Fn:
		if p.hash != 0 {
			return p
		}
		if level == recursiveLevels {
			return s.buildDeep(p, frame)
		}
		s.Meter.Work(1 + len(p.Args)/argumentsPerTick)
		s.Meter.Hold(FnBytes(len(p.Args)))
		f := p.blank()
		for i, arg := range p.Args {
			f.Args[i] = s.build(arg, frame, level+1)
		}
		return f.seal()
	}
	return pattern
}

func (s *Store) buildDeep(pattern *Fn, frame Frame) Term {
	return Map(s.Meter, Subst{}, pattern, func(v *Var) Term { return s.Build(v, frame) })
}

package term

// A Frame gives values to the variables of a pattern: a term from the source
// text, whose variables have the IDs 0, 1, 2, … A nil entry has no value yet.
//
// Working through a frame renames a clause without copying it. The functions
// here recurse on the pattern, whose depth the source text bounds.
type Frame []Term

// Match unifies a renamed pattern with t. The first occurrence of a pattern's
// variable only takes its value into the frame, and needs no occurs check.
func (s *Store) Match(pattern Term, frame Frame, t Term) bool {
	switch p := pattern.(type) {
	case *Var:
		if frame[p.ID] == nil {
			frame[p.ID] = s.Walk(t)
			return true
		}
		return same(frame[p.ID], t) || s.Unify(frame[p.ID], t)
	case *Fn:
		if p.hash != 0 {
			break
		}
		s.Meter.Tick()
		switch t := s.Walk(t).(type) {
		case *Fn:
			if !p.SameSymbol(t) {
				return false
			}
			for i, arg := range p.Args {
				if !s.Match(arg, frame, t.Args[i]) {
					return false
				}
			}
			return true
		case *Var:
			value := s.Build(p, frame)
			if s.occurs(t, value) {
				return false
			}
			s.Bind(t, value)
			return true
		}
		return false
	}
	return same(pattern, t) || s.Unify(pattern, t)
}

// same reports whether two terms are equal at a glance: one term, one number or one symbol.
func same(a, b Term) bool {
	switch a := a.(type) {
	case *Num:
		n, ok := b.(*Num)
		return ok && a.equal(n)
	case *Fn:
		g, ok := b.(*Fn)
		return ok && (a == g || len(a.Args) == 0 && a.SameSymbol(g))
	}
	return a == b
}

// Build returns the pattern under the frame, with a fresh variable wherever that has no value.
func (s *Store) Build(pattern Term, frame Frame) Term {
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
		s.Meter.Tick()
		s.Meter.Hold(p.bytes())
		f := p.blank()
		for i, arg := range p.Args {
			f.Args[i] = s.Build(arg, frame)
		}
		return f.seal()
	}
	return pattern
}

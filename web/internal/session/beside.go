package session

import (
	"cmp"
	"strings"

	"fixlab/internal/stepper"
)

// The sides of a page. The second is there only if the state has a Beside.
const (
	First = iota
	Second
)

// alone returns the state of one side, as if the page had no other.
func (st State) alone(side int) State {
	own := st
	if side == Second {
		own = *st.Beside
		own.Released = st.Released
		if strings.TrimSpace(own.Query) == "" {
			own.Query = st.Query
		}
		if strings.TrimSpace(own.Program) == "" {
			own.Program = st.Program
			own.System = cmp.Or(own.System, st.System)
		}
	}
	own.Split = Split{}
	return own
}

// SameRuns is [State.SameRun] for both sides.
func (st State) SameRuns(other State) bool {
	if st.Beside == nil || other.Beside == nil {
		return st.Beside == other.Beside && st.SameRun(other)
	}
	return st.SameRun(other) && st.Beside.SameRun(*other.Beside)
}

// Sides returns the sessions of the page, of which s may be either.
func (s *Session) Sides() []*Session { return s.sides }

// Side returns the session of a side, or the first if the page has no such side.
func (s *Session) Side(side int) *Session {
	if side == Second && len(s.sides) > Second {
		return s.sides[Second]
	}
	return s.sides[First]
}

// Other returns the session on the other side, or nil.
func (s *Session) Other() *Session {
	for _, other := range s.sides {
		if other != s {
			return other
		}
	}
	return nil
}

// IsSecond reports whether the session stands beside the first.
func (s *Session) IsSecond() bool { return s != s.sides[First] }

// AnyWorking reports whether either side wants more turns.
func (s *Session) AnyWorking() bool { return s.nextToWork() != nil }

// nextToWork returns the side whose turn it is, or nil if neither has work. They take turns about,
// except that one with no run yet goes first.
func (p *page) nextToWork() (next *Session) {
	for _, s := range p.sides {
		switch {
		case !s.Working():
		case !s.Started():
			return s
		case next == nil || next == p.workedLast:
			next = s
		}
	}
	return next
}

// Reopen starts one side again in a new state of the page. The other keeps its run, if the state has not changed that.
func (s *Session) Reopen(st State, side int) {
	resized := s.arrange(st.Split)
	for i, each := range s.sides {
		if own := st.alone(i); resized || i == side || !own.SameRun(each.state) {
			each.restart(own)
		} else {
			each.Target, each.state.Drawer = max(own.Step, stepper.End), own.Drawer
		}
	}
	s.align()
}

// arrange adds or closes the second side. It reports whether it did either,
// after which each side has another share of memory, and must start again.
func (s *Session) arrange(split Split) (resized bool) {
	s.split = split
	switch had := len(s.sides) > Second; {
	case split.Beside != nil && !had:
		second := &Session{page: s.page}
		second.reset(0)
		s.sides = append(s.sides, second)
	case split.Beside == nil && had:
		s.sides[Second].reset(0)
		s.sides[Second].stopped = true
		s.sides, s.workedLast = []*Session{s}, nil
	default:
		return false
	}
	return true
}

// Arrange says which side the reader drives, and whether the other is to follow it.
func (s *Session) Arrange(driven int, together bool) {
	s.split.Driven, s.split.Together = driven, together
	s.align()
}

// PageState returns the state of both sides, as it is now.
func (s *Session) PageState() State {
	return s.pageState(func(s *Session) Position { return s.State().Position })
}

// pageState returns the state of both sides, each at a position.
func (s *Session) pageState(position func(*Session) Position) State {
	first := s.sides[First]
	st := first.state
	st.Position = position(first)
	if second := first.Other(); second != nil {
		st.Split = s.split
		st.Beside = new(*s.split.Beside)
		st.Beside.Position, st.Beside.Split = position(second), Split{}
	}
	return st
}

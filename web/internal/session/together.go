package session

import "fixlab/core"

// Tie returns the theorem that ties the depths of the two sides, or nil.
func (s *Session) Tie() *core.Tie {
	other := s.Other()
	if other == nil || !s.HasPicture() || !other.HasPicture() {
		return nil
	}
	return core.TieBetween(s.Program, other.Program)
}

// Together reports whether the reader has asked that the sides step together.
func (s *Session) Together() bool { return s.split.Together }

// Driven reports whether this is the side that the reader drives.
func (s *Session) Driven() bool { return s == s.Side(s.split.Driven) }

// align takes the side that is not driven to the depth of the other, if they step together.
func (s *Session) align() {
	if !s.Together() || s.Tie() == nil {
		return
	}
	leader := s.Side(s.split.Driven)
	follower := leader.Other()
	follower.Target = follower.Program.StepAtDepth(follower.Trace, leader.Depth())
}

// Depth returns that of the step on show. It has a meaning only under a [Session.Tie].
func (s *Session) Depth() int { return s.Program.DepthAt(s.Trace, s.Step()) }

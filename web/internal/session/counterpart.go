package session

import (
	"context"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
)

// smallRun is the most steps at which a tree or a table is taken to have all of its earlier steps in sight.
const smallRun = 60

// A Counterpart is what one side has for the fact or answer that is chosen on the other.
type Counterpart struct {
	// Chosen is that fact or answer.
	Chosen trace.Text
	core.Closest
	// StoppedAt names the limit that ended the search, if one did.
	StoppedAt string

	search *core.Search
	of     chosenStep
}

// A chosenStep is a step of one attempt of a session.
type chosenStep struct{ attempt, step int }

// chosen returns the step that the reader has chosen in the picture or among the answers, or 0.
func (s *Session) chosen() int {
	if focus := s.state.Focus; s.Other() != nil && s.HasPicture() && focus <= s.Step() {
		return max(focus, 0)
	}
	return 0
}

// choose makes this the side with the reader's choice. There is one on a page.
func (s *Session) choose() {
	if other := s.Other(); other != nil {
		other.state.Focus = 0
		other.revealing = true
	}
}

// Counterpart returns what [Session.Compare] has found for the other side's choice, or nil if that has none.
func (s *Session) Counterpart() *Counterpart { return s.counterpart }

// Compare looks on each side for what is chosen on the other. It goes on from where the last call stopped.
func (s *Session) Compare(ctx context.Context) {
	for _, side := range s.sides {
		side.compare(ctx)
	}
}

func (s *Session) compare(ctx context.Context) {
	defer s.Contain()
	other := s.Other()
	if other == nil || other.chosen() == 0 || !s.HasPicture() {
		s.counterpart = nil
		return
	}
	of := chosenStep{other.attempts, other.chosen()}
	if s.counterpart == nil || s.counterpart.of != of {
		s.counterpart = &Counterpart{of: of}
	}
	c := s.counterpart
	if c.StoppedAt != "" {
		return
	}
	c.StoppedAt = s.Draw(ctx, false, func(scene viz.Scene) {
		if c.search == nil {
			c.Chosen, c.search = s.Program.SearchFor(other.Program, other.Trace, of.step)
		}
		if c.search != nil {
			paced := core.Paced(ctx, func(int64) { scene.Pacer.Pace() })
			c.Closest = c.search.Advance(paced, s.Trace, s.Outcome().Status == trace.Complete)
		}
	})
	if c.search == nil && c.StoppedAt == "" {
		s.counterpart = nil
	} else if s.revealing {
		s.revealing = false
		s.reveal(c.Step)
		other.reveal(of.step)
	}
}

// reveal goes back to a step, unless the picture still shows it. Sides that step together stay where they are.
func (s *Session) reveal(step int) {
	_, isTree := s.Trace.Picture.(*trace.Tree)
	inSight := (isTree || trace.TableOf(s.Trace.Picture) != nil) && s.Step() <= smallRun
	if 0 < step && step < s.Step() && !inSight && (!s.Together() || s.Tie() == nil) {
		s.Stepper.Seek(step)
	}
}

// Lit returns the steps of the derivation of what is chosen, on this side or on the other.
func (s *Session) Lit() []int {
	if c := s.counterpart; c != nil && s.HasPicture() {
		return c.Derivation
	}
	if other := s.Other(); other != nil && other.counterpart != nil && s.chosen() > 0 {
		return s.Trace.Derivation(s.chosen())
	}
	return nil
}

// focus returns the step that the picture marks and the drawer is about, or 0.
func (s *Session) focus() int {
	if c := s.counterpart; c != nil && s.state.Focus == 0 {
		return c.Step
	}
	return s.state.Focus
}

package session

import (
	"fixlab/core"
	"fixlab/core/trace"
)

// Prolog is the name of that system.
const Prolog = "prolog"

// A choice is what a session knows of how its text is read. The default view starts at once, and
// is all that most texts need. The untraced run may then choose another view, or another system.
type choice struct {
	// Reading is empty if the system was named, and in a state that is as released.
	Reading core.Reading
	// overruled is set if the state's Read is not the system that the text has by itself.
	overruled bool
	// doubtful is set while an untraced run has yet to say how Prolog reads the text, even if the trace is complete.
	doubtful bool
	// settled is set once an untraced run has ended, or is known not to be needed.
	settled  bool
	warnings []trace.Diagnostic
}

// Choosing reports whether the view on show may still give way to another.
func (s *Session) Choosing() bool { return s.state.Automatic && s.state.View == "" && !s.settled }

func (s *Session) shows(system, view string) bool {
	return system == s.Program.System && view == s.Program.View.Name
}

// beginChoice notes what loading has found out about the reading.
func (s *Session) beginChoice(l loaded) {
	st, p := &s.state, l.program
	s.overruled = l.inferred != p.System
	if s.settled { // this is the program that was chosen
		return
	}
	if st.Read != p.System {
		st.Read = ""
	}
	hasView := core.HasView(p.System, p.View.Name)
	if st.leavesSystemOpen() && hasView && st.View != p.View.Name {
		st.View, st.Automatic = "", true
	}
	st.Automatic = st.Automatic && st.leavesSystemOpen()
	s.Reading = p.Reading
	if s.overruled {
		s.Reading.Other = l.inferred
	}
	s.doubtful = p.HasTwoReadings() || st.Automatic && st.Read != ""
	if hasView && !s.Choosing() {
		st.View = p.View.Name
	}
}

// untracedRequest leaves open what the reader left open, even if a link has fixed
// the picture, since only the choosing can say why that is the one on show.
func (s *Session) untracedRequest() core.Request {
	request := s.state.request(s.untracedLimits())
	if s.state.Automatic && !s.settled {
		request.View = ""
	} else if s.overruled {
		request.System = s.state.Read
	}
	return request
}

// review follows each turn. It takes up what the untraced run has found, and frees it once the trace tells as much.
func (s *Session) review() {
	u := s.untraced
	if u != nil && u.Ended() && s.untracedLast {
		s.takeUp()
	}
	if !s.Started() || s.needsUntraced() {
		return
	}
	if outcome := s.Outcome(); outcome.Status != trace.Running {
		s.settle(s.Program.View.Name)
		if isFinished(outcome) {
			s.dropUntraced()
		}
	}
}

// takeUp is called once for an untraced run that has ended.
func (s *Session) takeUp() {
	u := s.untraced
	system, view := u.System, u.View
	if u.Reading.OpenOnProlog {
		system, view = Prolog, core.Views(Prolog)[0].Name
	}
	changes := s.Choosing() && !s.shows(system, view) && core.HasView(system, view)
	if changes || system == s.Program.System {
		s.takeReading(system)
	}
	if changes {
		s.state.Read, s.state.View = system, view
		s.state.Drawer = Drawer{Pane: s.state.Pane, Filter: s.state.Filter}
	} else {
		system, view = s.Program.System, s.Program.View.Name
	}
	// If its answers are not those of the picture, a run in the picture's own view takes its place.
	if !s.settled && (u.System != system || u.View != view) {
		s.dropUntraced()
	}
	s.settle(view)
	if changes {
		s.reload()
	}
}

// takeReading keeps what the untraced run says of the text, for a page that shows it in the given system.
func (s *Session) takeReading(system string) {
	u := s.untraced
	if system == u.System {
		s.warnings = u.Diagnostics
	}
	switch {
	case s.settled || u.Reading.Why == "":
	case system == u.System:
		s.Reading = u.Reading
	default:
		s.Reading = core.Reading{Why: "It is read as Prolog, which has the same answers here as " + u.System + ".", Other: u.System}
	}
}

func (s *Session) settle(view string) {
	if s.Choosing() && core.HasView(s.Program.System, view) {
		s.state.View = view
	}
	s.settled, s.doubtful = true, false
}

// reload starts the traced run again in the state's system and view, and keeps what the untraced run has found.
func (s *Session) reload() {
	chosen, paired := s.choice, s.pairing
	s.reset(s.Target)
	s.choice, s.pairing = chosen, paired
	s.untracedLast = false
}

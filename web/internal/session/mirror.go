package session

import "fixlab/internal/stepper"

// A Presentation is what a presenter tells a room: enough for any server to draw the same step.
type Presentation struct {
	State State `json:"state"`
	// Last is how far the presenter's run has got, and Stopped whether it was stopped there.
	Last    int  `json:"last"`
	Stopped bool `json:"stopped"`
	// Ended comes with nothing else. Followers keep what they have.
	Ended bool `json:"ended"`
}

// Presentation returns what a mirror needs to show the same as the session.
func (s *Session) Presentation() Presentation {
	p := Presentation{State: s.state, Last: s.Trace.Last(), Stopped: s.stopped}
	p.State.Position = s.Position()
	return p
}

// A Mirror is a session that repeats a presenter's run.
type Mirror struct {
	*Session
	// Begun is set once it has had a presentation to follow.
	Begun     bool
	presented Presentation
}

// OpenMirror returns a mirror, which is stopped until it has something to follow.
func (r *Runner) OpenMirror() *Mirror {
	m := &Mirror{Session: r.Open(State{})}
	m.Mirrored = true
	m.stopped = true
	return m
}

// Follow brings the mirror to where the presenter is. It keeps the run that it has if it can.
func (m *Mirror) Follow(p Presentation) {
	st, before := p.State, m.presented.State
	if !m.Begun || m.Refusal != nil || !st.SameRun(before) || st.Steps < before.Steps {
		m.restart(st)
	}
	continued := st.Steps > m.state.Steps || m.Outcome().Limit == "time" && m.Trace.Last() < p.Last
	m.state.Steps = max(m.state.Steps, st.Steps)
	m.Target = max(st.Step, stepper.End)
	m.Show(st.Drawer)
	if continued && m.Started() {
		m.spent = 0
		m.Stepper.Continue(m.runLimits())
	}
	m.presented = p
	m.Begun = true
	m.StopWithPresenter()
	m.wake.Send()
}

// StopWithPresenter stops the run if it has got as far as the presenter's was stopped, and otherwise lets it work.
func (m *Mirror) StopWithPresenter() {
	m.stopped = m.presented.Stopped && m.Started() && m.Trace.Last() >= m.presented.Last
}

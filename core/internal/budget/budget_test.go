package budget

import "testing"

func TestLimitsStopJustPastTheirEdge(t *testing.T) {
	m := New(100, 64, nil)
	if got := Catch(func() {
		m.Hold(100)
		m.Bits(64)
	}); got != "" {
		t.Errorf("at the edge: stopped by %q", got)
	}
	if got := Catch(func() { m.Bits(65) }); got != Number {
		t.Errorf("65 bits: got %q", got)
	}
	if got := Catch(func() { m.Hold(1) }); got != Memory {
		t.Errorf("101 bytes: got %q", got)
	}
}

func TestPollCanEndAnEndlessLoop(t *testing.T) {
	m := New(0, 0, func() { Stop(Time) })
	got := Catch(func() {
		for {
			m.Tick()
		}
	})
	if got != Time {
		t.Errorf("got %q", got)
	}
}

func TestTryGivesUpAtTheQuotaThatRanOut(t *testing.T) {
	m := New(0, 0, nil)
	if !m.Try(10, func() { m.Work(10) }) || m.Try(10, func() { m.Work(11) }) {
		t.Error("a quota of 10 must allow 10 and refuse 11")
	}
	if !m.Try(100, func() { m.Try(5, func() { m.Work(6) }) }) {
		t.Error("the inner quota ended the outer call")
	}
	resumed := false
	finished := m.Try(5, func() {
		m.Try(100, func() { m.Work(6) })
		resumed = true
	})
	if finished || resumed {
		t.Error("the outer quota did not end the outer call")
	}
	if got := Catch(func() { m.Try(5, func() { Stop(Solver) }) }); got != Solver {
		t.Errorf("Try swallowed a limit: got %q", got)
	}
}

func TestPinnedBytesOutliveARelease(t *testing.T) {
	m := New(100, 0, nil)
	mark := m.Held()
	m.Hold(30)
	m.Pin(60)
	m.ReleaseTo(mark)
	if got := Catch(func() { m.Fit(40) }); got != "" || m.Total() != 60 {
		t.Errorf("stopped by %q with %d bytes, want room for 40 beside 60", got, m.Total())
	}
	if got := Catch(func() { m.Fit(41) }); got != Memory {
		t.Errorf("101 bytes: got %q", got)
	}
	m.Unpin(60)
	if m.Total() != 0 {
		t.Errorf("%d bytes are left", m.Total())
	}
}

package socket_test

import (
	"strings"
	"testing"
	"time"

	"fixlab/web"
	"fixlab/web/internal/pages"
	"fixlab/web/internal/session"
	"fixlab/web/internal/socket"
	"fixlab/web/internal/webtest"
)

const (
	family  = "p(ann, bob). p(bob, cy). a(X, Y) :- p(X, Y). a(X, Y) :- p(X, Z), a(Z, Y)."
	numbers = "n(z). n(s(X)) :- n(X)."
)

func openingBoth(program, query, first, second string) socket.Message {
	m := webtest.Opening(program, query, first, -1)
	m.State.System, m.State.Released = "horn", true
	m.State.Beside = &session.State{Position: session.Position{View: second, Step: -1}}
	return m
}

func bothStopped(f pages.Frame) bool { return !f.Running && f.Beside != nil && !f.Beside.Running }

func wantIn(t *testing.T, c *webtest.Client, part, text string) {
	t.Helper()
	if !strings.Contains(c.Parts[part], text) {
		t.Errorf("%s lacks %q: %.400s", part, text, c.Parts[part])
	}
}

func TestSidesStepApartOrTogether(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, nil))
	last := c.Until(openingBoth(family, "a(ann, X)", "parallel", "fixpoint"), bothStopped).Last
	wantIn(t, c, "tie", "Theorems 8.3, 8.13 and 8.26")
	if f := c.Send(socket.Message{Do: "seek", Step: 1, Side: session.Second}); f.Step != last || f.Beside.Step != 1 {
		t.Errorf("apart, the steps are %d and %d", f.Step, f.Beside.Step)
	}
	c.Send(socket.Message{Do: "seek", Step: 1, Together: true})
	if f := c.Send(socket.Message{Do: "move", To: "next-round", Together: true}); f.Beside.Step != 2 {
		t.Errorf("at level 1 the table is at step %d, and not after its two facts", f.Beside.Step)
	}
	wantIn(t, c, "tie", "n = 1<")

	c.Until(openingBoth(family, "a(ann, X)", "sld", "fixpoint"), bothStopped)
	if f := c.Send(socket.Message{Do: "seek", Step: 1, Together: true}); f.Beside.Step != f.Beside.Last || strings.Contains(c.Parts["tie"], "together") {
		t.Errorf("SLD steps together with the table: %s", c.Parts["tie"])
	}
}

func TestASideSaysWhatItHasForAChoice(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, nil))
	for _, each := range []struct {
		program     string
		step, steps int
		want        string
	}{
		{"", -1, 0, "is derived here, at step 2."},
		{"", 1, 0, "which this side has not reached"},
		{"", -1, 1, "was not reached before this run stopped"},
		{"p(ann, bob).", -1, 0, "has no derivation here"},
	} {
		m := openingBoth(family, "", "fixpoint", "ground")
		m.State.Beside.Program, m.State.Beside.Step, m.State.Beside.Steps = each.program, each.step, each.steps
		m.Side = session.Second
		c.Until(m, bothStopped)
		c.Send(socket.Message{Do: "show", Drawer: session.Drawer{Focus: 2}})
		wantIn(t, c, "beside.counterpart", "p(bob, cy)")
		wantIn(t, c, "beside.counterpart", each.want)
	}
}

func TestSidesShareOneVisitorsMemory(t *testing.T) {
	const limit = 2 << 20
	site := webtest.Start(t, func(c *web.Config) { c.Limits.Memory, c.Limits.Steps, c.Limits.Iterations = limit, 0, 0 })
	c, m := webtest.Dial(t, site), openingBoth(numbers, "n(X)", "sld", "sld")
	both := c.Until(m, bothStopped)
	wantIn(t, c, "summary", "half of the memory limit of 2 MiB")
	wantIn(t, c, "beside.summary", "half of the memory limit of 2 MiB")
	m.State.Beside = nil
	if alone := c.Send(m); both.Last+both.Beside.Last > alone.Last+alone.Last/50 {
		t.Errorf("two sides hold %d and %d steps, and one alone %d", both.Last, both.Beside.Last, alone.Last)
	}
}

func TestSidesShareOneVisitorsRate(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, func(c *web.Config) { c.Rate = 10 }))
	c.Until(openingBoth(family, "a(ann, X)", "sld", "fixpoint"), bothStopped)
	for i := range 18 {
		c.Tell(socket.Message{Do: "move", To: "back", Side: i % 2})
	}
	if notice := c.Notice(); !strings.Contains(notice, "rate limit") {
		t.Errorf("nine moves on each side got %q", notice)
	}
}

func TestARoomCarriesBothSides(t *testing.T) {
	site := webtest.Start(t, nil)
	presenter, m := webtest.Dial(t, site), openingBoth(family, "a(ann, X)", "sld", "fixpoint")
	presenter.Until(m, bothStopped)
	presenter.Tell(socket.Message{Do: "present", Secret: webtest.Secret, Clock: uint64(time.Now().UnixMilli())})
	follower := webtest.Follow(t, site, presenter.AwaitKind("room").Code)
	presenter.Send(socket.Message{Do: "seek", Step: 3, Side: session.Second})
	presenter.Send(socket.Message{Do: "show", Drawer: session.Drawer{Focus: 2}, Side: session.Second})
	follower.Await(func(r webtest.Reply) bool { return bothStopped(r.Frame) && r.Beside.Step == 3 && len(r.Lit) > 0 })
	for _, part := range []string{"counterpart", "beside.sentence", "beside.picture"} {
		if follower.Parts[part] != presenter.Parts[part] {
			t.Errorf("the follower has another %s", part)
		}
	}
	m.State.Beside = nil
	presenter.Send(m)
	follower.Await(func(r webtest.Reply) bool { return r.State != nil && r.State.Beside == nil && r.Beside == nil })
}

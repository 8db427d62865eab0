package web

import (
	"context"
	"io"
	"time"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz"
)

const (
	// A reader's frames are drawn without a turn while they take under one part
	// in freeShare of the time, or up to quickTime at a stretch.
	freeShare = 10
	// longestDebt bounds how long a reader's frames take turns after a slow one.
	longestDebt = 2 * time.Second
	// leastDrawingTime lets a run be shown however short its own time limit is.
	leastDrawingTime = 2 * time.Second
)

// An allowance is what one reader may have drawn without taking turns.
type allowance struct {
	// repaid is when the time that was spent will have been earned back.
	repaid time.Time
}

func (a *allowance) spend(d time.Duration, now time.Time) {
	a.repaid = now.Add(min(max(0, a.repaid.Sub(now))+freeShare*d, longestDebt))
}

func (a *allowance) spent(now time.Time) bool { return a.repaid.Sub(now) > freeShare*quickTime }

// A drawing is the work on one part of a frame, or on one export. It lives on its
// reader's allowance, then takes turns with the other slow ones, and is abandoned at the time limit.
type drawing struct {
	session *session
	ctx     context.Context
	// slow is set if it may start with long work that cannot pause, and so needs a turn from the start.
	slow         bool
	began, since time.Time
	inside       bool
}

// abandoned is the panic that unwinds a drawing.
type abandoned struct{}

// Pace ends a slice of the work, if it is due, and begins the next.
func (d *drawing) Pace() {
	if time.Since(d.since) >= workSlice {
		d.pause()
		d.resume()
	}
}

func (d *drawing) pause() {
	now := time.Now()
	d.session.allowance.spend(now.Sub(d.since), now)
	d.since = now
	if d.inside {
		d.inside = false
		d.session.slowFrames.Leave()
	}
}

func (d *drawing) resume() {
	limit := d.session.drawingTime
	if d.ctx.Err() != nil || limit > 0 && d.since.Sub(d.began) > limit {
		panic(abandoned{})
	}
	if !d.slow && !d.session.allowance.spent(d.since) {
		return
	}
	ctx := d.ctx
	if limit > 0 {
		var cancel func()
		ctx, cancel = context.WithDeadline(ctx, d.began.Add(limit))
		defer cancel()
	}
	err := d.session.slowFrames.Enter(ctx, true, nil)
	d.inside, d.since = err == nil, time.Now()
	if err != nil {
		panic(abandoned{})
	}
}

// withScene calls f with the scene on show. If a limit stops it, it returns that limit's name for people.
func (s *session) withScene(ctx context.Context, slow bool, f func(viz.Scene)) (stoppedAt string) {
	now := time.Now()
	d := &drawing{session: s, ctx: ctx, slow: slow, began: now, since: now}
	defer func() {
		d.pause()
		switch r := recover().(type) {
		case nil:
		case abandoned:
			limits := s.Limits
			limits.Time = s.drawingTime
			stoppedAt = limitName("time", limits, 0)
		default:
			panic(r)
		}
	}()
	d.resume()
	scene := s.scene()
	scene.Pacer = d
	if limit := trace.Catch(func() { f(scene) }); limit != "" {
		return s.limitName(limit)
	}
	return ""
}

// drawn is a part of the scene or, if a limit stops its drawing, a note that says so.
func (s *session) drawn(part func(viz.Scene) templ.Component) templ.Component {
	return s.partOf(false, part)
}

// drawnInTurns is drawn for a part that searches.
func (s *session) drawnInTurns(part func(viz.Scene) templ.Component) templ.Component {
	return s.partOf(true, part)
}

func (s *session) partOf(slow bool, part func(viz.Scene) templ.Component) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) (err error) {
		html := templ.GetBuffer()
		defer templ.ReleaseBuffer(html)
		limit := s.withScene(ctx, slow, func(scene viz.Scene) { err = part(scene).Render(ctx, html) })
		if limit != "" {
			return undrawn(limit).Render(ctx, w)
		}
		if err == nil {
			_, err = w.Write(html.Bytes())
		}
		return err
	})
}

// pane returns the pane that is open below the picture, if the scene draws it.
func (s *session) pane() templ.Component {
	filter, page := s.state.Filter, s.state.Page
	switch s.state.Pane {
	case "detail":
		return s.drawn(viz.Scene.Detail)
	case "list":
		return s.drawn(func(scene viz.Scene) templ.Component { return scene.List(filter, page) })
	case "answers":
		return s.drawn(func(scene viz.Scene) templ.Component { return scene.AnswerList(filter, page) })
	case "why":
		return s.drawnInTurns(func(scene viz.Scene) templ.Component { return scene.WhyNot(filter) })
	}
	return templ.NopComponent
}

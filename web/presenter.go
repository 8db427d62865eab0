package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"strings"

	"github.com/gorilla/websocket"
	"rsc.io/qr"

	"fixlab/web/internal/room"
)

// A showing is what a presenter tells a room: enough for any server to draw the same step.
type showing struct {
	State state `json:"state"`
	// Last is how far the presenter's run has got, and Stopped whether it was stopped there.
	Last    int  `json:"last"`
	Stopped bool `json:"stopped"`
	// Ended comes with nothing else. Followers keep what they have.
	Ended bool `json:"ended"`
}

func (s *session) showing() showing {
	now := showing{State: s.state, Last: s.trace.Last(), Stopped: s.stopped}
	now.State.position = s.frame().Position
	return now
}

// A presenter is a connection's hold on the room that it drives.
type presenter struct {
	key   room.Key
	seat  *room.Seat
	floor uint64
	shown []byte
	told  roomReport
}

// A roomReport tells a presenter how its room stands. The first has the invitation.
type roomReport struct {
	Kind       string `json:"kind"`
	Code       string `json:"code"`
	Followers  int    `json:"followers"`
	CutOff     bool   `json:"cut_off"`
	Invitation string `json:"invitation,omitempty"`
}

var errBadMessage = errors.New("the page sent what no page of ours would")

func (c *connection) takeSeat(m message) error {
	key, err := room.NewKey(m.Secret)
	if err != nil || c.follower != nil {
		c.hangUp(websocket.ClosePolicyViolation, "Only the holder of a presenter's secret can drive a room.")
		return errBadMessage
	}
	seat := c.hub.Join(key.Code) // before leaving, so that the same room stays alive
	c.leaveRoom()
	// The shift leaves room for a thousand announcements to each millisecond.
	c.presenter = &presenter{key: key, seat: seat, floor: min(m.Clock, 1<<50) << 10}
	return nil
}

func (c *connection) present(m message) error {
	if err := c.takeSeat(m); err != nil {
		return err
	}
	slog.Info("a presenter has connected")
	if c.session != nil {
		room.Signal(c.session.changed)
	}
	return nil
}

// announce tells the room, if there is one, what the presenter sees.
func (c *connection) announce(now showing) error {
	p := c.presenter
	if p == nil {
		return nil
	}
	payload := encode(now)
	if bytes.Equal(payload, p.shown) {
		return nil
	}
	switch err := p.seat.Show(p.key, p.floor, payload); {
	case errors.Is(err, room.ErrTooLong):
		return c.write(encode(c.refused(roomLimit).notice()))
	case err != nil:
		return c.write(encode(notice{"notice", "Another presenter has this room. End it, and press Present for a new one."}))
	}
	p.shown = payload
	return nil
}

// end tells a room that it is over. It takes the secret, since the socket that presented may have dropped.
func (c *connection) end(m message) error {
	if err := c.takeSeat(m); err != nil {
		return err
	}
	defer c.leaveRoom()
	return c.announce(showing{Ended: true})
}

func (c *connection) leaveRoom() {
	if c.presenter != nil {
		c.presenter.seat.Leave()
	}
	if c.follower != nil {
		c.leaveAudience(c.follower)
	}
	c.presenter, c.follower = nil, nil
}

func (c *connection) tellPresenter(ctx context.Context) error {
	p := c.presenter
	sight := p.seat.Look()
	now := roomReport{Kind: "room", Code: room.Spell(p.key.Code), Followers: sight.Followers, CutOff: sight.CutOff}
	before := p.told
	p.told = now
	if now == before {
		return nil
	}
	if before.Code == "" {
		origin := cmp.Or(c.origin, c.request.Header.Get("Origin"), "http://"+c.request.Host)
		now.Invitation = render(ctx, invitation(origin+c.path("/join"), now.Code))
	}
	return c.write(encode(now))
}

// onlyHere reports whether an address leads to the device that opens it.
func onlyHere(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback())
}

// qrPath returns a QR code as the path of an SVG, with the view box that gives it its quiet margin.
func qrPath(text string) (path, viewBox string) {
	code, err := qr.Encode(text, qr.M)
	if err != nil {
		return "", "0 0 1 1" // no real address is that long
	}
	var b strings.Builder
	for y := range code.Size {
		for x := range code.Size {
			if code.Black(x, y) {
				fmt.Fprintf(&b, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	return b.String(), fmt.Sprintf("-4 -4 %d %[1]d", code.Size+8)
}

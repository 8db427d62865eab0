package web

import (
	"errors"
	"fmt"
	"log/slog"

	"fixlab/internal/digits"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

// The limits of the server, as against those of one run. Most are named after their flags.
const (
	queueLimit  = "queue"
	memoryLimit = "total-memory"
	// measuredLimit has the name of a run's own limit, which it backs up.
	measuredLimit = "memory"
	socketLimit   = "sockets"
	rateLimit     = "rate"
	sizeLimit     = "message-size"
	roomLimit     = "room-text"
)

// A refusal is a limit of the server that was reached, with its name for people.
type refusal struct{ limit, name string }

// refused counts a refusal and returns it.
func (s *server) refused(limit string) *refusal {
	s.metrics.count(fmt.Sprintf("fixlab_refusals_total{limit=%q}", limit))
	return &refusal{limit, map[string]string{
		queueLimit:    "the queue limit of " + digits.Grouped(s.Queue) + " waiting runs",
		memoryLimit:   "the total memory limit of " + digits.Grouped(int(s.TotalMemory>>20)) + " MiB",
		measuredLimit: "the server's memory limit",
		socketLimit:   "the limit of " + digits.Grouped(s.Sockets) + " sockets",
		rateLimit:     "the rate limit of " + digits.Grouped(s.Rate) + " messages a second",
		sizeLimit:     "the limit on message size, which follows the limit on program text of " + digits.Grouped(s.Limits.ProgramBytes) + " bytes",
		roomLimit:     "the limit of " + digits.Grouped(room.MostBytes>>10) + " KiB on the text that a room shows",
	}[limit]}
}

// evicted returns the refusal for one of the pool's reasons.
func (s *server) evicted(why error) *refusal {
	if errors.Is(why, fair.ErrMeasured) {
		slog.Warn("memory is short; the largest run is stopped")
		return s.refused(measuredLimit)
	}
	return s.refused(memoryLimit)
}

func (r *refusal) sentence() string { return "This is over " + r.name + "." }

// A notice tells a page of a refusal that is not the outcome of its run.
type notice struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
}

func (r *refusal) notice() notice { return notice{"notice", r.sentence()} }

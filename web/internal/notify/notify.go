// Package notify lets one goroutine wake another without ever waiting for it.
package notify

// A Signal is received from like any channel. Sends that have not been received yet count as one.
type Signal chan struct{}

// New returns a signal that has not been sent.
func New() Signal { return make(Signal, 1) }

// Send wakes the receiver, now or when it next looks.
func (s Signal) Send() {
	select {
	case s <- struct{}{}:
	default:
	}
}

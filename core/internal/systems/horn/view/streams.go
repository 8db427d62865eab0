package view

import (
	"slices"
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/trace"
)

// streamBytes bounds the streams of a result, whose text can grow as the cube of the number of steps.
const streamBytes = 1 << 20

// stringBytes is what an entry takes besides its letters.
const stringBytes = int(unsafe.Sizeof(""))

// reportedBytes bounds what is reported in the end. It is larger, as the step that
// passes streamBytes is logged whole, and the streams that go on are spelt out too.
const reportedBytes = 4 * streamBytes

// A streamLog keeps the streams of a run as a tree of their entries, for its findings.
type streamLog struct {
	entries []*streamEntry
	bytes   int
	wanted  bool
	query   *horn.Query
	meter   *budget.Meter
}

// A streamEntry is one step of a stream.
type streamEntry struct {
	before *streamEntry
	text   string // empty where the step adds no entry
	bytes  int    // of the stream up to here
	// A stream ends here, or one goes on from here by a step that is not in the log, or both.
	ends, open bool
	extended   bool // some entry comes after it
}

func newStreamLog(wanted bool, p *horn.Program) *streamLog {
	return &streamLog{wanted: wanted, query: p.Query, meter: p.Meter}
}

// spell returns the plain spelling of one of q's answers, or reports false if that is longer than most.
func spell(m *budget.Meter, q *horn.Query, answer trace.Text, most int) (text string, fits bool) {
	defer m.ReleaseTo(m.Held())
	m.Work(len(q.Named))
	var b strings.Builder
	fits = answer(trace.Plain, func(p trace.Piece) bool {
		m.Work(1 + len(p.Text)/budget.CheapPerTick)
		m.Hold(2 * len(p.Text)) // the builder grows by copying
		b.WriteString(p.Text)
		return b.Len() <= most
	})
	return b.String(), fits
}

// recording reports whether the streams are wanted, and still within their bound.
func (l *streamLog) recording() bool { return l.wanted && l.bytes <= streamBytes }

// add logs one step. entry may be nil.
func (l *streamLog) add(before *streamEntry, entry trace.Text, open, ends bool) *streamEntry {
	if !l.recording() {
		return nil
	}
	e := &streamEntry{before: before, open: open, ends: ends}
	if entry != nil {
		text, fits := spell(l.meter, l.query, entry, reportedBytes)
		if !fits {
			l.bytes += len(text)
			return nil
		}
		e.text = text
	}
	e.bytes = len(e.text) + stringBytes
	l.bytes += e.bytes
	if before != nil {
		// A second continuation spells the shared part out again.
		e.bytes += before.bytes
		if before.extended || before.ends {
			l.bytes += before.bytes
		}
		before.extended = true
	}
	l.entries = append(l.entries, e)
	return e
}

// exhausted says that all the continuations of e are in the log.
func (l *streamLog) exhausted(e *streamEntry) {
	if l.recording() {
		e.open = false
	}
}

// findings lists the streams that have ended, and then those that go on.
func (l *streamLog) findings(verdict string) trace.Findings {
	f := trace.Findings{Verdict: verdict, StreamsCut: l.wanted && !l.recording()}
	seen := map[string]bool{}
	spent := 0
	report := func(e *streamEntry, last ...string) {
		spent += e.bytes
		if spent > reportedBytes && len(f.Streams) > 0 {
			f.StreamsCut = true
			return
		}
		stream := append(e.stream(), last...)
		if key := strings.Join(stream, "\n"); !seen[key] {
			seen[key] = true
			f.Streams = append(f.Streams, stream)
		}
	}
	for _, e := range l.entries {
		if e.ends {
			report(e)
		}
	}
	for _, e := range slices.Backward(l.entries) {
		if e.open {
			report(e, "...")
		}
	}
	return f
}

func (e *streamEntry) stream() []string {
	count := 0
	for at := e; at != nil; at = at.before {
		count += min(len(at.text), 1)
	}
	texts := make([]string, count, count+1)
	for at := e; at != nil; at = at.before {
		if at.text != "" {
			count--
			texts[count] = at.text
		}
	}
	return texts
}

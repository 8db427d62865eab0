package pages

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/web/internal/session"
)

// A Frame is what a page needs to show a step. static/src/state.ts declares the same type.
type Frame struct {
	Kind string `json:"kind"`
	// ID is that of the last message that the frame takes into account.
	ID       int              `json:"id"`
	Position session.Position `json:"position"`
	// Step is the one on show. Position.Step may be ahead of it while the run catches up.
	Step    int  `json:"step"`
	Last    int  `json:"last"`
	Running bool `json:"running"`
	// Round is the view's word for a group of steps.
	Round   string       `json:"round"`
	Sources []trace.Span `json:"sources"`
	// Parts holds the HTML of each part of the page that changed.
	Parts Parts `json:"parts,omitempty"`
	// The rest is for followers: the state if its run is new, how the room stands, and the clauses' numbers.
	State   *session.State `json:"state,omitempty"`
	Room    string         `json:"room,omitempty"`
	Clauses map[int]string `json:"clauses,omitempty"`
}

// Parts holds HTML for regions of a stepper, by their data-part attribute.
type Parts map[string]string

// Frame draws a session for a page that has the parts in sent. It leaves those out if they are unchanged, and updates sent.
func (site *Site) Frame(ctx context.Context, s *session.Session, sent Parts) Frame {
	s.Search(ctx)
	parts := map[string]templ.Component{
		"picture":  picturePart(s),
		"figures":  figuresPart(s),
		"sentence": sentencePart(s),
		"drawer":   site.drawerPart(s),
		"outcome":  outcomePart(s),
		"answers":  answersPart(s),
		"inputs":   inputsPart(s),
	}
	if s.Mirrored {
		parts["heading"] = headingPart(s)
	} else { // a follower cannot steer, and has none of these
		parts["reading"] = readingPart(s)
		parts["tabs"] = tabsPart(s)
		parts["panes"] = panesPart(s)
		parts["goals"] = goalsPart(s)
		parts["moves"] = movesPart(s)
		parts["jumps"] = jumpsPart(s)
		parts["match"] = matchPart(s)
		parts["notes"] = site.notesPart(s)
	}
	ctx = templ.InitializeContext(ctx)
	changed := Parts{}
	redrawOnCrash(s, func() {
		for name, part := range parts {
			html := render(ctx, part)
			if before, known := sent[name]; !known || html != before {
				changed[name] = html
			}
		}
	})
	maps.Copy(sent, changed)
	f := bareFrame(s)
	f.Parts = changed
	if s.Mirrored {
		f.Clauses = clauseLabels(s.Program)
	}
	return f
}

// bareFrame returns the present frame, without its parts.
func bareFrame(s *session.Session) Frame {
	f := Frame{
		Kind: "frame", Position: s.Position(), Step: s.Step(), Last: s.Last(),
		Running: s.Working() || s.Searching(), Round: s.Program.View.Round, Sources: []trace.Span{},
	}
	if s.HasPicture() {
		f.Sources = append(f.Sources, sources(s)...)
	}
	return f
}

func sources(s *session.Session) []trace.Span {
	defer s.Contain()
	return s.Trace.Events[s.Scene().Subject()].Sources
}

// redrawOnCrash calls draw. If that panics it calls it again, to draw the session as crashed.
func redrawOnCrash(s *session.Session, draw func()) {
	try := func() {
		defer s.Contain()
		draw()
	}
	crashed := s.Crashed
	try()
	if s.Crashed && !crashed {
		try()
	}
}

func render(ctx context.Context, c templ.Component) string {
	b := templ.GetBuffer()
	defer templ.ReleaseBuffer(b)
	_ = c.Render(ctx, b) // it fails only once the reader has gone
	return b.String()
}

// Encode returns the JSON of a frame, or of any other message for a page. HTML in it is not escaped.
func Encode(message any) []byte {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(message) // our own types always encode
	return b.Bytes()
}

// A Report tells the editor what is wrong with a text, and where its clauses are.
type Report struct {
	Kind        string             `json:"kind"`
	System      string             `json:"system"`
	Diagnostics []trace.Diagnostic `json:"diagnostics"`
	HTML        string             `json:"html"`
	Clauses     map[int]string     `json:"clauses"`
	// Hint is for an empty query box.
	Hint string `json:"hint"`
}

// NewReport returns the report on a program with the given messages.
func NewReport(ctx context.Context, p *core.Program, messages []trace.Diagnostic) Report {
	return Report{
		Kind: "checked", System: p.System, Diagnostics: messages,
		HTML: render(ctx, diagnosticList(messages)), Clauses: clauseLabels(p), Hint: queryHint(p.System),
	}
}

// numberedClauses bounds the clauses that get a label.
const numberedClauses = 500

// clauseLabels returns, for each line, the number or the range of numbers of the clauses that start there.
func clauseLabels(p *core.Program) map[int]string {
	labels := map[int]string{}
	for i, span := range p.Clauses[:min(len(p.Clauses), numberedClauses)] {
		if first, _, _ := strings.Cut(labels[span.Line], "–"); first != "" {
			labels[span.Line] = first + "–" + strconv.Itoa(i+1)
		} else {
			labels[span.Line] = strconv.Itoa(i + 1)
		}
	}
	return labels
}

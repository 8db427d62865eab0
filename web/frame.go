package web

import (
	"context"
	"maps"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core"
	"fixlab/core/trace"
)

// A frame is what a page needs to show a step.
type frame struct {
	Kind string `json:"kind"`
	// ID is that of the last message that the frame takes into account.
	ID       int      `json:"id"`
	Position position `json:"position"`
	// Step is the one on show. Position.Step may be ahead of it while the run catches up.
	Step    int  `json:"step"`
	Last    int  `json:"last"`
	Running bool `json:"running"`
	// Round is the view's word for a group of steps.
	Round   string       `json:"round"`
	Sources []trace.Span `json:"sources"`
	// Parts holds the HTML of each part of the page that changed.
	Parts map[string]string `json:"parts,omitempty"`
	// The rest is for followers: the state if its run is new, how the room stands, and the clauses' numbers.
	State   *state         `json:"state,omitempty"`
	Room    string         `json:"room,omitempty"`
	Clauses map[int]string `json:"clauses,omitempty"`
}

// A checked message holds what is wrong with a text that has not been run.
type checked struct {
	Kind        string             `json:"kind"`
	System      string             `json:"system"`
	Diagnostics []trace.Diagnostic `json:"diagnostics"`
	HTML        string             `json:"html"`
	Clauses     map[int]string     `json:"clauses"`
}

const numberedClauses = 500

// clauseLabels returns, by line, the numbers of the first clauses that start there.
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

func report(ctx context.Context, p *core.Program, messages []trace.Diagnostic) checked {
	return checked{
		Kind: "checked", System: p.System, Diagnostics: messages,
		HTML: render(ctx, diagnosticList(messages)), Clauses: clauseLabels(p),
	}
}

func (s *session) hasPicture() bool { return s.trace.Last() >= 0 && !s.crashed }

// frame returns the present frame, without its parts.
func (s *session) frame() frame {
	f := frame{
		Kind: "frame", Position: s.state.position, Step: s.step(), Last: max(0, s.trace.Last()),
		Running: s.working(), Round: s.program.View.Round, Sources: []trace.Span{},
	}
	if !f.Running && s.hasPicture() {
		f.Position.Step = f.Step
	}
	if s.hasPicture() {
		if pane := f.Position.Pane; pane == "why" && !s.scene().CanExplain() || pane == "list" && s.scene().ListName() == "" {
			f.Position.drawer = drawer{}
		}
		f.Sources = append(f.Sources, s.sources()...)
	}
	return f
}

func (s *session) sources() []trace.Span {
	defer s.contain()
	return s.trace.Events[s.scene().Subject()].Sources
}

// parts returns the regions of a stepper, by their data-part.
func (s *session) parts() map[string]templ.Component {
	return map[string]templ.Component{
		"tabs": tabsPart(s), "picture": picturePart(s), "sentence": sentencePart(s), "panes": panesPart(s),
		"drawer": drawerPart(s), "outcome": outcomePart(s), "answers": answersPart(s), "goals": goalsPart(s), "notes": notesPart(s),
		"inputs": inputsPart(s), "figures": figuresPart(s), "moves": movesPart(s),
	}
}

// changes renders the parts that differ from those in sent, and notes them there.
func (s *session) changes(ctx context.Context, parts map[string]templ.Component, sent map[string]string) map[string]string {
	changed := map[string]string{}
	ctx = templ.InitializeContext(ctx)
	draw := func() {
		defer s.contain()
		for name, part := range parts {
			html := render(ctx, part)
			if before, known := sent[name]; !known || html != before {
				changed[name] = html
			}
		}
	}
	crashed := s.crashed
	draw()
	if s.crashed && !crashed {
		draw() // now it says so
	}
	maps.Copy(sent, changed)
	return changed
}

// draw renders a whole page or stepper. If drawing the run panics, it is drawn again as crashed.
func (s *session) draw(ctx context.Context, component func(*session) templ.Component) (html string) {
	func() {
		defer s.contain()
		html = render(ctx, component(s))
	}()
	if html == "" {
		return render(ctx, component(s))
	}
	return html
}

func render(ctx context.Context, c templ.Component) string {
	b := templ.GetBuffer()
	defer templ.ReleaseBuffer(b)
	_ = c.Render(ctx, b) // it fails only once the reader has gone
	return b.String()
}

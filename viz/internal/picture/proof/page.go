package proof

import (
	"strconv"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

// A page is a drawing with what only the browser shows.
type page struct {
	*drawing
	takenBack []trace.Text
	// popups holds what the names in the picture open into. It grows as they are written.
	popups  []trace.Item
	popupOf map[string]int
}

// Draw draws the attempt that the search has reached at the scene's step.
func Draw(p *trace.Proof, s scene.Scene) templ.Component {
	pg := &page{drawing: newDrawing(p, s), popupOf: map[string]int{}}
	attempts := trace.Until(p.Attempts, s.Step)
	if a := pg.attempt; len(attempts) > 1 && a.Step == s.Step && a.End != trace.Succeeded {
		pg.takenBack = pg.undone(attempts[len(attempts)-2])
	}
	return picture(pg)
}

// judgmentHTML sets a sequent. It is no template, since one would put spaces between the parts.
func (pg *page) judgmentHTML(t *sequentText) templ.Component {
	var parts []templ.Component
	for i, c := range t.contexts {
		if i > 0 {
			parts = append(parts, templ.Raw("; "))
		}
		button := `<button type="button" class="name" data-pops="` + pg.contextPopup(c) + `">`
		parts = append(parts, templ.Raw(button), typeset.HTML(c.Name, nameClip), templ.Raw("</button>"))
	}
	rest := trace.Join(typeset.Symbol(" "), t.turnstile.Clip(nameClip), typeset.Symbol(" "), t.goal)
	return templ.Join(append(parts, typeset.HTML(rest, goalClip))...)
}

// definitionHTML sets a definition, with what is added marked.
func definitionHTML(c trace.Context) templ.Component {
	return templ.Join(typeset.HTML(trace.Join(where, definitionStart(c)), 2*nameClip),
		templ.Raw("<mark>"), typeset.HTML(c.Added, addedClip), templ.Raw("</mark>}"))
}

// contextPopup returns the number of the popup that a context's name opens.
func (pg *page) contextPopup(c trace.Context) string {
	return pg.popup(typeset.String(c.Name, nameClip), c.Members)
}

// rulePopup returns the number of the popup that a rule's name opens. All uses of one clause share it.
func (pg *page) rulePopup(a *trace.Application) string {
	item := a.Opens()
	key := typeset.String(a.Rule, nameClip)
	if len(item.Lines) == 1 {
		key += typeset.String(item.Lines[0], popupClip)
	} else {
		key += " at " + strconv.Itoa(a.Count)
	}
	return pg.popup(key, func() trace.Item { return item })
}

// popupClip is how many characters a popup shows of a line.
const popupClip = 700

func (pg *page) popup(key string, item func() trace.Item) string {
	if _, known := pg.popupOf[key]; !known {
		pg.popupOf[key] = len(pg.popups)
		pg.popups = append(pg.popups, item())
	}
	return strconv.Itoa(pg.popupOf[key])
}

// current reports whether the scene's step added to the node's bar.
func (pg *page) current(n *node) bool {
	return n.latest && pg.attempt.Step == pg.Step && pg.attempt.End == trace.Open
}

func (pg *page) classes(n *node) string {
	switch {
	case !n.pending():
		return "sequent"
	case pg.failed(n):
		return "sequent failed current"
	case n.Sequent == pg.attempt.Focus:
		return "sequent pending now"
	}
	return "sequent pending"
}

var indentClasses = map[int]string{wideIndent: "wide", narrowIndent: "narrow", 0: "flush"}

// foldLabel says what the button beside a rule's name does.
func (n *node) foldLabel() string {
	if n.unfolded {
		return "Fold the routine steps"
	}
	return "Show " + typeset.Plural(n.routine, "routine step", "routine steps")
}

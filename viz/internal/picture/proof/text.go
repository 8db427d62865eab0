package proof

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/typeset"
)

// How many characters are shown of each part of a sequent.
const (
	goalClip  = 240
	addedClip = 160
	nameClip  = 40
)

// where stands before a definition.
var where = trace.Say("where ")

// A sequentText is a sequent with each context under its name.
type sequentText struct {
	contexts        []trace.Context
	turnstile, goal trace.Text
	// made holds the contexts that get something added here.
	made []trace.Context
	// width is 0 until it is measured.
	width float64
}

// text returns the node's sequent. An engine may have to look its terms up, so it is asked only once.
func (l *layout) text(n *node) *sequentText {
	if n.text != nil {
		return n.text
	}
	l.Pace()
	j := l.attempt.Show(n.Sequent)
	n.text = &sequentText{turnstile: j.Turnstile, goal: j.Goal}
	if j.Turnstile == nil {
		n.text.turnstile = typeset.Symbol("⊢")
	}
	for _, c := range j.Contexts {
		if c.Added != nil {
			n.text.made = append(n.text.made, c)
		}
		if c.Extended != nil {
			c = *c.Extended
		}
		n.text.contexts = append(n.text.contexts, c)
	}
	return n.text
}

// whole returns the sequent as one text.
func (t *sequentText) whole() trace.Text {
	var names []trace.Text
	for _, c := range t.contexts {
		names = append(names, c.Name)
	}
	return typeset.Join(" ", typeset.Join("; ", names...), t.turnstile, t.goal)
}

// definition returns Δ₁ = Δ ∪ {D}, for a context that gets something added.
func definition(c trace.Context) trace.Text {
	return trace.Join(definitionStart(c), c.Added.Clip(addedClip), typeset.Symbol("}"))
}

// definitionStart returns a definition up to what is added.
func definitionStart(c trace.Context) trace.Text {
	start := trace.Join(c.Name, typeset.Symbol(" ∪ {"))
	if c.Extended == nil {
		return start
	}
	return typeset.Join(" = ", c.Extended.Name, start)
}

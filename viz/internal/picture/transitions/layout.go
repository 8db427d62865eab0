// Package transitions draws one computation as a list of moves, next to the tree of all the computations.
//
// The list ends at the goal of the scene's subject. Each move leads with its redex and what that
// became. The latest is shown in full, and the earlier ones in a line or two. The whole goals, the
// derivation by the rules and the declarations are folded until the reader opens them.
//
// The tree has a node for each stretch of a computation in which there is nothing to choose,
// and shows the latest of those, or on request all.
package transitions

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const (
	shownGoals    = 6
	shownBranches = 12 // besides their parents
	// So many are shown once the reader asks for all.
	wholeGoals    = 50
	wholeBranches = 500

	markClip    = 150 // characters of the marked part of a goal
	contextClip = 130 // and of what stands on each side of it
	sideClip    = 160 // characters of one side of what a redex became
	lineClip    = 56  // and of all of it, in an earlier move
)

// The words of [scene.Scene.Folds] that this picture reads. Each opens something.
const (
	foldDeclarations = "declarations"
	foldGoals        = "goals"
	foldDerivation   = "derivation"
	foldMoves        = "moves"
	foldBranches     = "branches"
)

func isOpen(s scene.Scene, word string) bool { return strings.Contains("."+s.Folds+".", "."+word+".") }

type layout struct {
	scene.Scene
	*trace.Transitions
	rows []row
	// earlier is the last goal that is left out, if any is.
	earlier *trace.Configuration
	ending  *trace.Ending

	tree           *branch
	hiddenBranches int
}

type row struct {
	*trace.Configuration
	trace.Transition
	// goal marks the redex that the next row rewrites. In the last row it marks what that row's move brought.
	goal trace.Marked
	// sameCon is set if the row above has this row's con.
	sameCon bool
}

func fitsLine(t trace.Text) bool {
	return utf8.RuneCountInString(typeset.String(t, lineClip)) <= lineClip
}

// became writes in one line what a redex became. A long disjunction is only counted.
func became(r *trace.Rewrite) trace.Text {
	whole := typeset.Join(" ∨ ", r.Sides...)
	if len(r.Sides) > 1 && (r.More > 0 || !fitsLine(whole)) {
		return trace.Say("a choice of @", len(r.Sides)+r.More)
	}
	return whole
}

// A branch is a trace.Branch as it is at one step.
type branch struct {
	*trace.Branch
	goals  []*trace.Configuration
	ending *trace.Ending
	forks  int // how many branches have grown from it

	children []*branch
	skips    bool // its parent is not drawn
	selected bool
}

// Draw draws the computations as they are at the scene's step.
func Draw(t *trace.Transitions, s scene.Scene) templ.Component {
	last, ending := subject(t, s)
	l := &layout{Scene: s, Transitions: t, ending: ending}
	l.layOutGoals(last)
	l.layOutBranches(last.Branch)
	return picture(l)
}

// subject returns the goal that the scene is about, and its ending if that has come by the step.
func subject(t *trace.Transitions, s scene.Scene) (*trace.Configuration, *trace.Ending) {
	if e, ok := s.Trace.Events[s.Subject()].Change.(*trace.Ending); ok {
		return e.Of, e
	}
	c := scene.Latest(t.Configurations, s.Subject())
	if e := c.Branch.Ending; e != nil && e.Of == c && e.Step <= s.Step {
		return c, e
	}
	return c, nil
}

func (l *layout) layOutGoals(last *trace.Configuration) {
	from, _ := scene.Window(last.Depth+shownGoals, last.Depth, shownGoals)
	if isOpen(l.Scene, foldMoves) {
		from = last.Depth + 1 - wholeGoals
	}
	l.rows = rowsFrom(l.Scene, from, last)
	l.earlier = l.rows[0].Parent
}

// rowsFrom returns a computation's goals, from a depth on.
func rowsFrom(s scene.Scene, depth int, last *trace.Configuration) (rows []row) {
	for c := last; c != nil && c.Depth >= depth; c = c.Parent {
		s.Pace()
		r := row{Configuration: c, Transition: c.Look()}
		r.goal = r.To
		if len(rows) > 0 {
			below := &rows[len(rows)-1]
			r.goal = below.From
			below.sameCon = typeset.String(c.Con(), sideClip) == typeset.String(below.Con(), sideClip)
		}
		rows = append(rows, r)
	}
	slices.Reverse(rows)
	return rows
}

func (l *layout) layOutBranches(selected *trace.Branch) {
	there := trace.Until(l.Branches, l.Step)
	from, _ := scene.Window(len(there)+shownBranches, len(there)-1, shownBranches)
	if isOpen(l.Scene, foldBranches) {
		from = max(0, len(there)-wholeBranches)
	}
	drawn := map[*trace.Branch]*branch{}
	for _, b := range slices.Concat(l.Branches[:1], there[from:], []*trace.Branch{selected}) {
		l.Pace()
		drawn[b] = branchAt(b, l.Step)
		if b.Parent != nil {
			drawn[b.Parent] = branchAt(b.Parent, l.Step)
		}
	}
	drawn[selected].selected = true
	l.tree = drawn[l.Branches[0]]
	l.hiddenBranches = len(there) - len(drawn)
	for _, b := range slices.SortedFunc(maps.Values(drawn), func(a, b *branch) int { return cmp.Compare(a.Step, b.Step) }) {
		if b.Parent != nil {
			b.skips = drawn[b.Parent] == nil
			above := cmp.Or(drawn[b.Parent], l.tree)
			above.children = append(above.children, b)
		}
	}
}

func branchAt(of *trace.Branch, step int) *branch {
	b := &branch{Branch: of, goals: trace.Until(of.Configurations, step), forks: len(trace.Until(of.Children, step))}
	if of.Ending != nil && of.Ending.Step <= step {
		b.ending = of.Ending
	}
	return b
}

func (b *branch) last() *trace.Configuration { return b.goals[len(b.goals)-1] }

// A status shows how a computation stands: by its CSS class on the page, and by its end in an export.
type status struct {
	class, sign string
	words       trace.Text
	end         trace.End
}

// status clips the branch's result, if it has one, to width.
func (b *branch) status(width int) status {
	if b.ending != nil {
		return endStatus(b.ending, width)
	}
	switch options := b.last().Options; {
	case b.forks == 0:
		return status{class: "cut", sign: "⋯", words: trace.Join(trace.Say("so far "), b.last().Con().Clip(40))}
	case b.forks < options:
		return status{class: "forks", words: trace.Say("@ ways, @ to come", options, options-b.forks)}
	}
	return status{class: "forks", words: trace.Say("@", typeset.Plural(b.forks, "way", "ways"))}
}

func endStatus(e *trace.Ending, width int) status {
	switch {
	case e.Result == nil:
		return status{"failure", "✗", trace.Say("failure"), trace.Failed}
	case e.Repeats != nil:
		return status{"limit", "↺", trace.Join(trace.Say("limit "), e.Result.Clip(width)), trace.Succeeded}
	}
	return status{"success", "✓", trace.Join(trace.Say("success "), e.Result.Clip(width)), trace.Succeeded}
}

// tail returns about the last width characters of a text. Of what stands before a mark, the end matters most.
func tail(t trace.Text, width int) trace.Text {
	all := typeset.Pieces(t, 40*width)
	from := len(all)
	for room := width; from > 0 && room > 0; from-- {
		room -= utf8.RuneCountInString(all[from-1].Text)
	}
	var texts []trace.Text
	if from > 0 {
		texts = append(texts, typeset.Symbol("… "))
	}
	for _, p := range all[from:] {
		texts = append(texts, trace.Of(p.Kind, p.Text))
	}
	return trace.Join(texts...)
}

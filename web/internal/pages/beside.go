package pages

import (
	"context"

	"github.com/a-h/templ"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/digits"
	"fixlab/web/internal/session"
)

// besidePrefix starts the name of each part of the second side, in a frame.
const besidePrefix = "beside."

func splitClass(s *session.Session) templ.KeyValue[string, bool] {
	return templ.KV("split", s.Other() != nil)
}

// viewTitle returns what a view's tab calls it.
func viewTitle(system string, v core.View) string {
	for _, usual := range usualViews[system] {
		if usual.name == v.Name && usual.label != "" {
			return usual.label
		}
	}
	return v.Title
}

// sideTitle names a side's view, and its system if the other side has another.
func sideTitle(s *session.Session) string {
	title := viewTitle(s.Program.System, s.Program.View)
	if other := s.Other(); other != nil && title != "" && other.Program.System != s.Program.System {
		return systemTitles[s.Program.System] + ": " + title
	}
	return title
}

func hasOwnProgram(s *session.Session) bool {
	return s.IsSecond() && s.State().Program != s.Other().State().Program
}

// hasOwnQuery is true of both sides, if they ask different things.
func hasOwnQuery(s *session.Session) bool {
	other := s.Other()
	return other != nil && s.Program.Query != "" && other.Started() && s.Program.Query != other.Program.Query
}

var relationSentences = map[core.Relation]string{
	core.Same:     "is derived here",
	core.Wider:    "follows from something more general, which is derived here",
	core.Narrower: "is not derived here in full. A special case of it is",
}

// presence says where a side derives what is chosen on the other.
func presence(s *session.Session, c *session.Counterpart) string {
	said := relationSentences[c.Relation] + ", at step " + digits.Grouped(c.Step)
	if c.Step > s.Step() {
		return said + ", which this side has not reached."
	}
	return said + "."
}

// absence says why a side has no derivation of what is chosen on the other. Only a complete run has none.
func absence(s *session.Session, c *session.Counterpart) string {
	switch status := s.Outcome().Status; {
	case c.StoppedAt != "":
		return "was not found here within " + c.StoppedAt + ". That does not mean “no”."
	case c.Relation == core.Assumed:
		return "stands in a context of its own, so it is not looked for here."
	case c.Relation == core.Undetermined:
		return "could not be compared with all that is here. That does not mean “no”."
	case status == trace.Running && s.Working():
		return "has not been reached here yet."
	case status != trace.Complete:
		return "was not reached before this run stopped. That does not mean “no”."
	case !s.Program.View.Answers && len(s.Trace.Answers) == 0 && trace.TableOf(s.Trace.Picture) == nil:
		return "is not here: this view has derived no facts or answers."
	case c.Relation == core.Unasked:
		return "is not among this view's answers. It derives only what its query needs."
	}
	return "has no derivation here."
}

// Offers tells the page which views can stand beside the first.
type Offers struct {
	Kind string `json:"kind"`
	HTML string `json:"html"`
}

// NewOffers returns the offer of some views.
func NewOffers(ctx context.Context, all []core.Companion) Offers {
	return Offers{Kind: "offers", HTML: render(ctx, companionList(all))}
}

// A companionGroup is a row of the offer: the views of one system.
type companionGroup struct {
	system string
	views  []core.Companion
}

// groupCompanions parts the useful pairs from the others, which are in order of their systems.
func groupCompanions(all []core.Companion) (useful []core.Companion, others []companionGroup) {
	for _, c := range all {
		switch last := len(others) - 1; {
		case c.Why != "":
			useful = append(useful, c)
		case last >= 0 && others[last].system == c.System:
			others[last].views = append(others[last].views, c)
		default:
			others = append(others, companionGroup{c.System, []core.Companion{c}})
		}
	}
	return useful, others
}

// companionValue is that of data-companion.
func companionValue(c core.Companion) string {
	return c.System + " " + c.View.Name
}

package web

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// A badge says how a run stands. Its class, its sign and its words all differ
// between proved, refuted and stopped, so that none of them carries that alone.
type badge struct{ class, sign, title, detail string }

func (s *session) badge() badge {
	o, answers := s.outcome(), len(s.trace.Answers)
	count := digits.Grouped(answers) + " answers"
	if answers == 1 {
		count = "1 answer"
	}
	unfinished := "There may be more."
	switch {
	case s.program.Query == "":
	case answers == 0:
		unfinished = "No answer so far. That does not mean “no”."
	default:
		unfinished = count + " so far. There may be more."
	}
	switch {
	case s.crashed:
		return badge{"faulty", "!", "fixlab has a bug here", "The run was ended. Please report this link."}
	case s.needsGoal():
		return badge{"waiting", "?", "Needs a query", ""}
	case s.refusal != nil:
		return badge{"stopped", "‖", "Stopped at " + s.refusal.name, "The server is busy. That does not mean “no”."}
	case s.unread:
		return badge{"stopped", "‖", "Stopped at " + s.limitName(o.Limit), explained(o.Limit, "The text was not read to its end, so nothing was run. That does not mean “no”.")}
	case s.inputFaulty():
		return badge{"faulty", "!", "An error in the second program", strings.ReplaceAll(s.run.Fault().Message, "`", "")}
	case s.run != nil && s.run.Fault() != nil && !s.hasPicture():
		return badge{"waiting", "!", "Not for this view", "The other views can run it."}
	case s.run != nil && s.run.Fault() != nil:
		return badge{"faulty", "!", "An error in the program", strings.ReplaceAll(s.run.Fault().Message, "`", "")}
	case o.Limit == "choice" && s.mirrored:
		return badge{"waiting", "?", "The presenter's move", ""}
	case s.state.Inputs["hand"] != "" && o.Limit == "answers":
		return badge{"proved", "✓", "Proved by hand", "Other choices may give other answers."}
	case o.Limit == "choice" && !s.canMove():
		return badge{"waiting", "↶", "No move is left", "That says nothing of other choices. Undo to try them."}
	case o.Limit == "choice":
		return badge{"waiting", "?", "Your move", "Choose the next step below the picture."}
	case o.Status == trace.Faulty:
		return badge{"faulty", "!", "Not run", "The text has an error."}
	case s.working() && s.place.Load() > 0:
		return badge{"running", "…", "Running in turns", fmt.Sprintf("Number %d in the queue. %s steps so far.", s.place.Load(), digits.Grouped(max(0, s.trace.Last())))}
	case s.working():
		return badge{"running", "…", "Running", digits.Grouped(max(0, s.trace.Last())) + " steps so far."}
	case o.Status == trace.Running && s.mirrored:
		return badge{"stopped", "‖", "Stopped by the presenter", unfinished}
	case o.Status == trace.Running:
		return badge{"stopped", "‖", "Stopped by you", unfinished}
	case o.Status == trace.Limited:
		return badge{"stopped", "‖", "Stopped at " + s.limitName(o.Limit), explained(o.Limit, unfinished)}
	case s.program.Query == "" || s.program.View.Name == "graph": // the graph does not answer a query
		return badge{"proved", "✓", "Complete", ""}
	case answers > 0:
		return badge{"proved", "✓", "Proved", "Complete, with " + count + "."}
	}
	return badge{"refuted", "✗", "No", map[string]string{
		"finite-failure":   "Finite failure: every branch fails.",
		"infinite-failure": "Infinite failure: every branch fails or loops.",
		"unknown":          "Complete, with no answers.",
		"":                 "Complete, with no answers.",
	}[s.run.Findings().Verdict]}
}

// canMove reports whether a run by hand offers any move at its last step but going back.
func (s *session) canMove() bool {
	offer := s.trace.Events[s.trace.Last()].Moves
	return offer != nil && slices.ContainsFunc(offer(), func(m trace.Move) bool { return m.Refusal == nil && !m.Undo })
}

// otherViews returns those to try next. A busy server would refuse them too, and none can run a text that was not read.
func (s *session) otherViews() []core.View {
	if s.refusal != nil || s.unread {
		return nil
	}
	return s.program.OtherViews(s.outcome(), len(s.trace.Answers))
}

// explained puts before a badge's detail what the name of its limit leaves unsaid.
func explained(limit, detail string) string {
	if limit == "nesting" {
		return "The term or proof is nested too deeply. " + detail
	}
	return detail
}

func (s *session) limitName(limit string) string {
	return limitName(limit, s.limits(), s.program.Depth)
}

func limitName(limit string, l core.Limits, depth int) string {
	switch limit {
	case "steps":
		return "the limit of " + digits.Grouped(l.Steps) + " steps"
	case "time":
		return fmt.Sprintf("the time limit of %g s", l.Time.Seconds())
	case "memory":
		return "the memory limit of " + digits.Grouped(int(l.Memory>>20)) + " MiB"
	case "number":
		return "the number limit of " + digits.Grouped(l.NumberBits) + " bits"
	case "depth":
		return "the depth limit of " + digits.Grouped(depth)
	}
	return "the " + limit + " limit"
}

// needsGoal reports whether all that is missing is a query.
func (s *session) needsGoal() bool {
	errors := 0
	for _, d := range s.program.Diagnostics {
		if d.Severity == trace.Error {
			errors++
		}
	}
	return errors == 1 && s.program.View.NeedsGoal && s.program.Query == "" && strings.TrimSpace(s.state.Query) == "" &&
		s.program.Diagnostics[len(s.program.Diagnostics)-1].InQuery
}

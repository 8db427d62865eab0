package web

import (
	"fmt"
	"strconv"
	"strings"

	"fixlab/core/trace"
)

// A badge says how a run stands. Its class, its sign and its words all differ
// between proved, refuted and stopped, so that none of them carries that alone.
type badge struct{ class, sign, title, detail string }

// grouped writes 10000 as 10,000.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func (s *session) badge() badge {
	o, answers := s.outcome(), len(s.trace.Answers)
	count := grouped(answers) + " answers"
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
	case s.run != nil && s.run.Fault() != nil:
		return badge{"faulty", "!", "An error in the program", strings.ReplaceAll(s.run.Fault().Message, "`", "")}
	case o.Limit == "choice" && s.mirrored:
		return badge{"waiting", "?", "The presenter's move", ""}
	case s.state.Inputs["hand"] != "" && o.Limit == "answers":
		return badge{"proved", "✓", "Proved by hand", "Other choices may give other answers."}
	case o.Limit == "choice":
		return badge{"waiting", "?", "Your move", "Choose the next step below the picture."}
	case o.Status == trace.Faulty:
		return badge{"faulty", "!", "Not run", "The text has an error."}
	case s.working() && s.place.Load() > 0:
		return badge{"running", "…", "Running in turns", fmt.Sprintf("Number %d in the queue. %s steps so far.", s.place.Load(), grouped(max(0, s.trace.Last())))}
	case s.working():
		return badge{"running", "…", "Running", grouped(max(0, s.trace.Last())) + " steps so far."}
	case o.Status == trace.Running && s.mirrored:
		return badge{"stopped", "‖", "Stopped by the presenter", unfinished}
	case o.Status == trace.Running:
		return badge{"stopped", "‖", "Stopped by you", unfinished}
	case o.Status == trace.Limited:
		return badge{"stopped", "‖", "Stopped at " + s.limitName(o.Limit), unfinished}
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

func (s *session) limitName(limit string) string {
	switch l := s.limits(); limit {
	case "steps":
		return "the limit of " + grouped(l.Steps) + " steps"
	case "time":
		return fmt.Sprintf("the time limit of %g s", l.Time.Seconds())
	case "memory":
		return "the memory limit of " + grouped(int(l.Memory>>20)) + " MiB"
	case "number":
		return "the number limit of " + grouped(l.NumberBits) + " bits"
	case "depth":
		return "the depth limit of " + grouped(s.program.Depth)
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

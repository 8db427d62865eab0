package pages

import (
	"strings"

	"fixlab/core/trace"
	"fixlab/internal/digits"
	"fixlab/web/internal/session"
)

// These bound what one frame shows of an untraced run's answers.
const (
	shownAnswers    = 20
	pageAnswers     = 50
	searchedAnswers = 200_000
	answerBytes     = 2_000
)

// overallBadge says how the query stands, by whichever of the two runs knows more.
func overallBadge(s *session.Session) badge {
	switch {
	case s.Untraced() != nil:
		return untracedBadge(s)
	case !s.Working() || s.Outcome().Status != trace.Limited:
		return badgeOf(s)
	case s.Choosing():
		return badge{"running", "…", "Looking for a view that finishes", answersSoFar(s)}
	}
	return badge{"running", "…", "Running on, without the picture", answersSoFar(s)}
}

func untracedBadge(s *session.Session) badge {
	u := s.Untraced()
	found := len(u.Answers)
	switch {
	case u.Outcome.Status == trace.Complete && found == 0:
		return badge{"refuted", "✗", "No", "Complete, with no answers."}
	case u.Outcome.Status == trace.Complete:
		return badge{"proved", "✓", "Proved", "Complete, with " + countAnswers(found) + "."}
	case u.Fault() != nil:
		return badge{"faulty", "!", "An error in the program", strings.ReplaceAll(u.Fault().Message, "`", "")}
	case u.Ended():
		return badge{"stopped", "‖", "The search stopped at " + s.UntracedLimitName(u.Outcome.Limit), soFar(found)}
	case s.Refusal != nil:
		return badgeOf(s)
	case s.OutOfTime():
		return badge{"stopped", "‖", "The search stopped at " + s.UntracedLimitName("time"), soFar(found)}
	case s.UntracedWorking():
		return badge{"running", "…", "Running", soFar(found)}
	case s.Mirrored:
		return badge{"stopped", "‖", "Stopped by the presenter", soFar(found)}
	}
	return badge{"stopped", "‖", "Stopped by you", soFar(found)}
}

// traceSentence says how far the picture goes, beside the badge of the untraced run.
func traceSentence(s *session.Session) string {
	switch outcome := s.Outcome(); {
	case outcome.Status == trace.Limited && s.Refusal == nil:
		return "The picture stops at " + s.LimitName(outcome.Limit) + "."
	case s.Working():
		return "The picture has " + digits.Grouped(s.Last()) + " steps so far."
	}
	return "The picture holds the first " + digits.Grouped(s.Last()) + " steps."
}

// haltNote marks the last step of a picture that stops short of its run's end, or is "".
func haltNote(s *session.Session) string {
	b := badgeOf(s)
	switch {
	case s.Step() != s.Trace.Last() || b.class != "stopped":
		return ""
	case s.Untraced() != nil:
		return traceSentence(s)
	}
	return b.title + "."
}

// A found is an answer of the untraced run. Its step is 0 if the trace has not reached it.
type found struct {
	text string
	step int
}

func foundAt(s *session.Session, i int) found {
	f := found{text: s.Untraced().Answers[i]}
	if len(f.text) > answerBytes {
		f.text = strings.ToValidUTF8(f.text[:answerBytes], "") + "…"
	}
	if i < len(s.Trace.Answers) {
		f.step = s.Trace.Answers[i]
	}
	return f
}

// A page lists some of the untraced run's answers.
type page struct {
	answers         []found
	from, next, all int // next is 0 on the last page
	filtered        bool
}

// foundPage lists, from an index on, the answers that contain filter. Spaces do not count.
func foundPage(s *session.Session, filter string, from int) page {
	all := s.Untraced().Answers
	filter = strings.ReplaceAll(filter, " ", "")
	p := page{from: max(0, min(from, len(all)-1)), all: len(all), filtered: filter != ""}
	for i := p.from; i < len(all); i++ {
		if len(p.answers) == pageAnswers || i-p.from == searchedAnswers {
			p.next = i
			break
		}
		if strings.Contains(strings.ReplaceAll(all[i], " ", ""), filter) {
			p.answers = append(p.answers, foundAt(s, i))
		}
	}
	return p
}

package pages

import (
	"fixlab/core/trace"
	"fixlab/internal/digits"
	"fixlab/internal/stepper"
	"fixlab/web/internal/session"
)

// searchNote says how the latest search stands, or is "". It reports whether the search read every step in vain.
func searchNote(s *session.Session) (note string, missed bool) {
	search, stoppedAt := s.LatestSearch()
	switch {
	case search == nil || search.Blank() || !s.HasPicture():
		return "", false
	case search.Found && search.Wrapped && search.Back:
		return "Step " + digits.Grouped(search.Step) + ", the last match.", false
	case search.Found && search.Wrapped:
		return "Step " + digits.Grouped(search.Step) + ", the first match.", false
	case search.Found:
		return "Step " + digits.Grouped(search.Step) + ".", false
	case stoppedAt != "":
		return "The search stopped at " + stoppedAt + ". There may be a match.", false
	case s.Searching():
		return "Looking… " + digits.Grouped(100*search.Looked/len(s.Trace.Events)) + "%", false
	}
	note = "No match in the steps so far."
	if status := s.Outcome().Status; status == trace.Complete || status == trace.Faulty {
		note = "No match in this run."
	}
	if search.Cut {
		note += " Only the first " + digits.Grouped(stepper.SearchedWidth) + " characters of a term are read."
	}
	return note, true
}

// hasAnswersBeyond reports whether the untraced run has answers that the picture has not reached.
func hasAnswersBeyond(s *session.Session) bool {
	return s.Untraced() != nil && len(s.Untraced().Answers) > len(s.Trace.Answers)
}

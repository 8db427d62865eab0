package session

import (
	"context"
	"time"

	"fixlab/internal/stepper"
	"fixlab/viz"
)

// searchSlice is how long a search works between two frames. The reader's messages are obeyed between slices.
const searchSlice = 100 * time.Millisecond

// A searching is what a session knows of the search that its latest move began.
type searching struct {
	search *stepper.Search
	// searchStoppedAt is the name for people of the limit that ended it, or "".
	searchStoppedAt string
}

// LatestSearch returns the search that the latest move began, or nil, and the name of any limit that ended it.
func (s *Session) LatestSearch() (search *stepper.Search, stoppedAt string) {
	return s.search, s.searchStoppedAt
}

// Searching reports whether [Session.Search] has more to do.
func (s *Session) Searching() bool {
	return s.search != nil && s.searchStoppedAt == "" && s.HasPicture() && s.search.Pending(s.Trace)
}

// Search gives the latest search one slice of time, at the pace of a drawing, and goes to the step that it finds.
// If there is more to do, it signals Changed, so that the reader calls it again with the next frame.
func (s *Session) Search(ctx context.Context) {
	if !s.Searching() {
		return
	}
	defer s.Contain()
	search := s.search
	s.searchStoppedAt = s.Draw(ctx, false, func(scene viz.Scene) {
		for began := time.Now(); search.Pending(s.Trace) && time.Since(began) < searchSlice; {
			scene.Pacer.Pace()
			search.Advance(s.Trace)
		}
	})
	if search.Found {
		s.Seek(search.Step)
		s.search = search
	}
	if s.Searching() {
		s.Changed.Send()
	}
}

package session

import (
	"context"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/web/internal/limits"
)

// large takes many polls of the meter to load.
var large = strings.Repeat("p(a, b, c). ", 2000)

func TestAPageThatStopsWaitingForLoadingShowsNoLimit(t *testing.T) {
	s := NewRunner(&limits.Server{Request: core.DefaultLimits()}).Open(State{Program: large})
	defer s.Close()
	gone, leave := context.WithCancel(t.Context())
	leave()
	s.Turn(gone)
	if !s.Working() {
		t.Error(s.Outcome())
	}
}

func TestTheViewOfAnotherSystemGivesWay(t *testing.T) {
	polls := 0
	ctx := core.Paced(t.Context(), func(int64) { polls++ })
	cost := func(st State, likely, wantView string) int {
		polls = 0
		if p := Load(ctx, st, likely, core.DefaultLimits()); p.Failed() || p.View.Name != wantView {
			t.Errorf("%q after %q: %s, %v", st.View, likely, p.View.Name, p.Diagnostics)
		}
		return polls
	}
	once := cost(State{Program: large}, "", "fixpoint")
	foreign := State{Program: large, Position: Position{View: "net"}}
	cost(foreign, "linear", "fixpoint")
	cost(State{Program: large, Position: Position{View: "ground"}}, "linear", "ground")
	inferred := cost(foreign, "horn", "fixpoint")
	foreign.System = "horn"
	if given := cost(foreign, "", "fixpoint"); once == 0 || inferred != once || given != once {
		t.Errorf("one loading has %d polls, but these have %d and %d", once, inferred, given)
	}
}

package room

import (
	"strings"
	"testing"
)

func TestOnlyTheKeyOfACodeIsBelieved(t *testing.T) {
	ours, _ := NewKey(strings.Repeat("01", 32))
	theirs, _ := NewKey(strings.Repeat("02", 32))
	altered := ours.sign(1, []byte("a"))
	altered.Payload = []byte("b")
	if !ours.sign(1, nil).verify(ours.Code) || theirs.sign(1, nil).verify(ours.Code) || altered.verify(ours.Code) {
		t.Error("the wrong announcements are believed")
	}
	hub, _ := NewHub("")
	seat := hub.Join(ours.Code)
	theirs.Code = ours.Code // as if a search had found it
	if seat.Announce(ours, 0, []byte("a")) != nil || seat.Announce(theirs, 9, []byte("b")) == nil || string(seat.Snapshot().Payload) != "a" {
		t.Error("a living room changes hands")
	}
}

func TestCodesAreReadAsTyped(t *testing.T) {
	for typed, want := range map[string]string{"abcd-2345": "ABCD2345", "oIl0 ZZZZ": "0110ZZZZ", "ABCD234": "", "ABC.2345": "", "ABC>2345": "", "ABCU2345": ""} {
		if code, ok := ParseCode(typed); ok != (want != "") || ok && code != want {
			t.Errorf("%q: %q, %v", typed, code, ok)
		}
	}
}

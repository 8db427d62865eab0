package scheduler

import (
	"testing"
	"time"
)

func TestTheAllowanceIsEarnedBack(t *testing.T) {
	var a Allowance
	now := time.Now()
	for range 1000 { // a hundred frames a second, of half a millisecond each
		now = now.Add(10 * time.Millisecond)
		a.spend(500*time.Microsecond, now)
	}
	if a.spent(now) {
		t.Error("ordinary frames use it up")
	}
	a.spend(time.Minute, now)
	if !a.spent(now) || a.spent(now.Add(maxDebt)) {
		t.Error("after a slow frame it is repaid in", a.repaid.Sub(now))
	}
}

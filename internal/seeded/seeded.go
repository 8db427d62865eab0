// Package seeded runs property tests that try the same inputs every time.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check is rapid.Check with a fixed seed. To look further, pass -rapid.seed=N or -rapid.checks=N.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1992"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

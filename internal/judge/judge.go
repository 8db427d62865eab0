// Package judge finds the outside programs that tests compare fixlab with.
package judge

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Need returns the path of the first of the named programs that is installed.
// If none is, it skips the test, or fails it when CI is set.
func Need(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, "needs "+strings.Join(names, " or ")+" on PATH")
	return ""
}

// Missing skips the test with its reason, or fails it when CI is set.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

package viz

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A picture is a type of package trace that has the method add. A figure may be of any type,
// so each type that a folder in internal/picture can draw is looked for too.
func TestEveryPictureIsInTheTable(t *testing.T) {
	listed := fmt.Sprintf("%#v", kinds)
	for files, declaration := range map[string]string{
		"../core/trace/*.go":      `(?m)^func \(\w* ?\*(\w+)\) add\(`,
		"internal/picture/*/*.go": `(?m)^func (?:Draw|Export)\(\w+ \*trace\.(\w+),`,
	} {
		matches := regexp.MustCompile(declaration).FindAllStringSubmatch(source(t, files), -1)
		if matches == nil {
			t.Errorf("%s has no picture", files)
		}
		for _, m := range matches {
			if !strings.Contains(listed, "trace."+m[1]+"]") {
				t.Errorf("trace.%s is missing from the table in kinds.go", m[1])
			}
		}
	}
}

func source(t *testing.T, pattern string) string {
	t.Helper()
	names, err := filepath.Glob(pattern)
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		all.Write(text)
	}
	return all.String()
}

package solver_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

var update = flag.Bool("update", false, "rewrite the answers in testdata")

// A question is a constraint that was read as a query.
type question struct {
	*solver.Solver
	formula *solver.Formula
	vars    []*term.Var
}

func read(t testing.TB, program, query string) question {
	t.Helper()
	return readWith(t, budget.New(0, 100_000, nil), program, query)
}

func readWith(t testing.TB, m *budget.Meter, program, query string) question {
	t.Helper()
	var report syntax.Report
	goal := syntax.ParseQuery(query, syntax.Limits{}, &report)
	p := check.Check(syntax.Parse(program, syntax.Limits{}, &report), goal, check.HH, &report)
	if report.Failed() {
		t.Fatalf("%s: %v", query, report.Diagnostics())
	}
	s := solver.New(m)
	l := sorts.Infer(s, p, &report).Lower(s, p)
	vars := l.Asked()
	return question{s, l.Constraint(goal), vars}
}

func (q question) answer() (text string) {
	if limit := budget.Catch(func() { text = plain(q.Project(q.formula, q.vars)) }); limit != "" {
		return "limit: " + string(limit)
	}
	return text
}

func plain(f *solver.Formula) string { return solver.Answer(f).Spell(trace.Plain) }

// A transcript has directives (:-), and queries (?-) that are each followed by their answer.
func TestTranscripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no transcripts")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(string(text), "\n")
		program := ""
		for i, line := range lines {
			if strings.HasPrefix(line, ":-") {
				program += line + "\n"
			}
			if !strings.HasPrefix(line, "?-") {
				continue
			}
			got := read(t, program, line).answer()
			if want := strings.TrimSpace(lines[i+1]); got != want && !*update {
				t.Errorf("%s:%d: %s\n got %s\nwant %s", file, i+1, line, got, want)
			}
			lines[i+1] = "   " + got
			if !strings.HasPrefix(got, "limit") {
				read(t, program, got)
			}
		}
		if *update {
			if err := os.WriteFile(file, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

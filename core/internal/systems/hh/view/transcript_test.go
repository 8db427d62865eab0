package view

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

var update = flag.Bool("update", false, "rewrite testdata/steps.txt")

// transcript returns what a traced run says at each step, and the table of a guide wherever T^C is walked.
func transcript(job *engine.Job, view engine.View) string {
	var b strings.Builder
	job.Traced = true
	budget.Catch(func() {
		for e := range view.Run(job) {
			fmt.Fprintf(&b, "%d %s\n", e.Round, e.Says().Spell(trace.Paper))
			switch change := e.Change.(type) {
			case *trace.Entry:
				if !change.Inner {
					b.WriteString("    a fact of the result\n")
				}
			case *trace.Attempt:
				if change.Focus != nil && change.End != trace.Failed {
					at := change.Show(change.Focus)
					fmt.Fprintf(&b, "    %s ⊢ %s\n", at.Contexts[0].Name.Spell(trace.Paper), at.Goal.Spell(trace.Paper))
				}
			case *trace.Page:
				if e.Rule == "guided-forcing" {
					for _, row := range change.Look().Rows {
						fmt.Fprintf(&b, "    %s\n", row.Cells[0].Spell(trace.Paper))
					}
				}
			}
		}
	})
	return b.String()
}

// In testdata/steps.txt, a line "== VIEW | ASSIGNMENT | PROGRAM" is followed by what that run tells.
func TestStepsAreToldAsRecorded(t *testing.T) {
	const file = "testdata/steps.txt"
	recorded, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, run := range strings.Split(string(recorded), "== ")[1:] {
		header, want, _ := strings.Cut(run, "\n")
		fields := strings.SplitN(header, " | ", 3)
		job := load(t, fields[2])
		job.Inputs = map[string]string{pointInput.Name: strings.Trim(fields[1], "-")}
		got := ""
		for _, view := range System.Views {
			if view.Name == fields[0] {
				got = transcript(job, view)
			}
		}
		if got != want && !*update {
			t.Errorf("%s:\n%swant:\n%s", header, got, want)
		}
		all.WriteString("== " + header + "\n" + got)
	}
	if *update {
		if err := os.WriteFile(file, []byte(all.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

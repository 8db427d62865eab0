package hh

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/systems/hh/hhtest"
	"fixlab/internal/judge"
	"fixlab/internal/seeded"
)

// verifyProofs has the checker check the proof of each answer. It panics if one is rejected.
func verifyProofs(d *Depth) {
	for _, g := range d.Guides {
		d.Prover.Verify(g.Proof)
	}
}

func TestTheoremsHoldOnRandomPrograms(t *testing.T) {
	answered := 0
	seeded.Check(t, func(rt *rapid.T) {
		for _, constraints := range []bool{true, true, false} {
			text := hhtest.Programs(constraints, "A", "B").Draw(rt, "program").String()
			p := compile(rt, text)
			for n := 1; n <= 3; n++ {
				d, finished := AtDepth(p, n)
				if !finished {
					break
				}
				verifyProofs(d)
				if differ := differing(d); differ != "" {
					rt.Fatalf("the sides of %s differ at depth %d on\n%s", differ, n, text)
				}
				if n == 3 || !d.Open {
					answered += min(1, len(d.Guides))
					break
				}
			}
		}
	})
	if answered < 80 {
		t.Errorf("only %d queries have an answer", answered)
	}
}

// elpiVerdicts returns what Elpi prints for the programs: a line "N yes" or "N no" for each.
func elpiVerdicts(t *testing.T, elpi string, programs []hhtest.Program) string {
	var script, main strings.Builder
	predicate := regexp.MustCompile(`\bp(\d)`)
	for n, program := range programs {
		own := func(f hhtest.Formula) string { return predicate.ReplaceAllString(f.Elpi, fmt.Sprintf("q%d_$1", n)) }
		for _, clause := range program.Clauses {
			script.WriteString(own(clause) + ".\n")
		}
		fmt.Fprintf(&script, "t%d :- %s, !, print \"%[1]d yes\".\nt%[1]d :- print \"%[1]d no\".\n", n, own(program.Query))
		fmt.Fprintf(&main, "t%d, ", n)
	}
	file := filepath.Join(t.TempDir(), "judge.elpi")
	if err := os.WriteFile(file, []byte(script.String()+"main :- "+main.String()+"true.\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), elpi, "-no-tc", "-test", file).CombinedOutput()
	if yes := strings.Count(string(out), " yes\n"); err != nil || yes < len(programs)/5 || yes > len(programs)*4/5 {
		t.Fatalf("%v, %d provable\n%.2000s", err, yes, out)
	}
	return "\n" + string(out)
}

func TestGoalsWithoutConstraintsAgreeWithElpi(t *testing.T) {
	elpi := judge.Need(t, "elpi")
	programs := make([]hhtest.Program, 200)
	for n := range programs {
		programs[n] = hhtest.Programs(false).Example(n)
	}
	verdicts := elpiVerdicts(t, elpi, programs)
	for n, program := range programs {
		// No clause calls its own predicate or a higher one, so no proof comes near this depth.
		d, finished := AtDepth(compile(t, program.String()), 10)
		if !finished || d.Open {
			t.Fatalf("the search or the forcing does not end on\n%s", program)
		}
		verifyProofs(d)
		provable := strings.Contains(verdicts, fmt.Sprintf("\n%d yes\n", n))
		if !provable && !strings.Contains(verdicts, fmt.Sprintf("\n%d no\n", n)) {
			t.Fatalf("Elpi gives no verdict on\n%s", program)
		}
		if proved, forced := len(d.Guides) > 0, len(d.Forced) > 0; proved != provable || forced != provable {
			t.Fatalf("proved is %v and forced %v, but Elpi says %v, on\n%s", proved, forced, provable, program)
		}
	}
}

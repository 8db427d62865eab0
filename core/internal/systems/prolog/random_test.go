package prolog_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

var (
	programCount = flag.Int("programs", 600, "how many random programs to compare with SWI-Prolog")
	programSeed  = flag.Uint64("programs.seed", 1992, "the seed of those programs")
)

// longestRun is the most steps of a program that is compared. A few of them take exponentially many.
const longestRun = 5000

// numbered spells a term as testdata/judge.pl does.
func numbered(t term.Term) string {
	numbers := map[int32]int{}
	return edinburgh.Write(t, edinburgh.Options{Quoted: true, Var: func(v *term.Var) trace.Text {
		if _, known := numbers[v.ID]; !known {
			numbers[v.ID] = len(numbers)
		}
		return trace.Of(trace.Symbol, "v"+strconv.Itoa(numbers[v.ID]))
	}}).Spell(trace.Plain)
}

// transcript returns the line that testdata/judge.pl should write. shown gives the values of X, Y and Z at a solution.
func transcript(p *prolog.Program, recorder prolog.Recorder, batch int, shown func(*prolog.Run) term.Term) (line string, steps int) {
	var text strings.Builder
	written := 0
	flush := func(run *prolog.Run) {
		text.WriteString(run.Output()[written:])
		written = len(run.Output())
	}
	run, steps := solve(p, recorder, batch, func(run *prolog.Run) {
		flush(run)
		text.WriteString("<" + numbered(shown(run)) + ">")
	})
	flush(run)
	if fault := run.Fault(); fault != nil {
		ball := fault.Ball
		if formal := prolog.Formal(ball); formal != nil {
			ball = formal
		}
		text.WriteString("!" + numbered(ball))
	}
	return text.String(), steps
}

func isShort(p *prolog.Program) bool {
	run := prolog.NewRun(p, budget.New(0, 0, nil), prolog.Options{})
	for range longestRun {
		_, outcome := run.Next(1)
		if outcome.IsFinal() {
			return true
		}
	}
	return false
}

// checkTraced compares a traced run with the untraced one. Its solutions are read off the derivation tree.
func checkTraced(t *testing.T, p *prolog.Program, want string, wantSteps int, source string) {
	w := newWitness()
	got, steps := transcript(p, w, 1, func(*prolog.Run) term.Term {
		vars := p.Query.Vars
		return term.Resolve(budget.New(0, 0, nil), w.nodes[len(w.nodes)-1].Subst, term.NewFn("s", vars[0], vars[1], vars[2]))
	})
	if got != want || steps != wantSteps {
		t.Errorf("%s\n  traced, %d steps: %s\nuntraced, %d steps: %s", source, steps, got, wantSteps, want)
	}
	for _, n := range w.nodes {
		if n.Goal != nil && w.exhausted[n] != 1 {
			t.Errorf("%s\nthe node of %s is exhausted %d times", source, numbered(n.Goal.Atom), w.exhausted[n])
			return
		}
	}
}

func TestRandomProgramsAgainstSWI(t *testing.T) {
	swipl := judge.Need(t, "swipl")
	g := generator{rand.New(rand.NewPCG(*programSeed, 0))}
	var input strings.Builder
	var sources, ours []string
	for i := range *programCount {
		text, query := g.program(), "s(X, Y, Z) = s(X, Y, Z), "+g.query()
		p, source := load(t, text, query), text+"?- "+query
		if !isShort(p) {
			continue
		}
		line, steps := transcript(p, nil, 7, func(run *prolog.Run) term.Term { return term.NewFn("s", run.Values()[:3]...) })
		checkTraced(t, p, line, steps, source)
		sources, ours = append(sources, source), append(ours, line)
		fmt.Fprintf(&input, "case(case%d, %q, %q).\n", i, text, query)
	}

	cmd := exec.CommandContext(t.Context(), swipl, "-q", "-f", "none", "-g", "prompt(_, ''), main", "-t", "halt", "testdata/judge.pl")
	cmd.Stdin = strings.NewReader(input.String())
	output, err := cmd.CombinedOutput()
	theirs := strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
	if err != nil || len(theirs) != len(ours) {
		t.Fatalf("swipl gave %d lines for %d programs: %v\n%.2000s", len(theirs), len(ours), err, output)
	}
	var solved, thrown int
	for i, want := range theirs {
		if ours[i] != want {
			t.Errorf("%s\n got %s\nwant %s", sources[i], ours[i], want)
		}
		solved += min(strings.Count(want, "<"), 1)
		thrown += strings.Count(want, "!")
	}
	t.Logf("%d programs, of which %d have solutions and %d throw", len(ours), solved, thrown)
	if len(ours) < *programCount*9/10 || solved < len(ours)/3 || thrown < len(ours)/50 {
		t.Error("the programs are too long or too dull")
	}
}

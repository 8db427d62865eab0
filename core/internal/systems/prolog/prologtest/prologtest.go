// Package prologtest runs programs and goals both here and in SWI-Prolog, for tests.
//
// Either run gives a transcript: the solutions in order, what was thrown (of an error only its formal term),
// and the output. Variables are numbered by their first occurrence, so equal runs have equal transcripts.
// One swipl process takes all the cases of a call, with the occurs check on, and each case in a module of its own.
// What is not local to a module, such as a global variable, lasts from one case to the next.
package prologtest

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

// A Case is a goal, with no full stop, on a program.
type Case struct{ Program, Goal string }

// The bounds of a case. A goal with more solutions is judged on the first.
const (
	MostSolutions = 16
	mostSteps     = 20_000_000
	mostMemory    = 64 << 20
	mostBits      = 1 << 16
)

// ReadCases reads a file of paragraphs. In each, a line that begins with "?- " is a goal, and the others are its program.
func ReadCases(t testing.TB, path string) []Case {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var cases []Case
	for paragraph := range strings.SplitSeq(string(text), "\n\n") {
		var program strings.Builder
		for line := range strings.Lines(paragraph) {
			if goal, isGoal := strings.CutPrefix(line, "?- "); isGoal {
				cases = append(cases, Case{program.String(), strings.TrimSuffix(strings.TrimSpace(goal), ".")})
			} else {
				program.WriteString(line)
			}
		}
	}
	return cases
}

// Judge reports each case whose transcript is not that of SWI-Prolog.
func Judge(t testing.TB, cases []Case) {
	t.Helper()
	for i, want := range Swipl(t, cases) {
		if got := Run(cases[i]); got != want {
			t.Errorf("%s?- %s.\n%s", cases[i].Program, cases[i].Goal, firstDifference(got, want))
		}
	}
}

// firstDifference shows the first line at which two unequal transcripts part.
func firstDifference(got, want string) string {
	ours, theirs := strings.Split(got+"(no more)", "\n"), strings.Split(want+"(no more)", "\n")
	line := 0
	for ours[line] == theirs[line] {
		line++
	}
	return fmt.Sprintf("line %d\nfixlab: %s\nswipl:  %s", line+1, ours[line], theirs[line])
}

//go:embed judge.pl
var driver []byte

var moduleName = regexp.MustCompile(`judged_\d+:`)

// Swipl returns SWI-Prolog's transcript of each case.
func Swipl(t testing.TB, cases []Case) []string {
	t.Helper()
	swipl, script := judge.Need(t, "swipl"), filepath.Join(t.TempDir(), "judge.pl")
	if err := os.WriteFile(script, driver, 0o600); err != nil {
		t.Fatal(err)
	}
	var input strings.Builder
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace
	for _, c := range cases {
		fmt.Fprintf(&input, "case(\"%s\", \"%s\", %d).\n", quote(c.Program), quote(c.Goal), MostSolutions)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, swipl, "-f", "none", "--no-packs", script)
	command.Stdin = strings.NewReader(input.String())
	output, err := command.Output() // a warning at loading is enough for an error, so only the count below tells
	transcripts := strings.Split(moduleName.ReplaceAllString(string(output), ""), "\x00")
	if done := len(transcripts) - 1; done < len(cases) {
		t.Fatalf("swipl stopped (%v) in %s?- %s.", err, cases[done].Program, cases[done].Goal)
	}
	for i := range cases {
		results, written, _ := strings.Cut(transcripts[i], "\x01")
		transcripts[i] = transcript(results, written)
	}
	return transcripts[:len(cases)]
}

// Run returns fixlab's transcript of a case. It also tells of a refusal, a halt, a limit or an error in the text.
func Run(c Case) string { return RunWithin(c, mostMemory) }

// RunWithin is [Run] with another limit on memory.
func RunWithin(c Case, memory int64) string {
	var results strings.Builder
	var run *prolog.Run
	meter := budget.New(memory, mostBits, nil)
	limit := budget.Catch(func() {
		var report syntax.Report
		limits := syntax.Limits{Nesting: 1000, Bits: mostBits}
		program := prolog.Load(meter, c.Program, limits, &report)
		if !report.Failed() {
			program = program.WithQuery(meter, c.Goal, 0, limits, &report)
		}
		if report.Failed() {
			fmt.Fprintln(&results, "rejected", syntax.FirstError(report.Diagnostics()))
			return
		}
		run = prolog.NewRun(program, meter, prolog.Options{})
		solve(run, program.Query.Vars, &results)
	})
	if limit != "" {
		fmt.Fprintln(&results, "limit", limit)
	}
	if run == nil {
		return results.String()
	}
	return transcript(results.String(), run.Output())
}

func solve(run *prolog.Run, vars []*term.Var, results *strings.Builder) {
	for left, found := mostSteps, 0; found < MostSolutions; {
		steps, outcome := run.Next(left)
		left -= steps
		switch outcome {
		case sld.Succeeded:
			found++
			fmt.Fprintln(results, "solution", solution(vars, run.Values()))
		case sld.Exhausted:
			return
		case sld.Uncaught, sld.Aborted:
			fmt.Fprintln(results, ending(run.Fault()))
			return
		}
		if left <= 0 {
			budget.Stop(budget.Steps)
		}
	}
}

func solution(vars []*term.Var, values []term.Term) string {
	var names []string
	list := term.NewFn(term.Nil)
	for i, v := range slices.Backward(vars) {
		if v.Name != "_" {
			names = slices.Insert(names, 0, v.Name)
			list = term.NewFn(term.Cons, values[i], list)
		}
	}
	return "[" + strings.Join(names, ",") + "] = " + writeq(list)
}

func ending(fault *prolog.Fault) string {
	switch fault.Kind {
	case prolog.Halted:
		return "halted"
	case prolog.Refused:
		return fmt.Sprintf("refused %s/%d %s", fault.Refusal.Name, fault.Refusal.Arity, fault.Refusal.Why)
	}
	if formal := prolog.Formal(fault.Ball); formal != nil {
		return "thrown " + writeq(formal)
	}
	return "thrown " + writeq(fault.Ball)
}

func writeq(t term.Term) string {
	name := func(v *term.Var) trace.Text { return trace.Of(trace.Variable, fmt.Sprint("_", uint32(v.ID))) }
	return edinburgh.Write(t, edinburgh.Options{Quoted: true, NumberVars: true, Var: name}).Spell(trace.Plain)
}

func transcript(results, output string) string {
	if output != "" {
		results += "output " + strconv.Quote(output) + "\n"
	}
	var all strings.Builder
	for line := range strings.Lines(results) {
		all.WriteString(renumber(line))
	}
	return all.String()
}

var variableName = regexp.MustCompile(`(\b|\\n)_G?\d+`)

// renumber numbers the variables of a line by their first occurrence.
func renumber(line string) string {
	numbers := map[string]int{}
	return variableName.ReplaceAllStringFunc(line, func(match string) string {
		before, name, _ := strings.Cut(match, "_")
		if numbers[name] == 0 {
			numbers[name] = len(numbers) + 1
		}
		return fmt.Sprint(before, "_", numbers[name])
	})
}

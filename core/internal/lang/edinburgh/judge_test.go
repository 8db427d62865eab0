package edinburgh

import (
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

var sweep = flag.Int("sweep", 1, "multiplies the number of cases that are put to SWI-Prolog")

// askSWI runs goals of testdata/judge.pl in one process, with the given operators, and returns what each wrote.
func askSWI(t *testing.T, ops []Op, goals []term.Term) []string {
	t.Helper()
	var input strings.Builder
	for _, op := range ops {
		fmt.Fprintf(&input, "op(%d, %s, '%s').\n", op.Priority, op.Type, op.Name)
	}
	for _, goal := range goals {
		input.WriteString(plain(goal) + " .\n")
	}
	swipl := exec.CommandContext(t.Context(), judge.Need(t, "swipl"), "-q", "-f", "none", "-g", "main", "-t", "halt", "testdata/judge.pl")
	swipl.Env = append(swipl.Environ(), "LC_ALL=C.UTF-8")
	swipl.Stdin = strings.NewReader(input.String())
	output, err := swipl.Output()
	answers := strings.Split(string(output), "\n<end>\n")
	if err != nil || len(answers) != len(ops)+len(goals)+1 {
		t.Fatalf("swipl gave %d answers to %d goals: %v", len(answers)-1-len(ops), len(goals), err)
	}
	return answers[len(ops) : len(answers)-1]
}

// compare puts random terms to a predicate of testdata/judge.pl and to our own function. It lists the shortest differences.
func compare(t *testing.T, predicate string, count int, random func() term.Term, ours func(t term.Term, theirs string) string) {
	t.Helper()
	goals := make([]term.Term, count**sweep)
	for i := range goals {
		goals[i] = term.NewFn(predicate, random())
	}
	var differences []string
	for i, want := range askSWI(t, userOps, goals) {
		if got := ours(arguments(goals[i])[0], want); got != want {
			differences = append(differences, fmt.Sprintf("%s\nours:\n%s\nSWI-Prolog's:\n%s", plain(goals[i]), got, want))
		}
	}
	if len(differences) > 0 {
		slices.SortFunc(differences, func(a, b string) int { return len(a) - len(b) })
		shortest := slices.Compact(differences)
		t.Errorf("%d of %d differ:\n%s", len(differences), len(goals), strings.Join(shortest[:min(12, len(shortest))], "\n\n"))
	}
}

func TestOperatorsAreSWIs(t *testing.T) {
	var got strings.Builder
	for op := range userSyntax().Ops() {
		fmt.Fprint(&got, op)
	}
	if want := askSWI(t, userOps, []term.Term{term.NewFn("operators")})[0]; got.String() != want {
		t.Errorf("the operators are\n%s\nwant\n%s", &got, want)
	}
}

func saysSWIRefuses(d trace.Diagnostic) bool { return strings.HasPrefix(d.Advice, "SWI-Prolog needs") }

func TestReadsAsSWI(t *testing.T) {
	g, s := newGenerator(1), userSyntax()
	read := func(text term.Term, theirs string) string {
		var report syntax.Report
		sentence, ok := NewReader(text.(*term.String).Value(), s, syntax.Limits{}, &report).Next()
		switch {
		case theirs == "lacking" && report.Len() > 0: // refused, or read with a warning
			return theirs
		case !ok || report.Failed() || slices.ContainsFunc(report.Diagnostics(), saysSWIRefuses):
			return "error"
		}
		return plain(sentence.Term)
	}
	t.Run("tokens", func(t *testing.T) {
		compare(t, "reads", 6000, func() term.Term { return term.NewString(g.tokens(2) + " .") }, read)
	})
	t.Run("characters", func(t *testing.T) {
		// Right after layout that an escape skips, SWI-Prolog misreads a doubled quote or an escape. We follow the standard.
		misread := regexp.MustCompile(`\\[c\n]\s*(''|""|\\)`)
		compare(t, "reads", 3000, func() term.Term {
			return term.NewString(misread.ReplaceAllString(g.characters(), "$1") + " .")
		}, read)
	})
	t.Run("terms without their brackets", func(t *testing.T) {
		unbracketed := strings.NewReplacer("(", " ", ")", " ")
		compare(t, "reads", 2000, func() term.Term {
			text := Write(g.term(3, 2), Options{Syntax: s, Quoted: true, Spaced: true}).Spell(trace.Plain)
			return term.NewString(" " + unbracketed.Replace(text) + " .")
		}, read)
	})
}

func TestWritesAsSWI(t *testing.T) {
	g, s := newGenerator(2), userSyntax()
	ways := []Options{
		{NumberVars: true},
		{NumberVars: true, Quoted: true},
		{NumberVars: true, Quoted: true, UnicodeEscapes: true},
		{Quoted: true, IgnoreOps: true, PlainBraces: true},
		{Quoted: true, UnicodeEscapes: true, SpaceArguments: true, Priority: 699},
	}
	random := func() term.Term {
		numbered := func(*term.Var) term.Term { return term.NewFn("$VAR", g.constant()) }
		return term.Map(unlimited(), term.Subst{}, g.term(3, 1), numbered)
	}
	compare(t, "writes", 3000, random, func(x term.Term, _ string) string {
		var lines []string
		for _, o := range ways {
			o.Syntax = s
			lines = append(lines, Write(x, o).Spell(trace.Plain))
		}
		return strings.Join(lines, "\n")
	})
}

func TestPortraysAsSWI(t *testing.T) {
	g, s := newGenerator(3), userSyntax()
	compare(t, "portray_clause", 600, g.clause, func(clause term.Term, _ string) string {
		return Portray(clause, Options{Syntax: s}).Spell(trace.Plain)
	})
}

func TestTranslatesAsSWI(t *testing.T) {
	g := newGenerator(4)
	compare(t, "translates", 1500, g.grammarRule, func(rule term.Term, _ string) string {
		clause, err := TranslateRule(unlimited(), mustRead(plain(rule)))
		if refusal, ok := errors.AsType[*GrammarError](err); ok {
			return plain(refusal.Formal)
		}
		return plain(clause.Term)
	})
}

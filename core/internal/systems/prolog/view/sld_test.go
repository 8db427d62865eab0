package view_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

var updateTrees = flag.Bool("update-trees", false, "rewrite testdata/trees.txt")

// A search is a traced run of the view sld.
type search struct {
	*trace.Trace
	outcome trace.Outcome
}

func searchFor(tb testing.TB, program, query string, inputs map[string]string) search {
	tb.Helper()
	limits := core.DefaultLimits()
	limits.Steps = 2000
	p := core.Load(core.Request{Program: program, Query: query, System: "prolog", View: "sld", Inputs: inputs, Limits: limits})
	if p.Failed() {
		tb.Fatalf("%s\n?- %s\n%v", program, query, p.Diagnostics)
	}
	run := p.Start()
	defer run.Close()
	steps := &trace.Trace{}
	for e := range run.Events(tb.Context()) {
		steps.Add(e)
	}
	return search{steps, run.Outcome()}
}

func (s search) tree() *trace.Tree { return s.Picture.(*trace.Tree) }

func (s search) answers() (all []string) {
	for _, step := range s.Answers {
		all = append(all, s.Events[step].Answer.Spell(trace.Plain))
	}
	return all
}

func onPaper(separator string, texts ...trace.Text) string {
	var parts []string
	for _, text := range texts {
		if text != nil {
			parts = append(parts, text.Clip(300).Spell(trace.Paper))
		}
	}
	return strings.Join(parts, separator)
}

// writeTree writes a node on a line, with its step, and then its subsidiary tree and its children further in.
func writeTree(out *strings.Builder, n *trace.Node, indent string) {
	look := n.Look()
	goal := onPaper(", ", look.Goal...)
	switch {
	case n.Role == trace.Pruned:
		goal = "~" + goal + "~"
	case n.End == trace.Succeeded:
		goal = "□"
	case n.End == trace.Failed && n.Role != trace.Raised:
		goal = "fail"
	case look.More != 0:
		goal += fmt.Sprintf(", %d more", look.More)
	}
	if label := onPaper(" ", look.Rule, look.Unifier); label != "" {
		goal = "(" + label + ") " + goal
	}
	if n.Cause != nil {
		goal += fmt.Sprintf(" ← %d", n.Cause.Step)
	}
	if notes := onPaper(" ", look.Entry, look.Warning, look.Remark); notes != "" {
		goal += "  % " + notes
	}
	fmt.Fprintf(out, "%s%d %s\n", indent, n.Step, goal)
	if n.Inner != nil && n.Inner.Folded {
		writeTree(out, n.Inner, indent+"  : ")
	} else if n.Inner != nil {
		writeTree(out, n.Inner, indent+"  | ")
	}
	for _, child := range n.Children {
		writeTree(out, child, indent+"  ")
	}
}

func writeSteps(out *strings.Builder, s search) {
	for step, e := range s.Events {
		fmt.Fprintf(out, "%d. %s: %s\n", step, e.Rule, onPaper("", e.Says()))
		if e.Detail == nil {
			continue
		}
		for _, line := range e.Detail().Proof {
			fmt.Fprintf(out, "     %s%s\n", strings.Repeat("  ", line.Depth), onPaper("  ", line.Goal, line.Reason))
		}
	}
}

const (
	maximum = "max(X, Y, X) :- X >= Y, !.\nmax(_, Y, Y)."
	colours = "c(red).\nc(green).\nwarm(red)."
)

func TestTreesAreAsRecorded(t *testing.T) {
	var out strings.Builder
	for _, c := range []struct{ program, query string }{
		{"f(0, 1).\nf(N, F) :- N > 0, M is N - 1, f(M, G), F is N * G.", "f(1, F)"},
		{maximum, "max(3, 1, M)"},
		{maximum, "max(1, 3, M)"},
		{colours, `c(X), \+ warm(X)`},
		{colours, `\+ warm(X), c(X)`},
		{colours, "(c(X) -> Y = yes ; Y = no), (warm(blue) -> true ; Z = cold)"},
		{colours, "(c(X) *-> true ; X = none), (X = red ; true), !"},
		{colours, "findall(X, c(X), L), once(warm(blue))"},
		{colours, "member(X, [blue, red, green]), warm(X), !"},
		{colours, "maplist(warm, [X]), member(X, [blue])"},
		{colours, "between(1, 3, X), call(c, Y), !"},
		{"p(X) :- X is foo + 1.\np(2).", "catch(p(X), error(E, _), X = bad), p(Y)"},
		{"s --> [a], s.\ns --> [].", "phrase(s, [a])"},
		{":- table t/1.\nt(X) :- t(X).\nt(1).", "t(X)"},
		{":- dynamic d/1.\nd(1).", "forall(retract(d(X)), assert(d(f(X)))), d(Y), setof(Z, d(Z), _), dif(Y, W)"},
		{":- op(700, xfx, likes).\nann likes bob.", "X likes Y, halt"},
	} {
		s := searchFor(t, c.program, c.query, nil)
		fmt.Fprintf(&out, "%s\n?- %s.\n\n", c.program, c.query)
		writeTree(&out, s.tree().Root, "")
		out.WriteString("\n")
		writeSteps(&out, s)
		out.WriteString("\n")
	}
	const file = "testdata/trees.txt"
	if *updateTrees {
		if err := os.WriteFile(file, []byte(out.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	got, want := strings.Split(out.String(), "\n"), strings.Split(string(data), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s:%d:\n got %s\nwant %s", file, i+1, got[i], want[i])
		}
	}
}

// controlGoal makes a goal over X and Y that calls only the predicates below p<level>.
func controlGoal(random *rand.Rand, level, depth int) string {
	v := []string{"X", "Y"}[random.IntN(2)]
	if depth == 0 || random.IntN(3) == 0 {
		lower := fmt.Sprintf("p%d", random.IntN(level))
		leaves := []string{
			lower + "(@)", lower + "(@)", lower + "(@)", "!", "@ = 2", "member(@, [1, 2])", "between(1, 2, @)",
			"maplist(" + lower + ", [@])", "write(@)", "@ > 1", "append(_, [@], [1, 2])", "exclude(" + lower + ", [1, 3], [@|_])",
		}
		return strings.ReplaceAll(leaves[random.IntN(len(leaves))], "@", v)
	}
	forms := []string{
		"(#, #)", "(#, #)", "(#, #)", "(# ; #)", "(# -> # ; #)", "(# -> #)", "(# *-> # ; #)", `(\+ #)`, "once(#)", "ignore(#)",
		"call(#)", "findall(" + v + ", #, [_|_])", "forall(#, #)", "catch(#, _, #)", "catch(#, _, #)", "bagof(" + v + ", #, _)",
	}
	goal := forms[random.IntN(len(forms))]
	for strings.Contains(goal, "#") {
		goal = strings.Replace(goal, "#", controlGoal(random, level, depth-1), 1)
	}
	return goal
}

func controlProgram(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 15))
	program := "p0(1).\np0(2).\n"
	if seed%4 == 0 {
		program = ":- table p0/1.\np0(X) :- p0(X).\n" + program
	}
	for level := 1; level <= 2; level++ {
		for range 2 {
			program += fmt.Sprintf("p%d(X) :- %s.\n", level, controlGoal(random, level, 2))
		}
	}
	return program
}

// The successes of the main tree are the answers, every branch has an end, and every step can be told.
func TestRandomTreesAreWellFormed(t *testing.T) {
	for seed := range uint64(300) {
		program := controlProgram(seed)
		s := searchFor(t, program, "p2(A)", map[string]string{"library": []string{"", "on"}[seed%5/4]})
		// An exception leaves the goals whose subsidiary trees it passes with no child.
		throws := slices.ContainsFunc(s.tree().Nodes, func(n *trace.Node) bool { return n.Role == trace.Raised })
		var successes []int
		for _, n := range s.tree().Nodes {
			look := n.Look()
			if n.End == trace.Succeeded && n.Within == nil {
				successes = append(successes, n.Step)
			}
			dangles := n.End == trace.Open && n.Role != trace.Pruned && len(n.Children) == 0 && (n.Inner == nil || !throws)
			if dangles && s.outcome.Status == trace.Complete || look.More != 0 && len(look.Goal) < 8 || n.End != trace.Open && len(n.Children) > 0 {
				var out strings.Builder
				writeTree(&out, s.tree().Root, "")
				t.Fatalf("%s\nthe node %q of step %d is wrong in\n%s", program, onPaper(", ", look.Goal...), n.Step, &out)
			}
		}
		if !slices.Equal(successes, s.Answers) {
			t.Fatalf("%s\nsuccesses at %v, answers at %v", program, successes, s.Answers)
		}
		writeSteps(&strings.Builder{}, s)
		for _, e := range s.Events {
			if _, err := os.Stat("../../../../../content/rules/" + e.Rule + ".md"); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// answersByHand makes every allowed move in turn, and returns the answers that they lead to.
func answersByHand(t *testing.T, program, query, choices string) (answers []string) {
	t.Helper()
	s := searchFor(t, program, query, map[string]string{"hand": "on", "choices": choices})
	writeTree(&strings.Builder{}, s.tree().Root, "")
	answers = s.answers()
	for _, move := range s.Events[s.Last()].Moves() {
		if onPaper("", move.Label) != "" && move.Refusal == nil && !move.Undo {
			answers = append(answers, answersByHand(t, program, query, move.Inputs["choices"])...)
		}
	}
	return answers
}

func TestTheAnswersByHandAreJustPrologs(t *testing.T) {
	for seed := range uint64(60) {
		program := controlProgram(seed)
		if got, want := answersByHand(t, program, "p2(A)", ""), searchFor(t, program, "p2(A)", nil).answers(); !slices.Equal(got, want) {
			t.Fatalf("%s\nby hand %q, by Prolog %q", program, got, want)
		}
	}
}

func TestAClauseThatCannotBeChosenSaysWhy(t *testing.T) {
	for _, c := range []struct{ program, query, why string }{
		{maximum, "max(3, 1, M)", "prunes"},
		{maximum, "max(3, 1, 3)", "does not unify"},
		{"p :- p.\np.", "p", "in its first 20,000 steps"},
		{"p :- throw(x).\np.", "p", "An error ends"},
	} {
		s := searchFor(t, c.program, c.query, map[string]string{"hand": "on", "choices": "1"})
		moves := s.Events[0].Moves()
		if s.Last() != 0 || len(moves) != 2 || moves[0].Refusal != nil || !strings.Contains(onPaper("", moves[1].Refusal), c.why) {
			t.Errorf("%s: %d steps and %d moves, the last with %q", c.query, s.Last(), len(moves), onPaper("", moves[len(moves)-1].Refusal))
		}
	}
}

func TestALongCallOfTheLibraryStaysSmallButMakesStepsForALimitToCount(t *testing.T) {
	s := searchFor(t, "p.", "numlist(1, 400, L), reverse(L, _), last(L, X)", nil)
	if s.Last() > 8 || len(s.tree().Nodes) > 500 || len(s.Answers) != 1 {
		t.Errorf("%d steps, %d nodes and %d answers", s.Last(), len(s.tree().Nodes), len(s.Answers))
	}
	s = searchFor(t, "p.", "length(L, 2500), last(L, x)", nil)
	if said := onPaper("", s.Events[3].Says()); !strings.Contains(said, "after 2,000 steps") {
		t.Errorf("step 3 says %q", said)
	}
}

func TestAnEdgeOpensIntoItsUnification(t *testing.T) {
	for step, want := range map[string]string{"1": "clause 1", "2": "equation", "4": "clause 3"} {
		s := searchFor(t, colours, "c(X), X = red, !, warm(X)", map[string]string{trace.EdgeInput: step})
		if _, isTree := s.Picture.(*trace.Tree); isTree || s.Last() < 0 || !strings.Contains(onPaper("", s.Events[0].Says()), want) {
			t.Errorf("step %s does not open into %s: %v", step, want, s.outcome)
		}
	}
}

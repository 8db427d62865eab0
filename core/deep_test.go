package core_test

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"

	"fixlab/core"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
	"fixlab/viz"
)

var everyOperator = flag.Bool("every-operator", false, "try each operator in TestNoOperatorOverflowsTheStack, which takes minutes")

// nest repeats an operator for the full length of a text. An operator that does not
// chain in that direction gets brackets, and then meets the limit on nesting.
func nest(operand, op string, left bool, room int) string {
	info := syntax.Infix[op]
	link := " " + op + " "
	if !strings.ContainsAny(op, "abcdefghijklmnopqrstuvwxyz.") {
		link = op
	}
	if left && info.Left == info.Priority || !left && info.Right == info.Priority {
		return operand + strings.Repeat(link+operand, room/len(link+operand)-1)
	}
	n := room/len("()"+link+operand) - 1
	if left {
		return strings.Repeat("(", n) + operand + strings.Repeat(link+operand+")", n)
	}
	return strings.Repeat("("+operand+link, n) + operand + strings.Repeat(")", n)
}

// deepRequests returns an operator's chain as a goal, and as data with numbers and with a variable.
func deepRequests(system, op string, left bool) []core.Request {
	room := core.DefaultLimits().ProgramBytes - 100
	fact, neck := ".", ":-"
	if system == "linear" {
		fact, neck = " o- top.", "o-"
	}
	requests := []core.Request{
		{Program: "a" + fact + " q " + neck + " " + nest("a", op, left, room) + ".", Query: "q"},
		{Program: "p(_)" + fact, Query: "p((" + nest("1", op, left, room) + "))"},
		{Program: "p(X, (" + nest("X", op, left, room) + "))" + fact, Query: "p(1, Y)"},
	}
	for i := range requests {
		requests[i].System, requests[i].Limits = system, core.DefaultLimits()
		requests[i].Limits.Steps = 20
	}
	return requests
}

// survives runs a program and draws its last step. A stack overflow ends the whole test binary.
func survives(t *testing.T, program *core.Program, limits core.Limits) {
	if program.Failed() {
		return
	}
	run, steps := program.Start(), &trace.Trace{}
	defer run.Close()
	limits.Time = time.Second
	run.Continue(limits)
	for e := range run.Events(t.Context()) {
		steps.Add(e)
	}
	// Prolog loads any chain that stands as a goal. Only the call finds that +/2 is no predicate, or that a>>a is no lambda.
	o := run.Outcome()
	raised := o.Status == trace.Faulty && run.Findings().Exception != ""
	if o.Status != trace.Complete && !raised && (o.Status != trace.Limited || o.Limit == "") {
		t.Errorf("%s: %+v", program.System, o)
	}
	if steps.Picture != nil {
		s := viz.Scene{Trace: steps, Step: steps.Last()}
		if err := templ.Join(s.Picture(), s.Detail(), s.Answers(), s.List("", 0)).Render(t.Context(), io.Discard); err != nil {
			t.Errorf("%s: %v", program.System, err)
		}
	}
}

func TestNoOperatorOverflowsTheStack(t *testing.T) {
	if !*everyOperator {
		t.Skip("pass -every-operator, as .ci/run does")
	}
	for _, op := range slices.Sorted(maps.Keys(syntax.Infix)) {
		for _, left := range []bool{true, false} {
			t.Run(fmt.Sprint(op, " left=", left), func(t *testing.T) {
				t.Parallel()
				for _, system := range core.Systems() {
					for _, r := range deepRequests(system, op, left) {
						program := core.Load(r)
						if program.Failed() && strings.Contains(program.Diagnostics[0].Message, "limit on nesting") {
							return // the parser refuses these brackets before it knows the system
						}
						survives(t, program, r.Limits)
					}
				}
			})
		}
	}
}

func TestTheLongestSumIsEvaluated(t *testing.T) {
	const terms = 1<<19 - 10
	r := evaluate(t, "", "X is 1"+strings.Repeat("+1", terms-1), "", nil)
	if want := fmt.Sprint("X = ", terms); r.Status != trace.Complete || !slices.Equal(r.Answers, []string{want}) {
		t.Errorf("%v, %.40q", r.Outcome, r.Answers)
	}
}

func TestAChainThatMustRecurseStopsAtANamedLimit(t *testing.T) {
	r := evaluate(t, "a.", strings.Repeat("a=>", 110_000)+"a", "", nil)
	if r.Status != trace.Limited || r.Limit != "nesting" {
		t.Errorf("%v, %.40q", r.Outcome, r.Answers)
	}
}

func TestBracketsAreBoundedWhenTheirLimitIsLifted(t *testing.T) {
	const depth = 200_000
	r := evaluate(t, strings.Repeat("f(", depth)+"a"+strings.Repeat(")", depth)+".", "", "", func(l *core.Limits) { l.Nesting = 0 })
	if r.Status != trace.Limited || r.Limit != "nesting" {
		t.Error(r.Outcome)
	}
}

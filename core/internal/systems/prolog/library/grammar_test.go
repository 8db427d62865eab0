package library

import (
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/term"
)

func TestTheGoalForOpenTerminalsIsDefined(t *testing.T) {
	v := &term.Var{}
	goal, err := edinburgh.TranslateBody(budget.New(0, 0, nil), term.NewFn(term.Cons, v, v), v, v, nil)
	if err != nil {
		t.Fatal(err)
	}
	call := goal.(*term.Fn)
	if p := Lookup(call.Name, len(call.Args)); p == nil || !p.Exported {
		t.Errorf("a program cannot call %s/%d", call.Name, len(call.Args))
	}
}

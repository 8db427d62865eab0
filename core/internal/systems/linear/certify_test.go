package linear_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/internal/systems/linear/view"
)

func TestNoViewAnswersWithoutTheChecker(t *testing.T) {
	linear.RefuseAllProofs(t)
	views := view.System.Views
	ending := func(name string, job *engine.Job) (how string) {
		defer func() { how += fmt.Sprint(recover()) }()
		for e := range views[slices.IndexFunc(views, func(v engine.View) bool { return v.Name == name })].Run(job) {
			if e.Answer != nil {
				return "an answer, and then "
			}
		}
		return ""
	}
	for _, c := range []struct {
		view   string
		inputs map[string]string
	}{
		{"fixpoint", nil}, {"net", nil}, {"compare", nil}, {"proof", nil},
		{"proof", map[string]string{"read": "on"}}, {"proof", map[string]string{"hand": "on", "choices": "0.0"}},
	} {
		for _, query := range []string{"a", "top"} {
			for _, traced := range []bool{false, true} {
				job := &engine.Job{Program: lineartest.Check(t, "a o- top.", query), Meter: budget.New(0, 0, nil), Depth: 3, Inputs: c.inputs, Traced: traced}
				if got := ending(c.view, job); !strings.HasPrefix(got, "linear: the checker refuses") {
					t.Errorf("%s in %s %v, traced %v, ends with %s", query, c.view, c.inputs, traced, got)
				}
			}
		}
	}
}

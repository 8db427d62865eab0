package pane

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

func TestAListIsPagedAndFiltered(t *testing.T) {
	row, column := &trace.Row{}, &trace.Column{}
	var entries []any
	for i := range 120 {
		entries = append(entries, &trace.Entry{Row: row, Column: column, Fact: trace.Say("p(a, @)", i)})
	}
	s := picturetest.Scene(trace.NewTable(nil, column), entries...)
	for _, c := range []struct {
		step, from         int
		filter, has, lacks string
	}{
		{0, 0, "", "None yet", "p("},
		{120, 0, "", "1–50 of 120", "Previous"},
		{120, 100, "", "101–120 of 120", "Next"},
		{60, 1000, "", "60–60 of 60", "p(a, 60)"},
		{120, 0, "a,11", "11 shown, of 120", "p(a, 12)"},
		{120, 0, "q", "Nothing matches", "p("},
	} {
		s.Step = c.step
		var page strings.Builder
		if err := List(s, c.filter, c.from).Render(t.Context(), &page); err != nil {
			t.Fatal(err)
		}
		picturetest.Has(t, page.String(), c.has)
		picturetest.Lacks(t, page.String(), c.lacks)
	}
}

package web

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"strconv"
	"strings"

	"fixlab/content"
	"fixlab/core"
)

// A state is all that a page shows. static/src/state.ts is its twin, and writes it into links.
type state struct {
	Program string `json:"program"`
	Query   string `json:"query"`
	System  string `json:"system"`
	// Example names the example that the program began as, for its notes.
	Example string `json:"example"`
	// Inputs holds the view's settings and the choices made by hand.
	Inputs map[string]string `json:"inputs,omitempty"`
	position
}

// A position is the part of a state that the server settles, and reports in every frame.
type position struct {
	View  string `json:"view"`
	Depth int    `json:"depth"`
	// Steps is the limit on steps, if it is not the server's own.
	Steps int `json:"steps"`
	// Step is lastStep to stay at the end of the run as it grows.
	Step int `json:"step"`
	drawer
}

// A drawer is what is open below the picture.
type drawer struct {
	// Pane is "", "detail", "rule", "list", "answers" or "why".
	Pane   string `json:"pane"`
	Focus  int    `json:"focus"`
	Filter string `json:"filter"`
	Page   int    `json:"page"`
}

const lastStep = -1

func stateOf(b *content.Stepper) state {
	s := state{Program: b.Program, Query: b.Query, System: b.System, Inputs: b.Inputs}
	s.View, s.Depth, s.Steps, s.Step = b.View, b.Depth, b.Steps, lastStep
	if b.Step != nil {
		s.Step = *b.Step
	}
	return s
}

// stateFrom reads a link that was written by hand. With a fault it still returns all that it could read.
func (s *server) stateFrom(rawQuery string) (st state, fault string) {
	// A teacher writes `;` as it is, which url.ParseQuery would refuse.
	values, err := url.ParseQuery(strings.ReplaceAll(rawQuery, ";", "%3B"))
	if err != nil {
		fault = "This link is damaged: part of it could not be read. A `%` in a link must be written `%25`."
	}
	st.Step = lastStep
	if name := values.Get("example"); name != "" || !values.Has("program") && !values.Has("query") && err == nil {
		if example := s.library.Examples.Find(cmp.Or(name, s.library.Examples[0].Name)); example != nil {
			st = stateOf(example.Stepper())
			st.Example = example.Name
		} else {
			fault = fmt.Sprintf("There is no example called `%s`. Choose one under Examples.", name)
		}
	}
	for name, field := range map[string]*string{"program": &st.Program, "query": &st.Query, "system": &st.System, "view": &st.View} {
		if values.Has(name) {
			*field = core.Decode([]byte(values.Get(name)))
		}
	}
	inputs := map[string]string{} // an example's own must not change
	maps.Copy(inputs, st.Inputs)
	for key := range values {
		if name, ok := strings.CutPrefix(key, "input."); ok {
			inputs[name] = values.Get(key)
		}
	}
	st.Inputs = inputs
	for _, number := range []struct {
		name  string
		field *int
	}{{"step", &st.Step}, {"steps", &st.Steps}, {"depth", &st.Depth}} {
		if text := values.Get(number.name); text != "" {
			n, err := strconv.ParseUint(text, 10, 31)
			if err != nil {
				fault = fmt.Sprintf("This link is damaged: its `%s` is not a whole number.", number.name)
				continue
			}
			*number.field = int(n)
		}
	}
	return st, fault
}

// link returns the address that opens a state in the explorer.
func (s *server) link(st state) string {
	values := url.Values{"program": {st.Program}}
	for name, text := range map[string]string{"query": st.Query, "system": st.System, "view": st.View} {
		if text != "" {
			values.Set(name, text)
		}
	}
	for name, n := range map[string]int{"depth": st.Depth, "steps": st.Steps} {
		if n > 0 {
			values.Set(name, strconv.Itoa(n))
		}
	}
	for name, value := range st.Inputs {
		values.Set("input."+name, value)
	}
	if st.Step != lastStep {
		values.Set("step", strconv.Itoa(st.Step))
	}
	return s.path("/play?" + values.Encode())
}

// sharesALine reports whether any of an example is left in a state, so that its notes still apply.
func sharesALine(example *content.Stepper, st state) bool {
	for line := range strings.Lines(example.Program) {
		line = strings.TrimSpace(line)
		if line != "" && strings.Contains(st.Program, line) {
			return true
		}
	}
	return st.Program == example.Program && st.Query == example.Query
}

package pages

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fixlab/content"
	"fixlab/core"
	"fixlab/internal/stepper"
	"fixlab/web/internal/session"
)

// path returns the address of one of the site's routes.
func (site *Site) path(route string) string { return site.base + route }

func (site *Site) asset(file string) string {
	return site.path("/static/" + site.Assets.Version() + "/" + file)
}

// rootLink matches the start of a link from the site's root. It cannot match in text, where a quote is written &quot;.
var rootLink = regexp.MustCompile(` (href|src)="/([^/])`)

// rebased returns the HTML of some markdown with its links under the base path.
func (site *Site) rebased(html string) string {
	if site.base == "" {
		return html
	}
	return rootLink.ReplaceAllString(html, ` $1="`+site.path("/")+`$2`)
}

// parseLink reads a link that was written by hand. With a fault it still returns all that it could read.
func (site *Site) parseLink(rawQuery string) (st session.State, fault string) {
	// A teacher writes `;` as it is, which url.ParseQuery would refuse.
	values, err := url.ParseQuery(strings.ReplaceAll(rawQuery, ";", "%3B"))
	if err != nil {
		fault = "This link is damaged: part of it could not be read. A `%` in a link must be written `%25`."
	}
	st.Step = stepper.End
	name := values.Get("example")
	empty := !values.Has("program") && !values.Has("query") && err == nil // such a link opens the first example
	if name != "" || empty {
		if example := site.library.Examples.Find(cmp.Or(name, site.library.Examples[0].Name)); example != nil {
			st = session.StateOf(example.Stepper())
			st.Example = example.Name
		} else {
			fault = fmt.Sprintf("There is no example called `%s`. Choose one under Examples.", name)
		}
	}
	// A step belongs to the picture that the link's author saw.
	st.Released = st.Released && !values.Has("program") && !values.Has("query") || values.Get("step") != ""
	fault = cmp.Or(readSide(&st, values, ""), fault)
	if slices.ContainsFunc(slices.Collect(maps.Keys(values)), isBeside) {
		if st.Beside == nil {
			st.Beside = &session.State{Position: session.Position{Step: stepper.End}}
		}
		fault = cmp.Or(readSide(st.Beside, values, besidePrefix), fault)
	}
	if values.Has("together") {
		st.Together = values.Get("together") != ""
	}
	return st, fault
}

func isBeside(name string) bool { return strings.HasPrefix(name, besidePrefix) }

// readSide reads the fields of one side, whose names have a prefix.
func readSide(st *session.State, values url.Values, prefix string) (fault string) {
	for name, field := range map[string]*string{"program": &st.Program, "query": &st.Query, "system": &st.System, "view": &st.View, "folds": &st.Folds} {
		if values.Has(prefix + name) {
			*field = core.Decode([]byte(values.Get(prefix + name)))
		}
	}
	inputs := map[string]string{} // a copy, since an example's own must not change
	maps.Copy(inputs, st.Inputs)
	for key := range values {
		if name, ok := strings.CutPrefix(key, prefix+"input."); ok {
			inputs[name] = values.Get(key)
		}
	}
	st.Inputs = inputs
	for _, number := range []struct {
		name  string
		field *int
	}{{"step", &st.Step}, {"steps", &st.Steps}, {"depth", &st.Depth}} {
		text := values.Get(prefix + number.name)
		if n, err := strconv.ParseUint(text, 10, 31); err == nil {
			*number.field = int(n)
		} else if text != "" {
			fault = fmt.Sprintf("This link is damaged: its `%s` is not a whole number.", prefix+number.name)
		}
	}
	return fault
}

// link returns the address that opens a state in the explorer.
func (site *Site) link(st session.State) string {
	values := url.Values{"program": {st.Program}}
	writeSide(st, values, "")
	if st.Beside != nil {
		values.Set(besidePrefix+"view", st.Beside.View) // even if it is empty, since it opens the side
		writeSide(*st.Beside, values, besidePrefix)
	}
	if st.Together {
		values.Set("together", "on")
	}
	return site.path("/play?" + values.Encode())
}

func writeSide(st session.State, values url.Values, prefix string) {
	for name, text := range map[string]string{"program": st.Program, "query": st.Query, "system": st.System, "view": st.View, "folds": st.Folds} {
		if text != "" {
			values.Set(prefix+name, text)
		}
	}
	for name, n := range map[string]int{"depth": st.Depth, "steps": st.Steps} {
		if n > 0 {
			values.Set(prefix+name, strconv.Itoa(n))
		}
	}
	for name, value := range st.Inputs {
		values.Set(prefix+"input."+name, value)
	}
	if st.Step != stepper.End {
		values.Set(prefix+"step", strconv.Itoa(st.Step))
	}
}

// sharesALine reports whether any of an example is left in a state, so that its notes still apply.
func sharesALine(example *content.Stepper, st session.State) bool {
	for line := range strings.Lines(example.Program) {
		line = strings.TrimSpace(line)
		if line != "" && strings.Contains(st.Program, line) {
			return true
		}
	}
	return st.Program == example.Program && st.Query == example.Query
}

package notation

import (
	"strconv"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// names gives the variables of one answer or fact distinct names, in the order in which they are printed.
type names struct {
	anonymous bool // variables become _A, _B, … and do not keep their own names
	byID      map[int32]string
	taken     map[string]bool
	tried     map[string]int // for each stem, the last suffix tried
}

func (ns *names) give(v *term.Var, name string) {
	if ns.byID == nil {
		ns.byID = map[int32]string{}
	}
	ns.byID[v.ID] = name
	ns.reserve(name)
}

func (ns *names) reserve(name string) {
	if ns.taken == nil {
		ns.taken, ns.tried = map[string]bool{}, map[string]int{}
	}
	ns.taken[name] = true
}

// isWritten reports whether a name that an answer gave is one of its query's, and not made up.
func (ns *names) isWritten(name string) bool {
	return ns != nil && ns.anonymous && !strings.HasPrefix(name, "_")
}

// of returns v's name, and gives it one if it has none yet.
func (ns *names) of(v *term.Var) string {
	if ns.byID[v.ID] == "" {
		stem := v.Name
		if ns.anonymous || strings.HasPrefix(stem, "_") {
			stem = "_"
		}
		ns.give(v, ns.unused(stem))
	}
	return ns.byID[v.ID]
}

// unused returns the first free name among X, X1, X2, … or, for the stem _, among _A … _Z, _A1, …
func (ns *names) unused(stem string) string {
	ns.reserve("_") // which would read back as a new variable each time
	for i := ns.tried[stem]; ; i++ {
		name := stem
		if stem == "_" {
			name = syntax.Anonymous(i)
		} else if i > 0 {
			name += strconv.Itoa(i)
		}
		if !ns.taken[name] {
			ns.tried[stem] = i
			ns.taken[name] = true
			return name
		}
	}
}

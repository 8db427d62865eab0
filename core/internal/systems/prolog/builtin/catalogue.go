package builtin

import (
	"cmp"
	_ "embed"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/library"
)

// An Indicator names a predicate.
type Indicator struct {
	Name  string
	Arity int
}

// A Class says what a name stands for in a program that does not define it.
type Class int

// The classes.
const (
	Unknown Class = iota // nothing: to call it is an error
	System               // a built-in that a program may not redefine
	Library              // a built-in or a library predicate; a program's own definition wins
	Refused              // a predicate of SWI-Prolog that stops the run with a [Refusal]
)

// Classify returns the class of a name.
func Classify(name string, arity int) Class { return theCatalogue().classify(Indicator{name, arity}) }

// Protected reports whether SWI-Prolog rejects a program's clauses for this name.
// That holds of the class [System], and of some that are [Refused], such as read/1.
func Protected(name string, arity int) bool { return theCatalogue().protected(Indicator{name, arity}) }

// ImportedFrom returns the library that a program must import to call this name, or "". To [Classify] such a name is [Unknown].
// If the predicate is not defined, the call is refused.
func ImportedFrom(name string, arity int) (from string, defined bool) {
	if p := library.Lookup(name, arity); p != nil && p.Importable {
		return p.Module, true
	}
	return theCatalogue().ifImported[Indicator{name, arity}].Library, false
}

// MayExist reports whether some program can call this name without defining it.
func MayExist(name string, arity int) bool {
	from, _ := ImportedFrom(name, arity)
	return from != "" || Classify(name, arity) != Unknown
}

// Names returns the predicates of the classes [System] and [Library], in order.
func Names() []Indicator {
	c := theCatalogue()
	names := slices.AppendSeq(slices.Collect(maps.Keys(c.funcs)), maps.Keys(c.control))
	for p := range library.All() {
		if p.Exported {
			names = append(names, Indicator{p.Name, p.Arity})
		}
	}
	slices.SortFunc(names, func(a, b Indicator) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), a.Arity-b.Arity)
	})
	return names
}

// names lists predicates under headings. Its opening explains them.
//
//go:embed names.txt
var names string

// A catalogue indexes the tables and names.txt. It never changes once it is built.
type catalogue struct {
	funcs    map[Indicator]Func
	helpers  map[Indicator]Func
	control  map[Indicator]struct{}
	iso      map[Indicator]struct{}
	modules  map[Indicator]string // of the predicates in Go that SWI-Prolog has in a library
	refusals map[Indicator]Refusal
	// ifImported has the common names, such as sum/3, that belong to a missing library only where it is imported.
	ifImported map[Indicator]Refusal
}

var theCatalogue = sync.OnceValue(newCatalogue)

func newCatalogue() *catalogue {
	c := &catalogue{
		funcs:      byIndicator(tables),
		helpers:    byIndicator(helperTables),
		control:    map[Indicator]struct{}{},
		iso:        map[Indicator]struct{}{},
		modules:    map[Indicator]string{},
		refusals:   map[Indicator]Refusal{},
		ifImported: map[Indicator]Refusal{},
	}
	var heading []string
	for line := range strings.Lines(names) {
		switch line[0] {
		case '%':
		case '[':
			heading = strings.Fields(strings.Trim(line, "[]\n"))
		default:
			for word := range strings.FieldsSeq(line) {
				c.enter(heading, word)
			}
		}
	}
	return c
}

func byIndicator(tables [][]entry) map[Indicator]Func {
	funcs := map[Indicator]Func{}
	for _, row := range slices.Concat(tables...) {
		id := Indicator{row.name, row.arity}
		if funcs[id] != nil {
			panic("two tables define " + row.name)
		}
		funcs[id] = row.run
	}
	return funcs
}

// enter files a word of names.txt, such as open/3,4, under its heading.
func (c *catalogue) enter(heading []string, word string) {
	slash := strings.LastIndexByte(word, '/')
	for digits := range strings.SplitSeq(word[slash+1:], ",") {
		arity, err := strconv.Atoi(digits)
		if err != nil {
			panic(err)
		}
		id := Indicator{word[:slash], arity}
		switch heading[0] {
		case "control":
			c.control[id] = struct{}{}
		case "iso":
			c.iso[id] = struct{}{}
		case "module":
			c.modules[id] = heading[1]
		case "library":
			c.refusals[id] = Refusal{Name: id.Name, Arity: arity, Why: MissingLibrary, Library: heading[1]}
		case "imported":
			c.ifImported[id] = Refusal{Name: id.Name, Arity: arity, Why: MissingLibrary, Library: heading[1]}
		default:
			c.refusals[id] = Refusal{Name: id.Name, Arity: arity, Why: Reason(heading[0])}
		}
	}
}

func (c *catalogue) protected(id Indicator) bool {
	_, found := c.iso[id]
	return found
}

// native reports whether the machine or a table defines the name.
func (c *catalogue) native(id Indicator) bool {
	return c.funcs[id] != nil || sld.IsControl(id.Name, id.Arity)
}

func (c *catalogue) classify(id Indicator) Class {
	switch {
	case c.native(id) && c.protected(id):
		return System
	case c.native(id) || exported(id) != nil:
		return Library
	case c.refusals[id].Why != "":
		return Refused
	}
	return Unknown
}

// module returns where SWI-Prolog defines a name that is not [Unknown]: "system", or the name of a library.
func (c *catalogue) module(id Indicator) string {
	if !c.native(id) {
		if p := exported(id); p != nil {
			return p.Module
		}
	}
	return cmp.Or(c.modules[id], c.refusals[id].Library, "system")
}

// exported returns the library's predicate of this name, or nil if it has none that a program may call.
func exported(id Indicator) *library.Predicate {
	if p := library.Lookup(id.Name, id.Arity); p != nil && p.Exported {
		return p
	}
	return nil
}

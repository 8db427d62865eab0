// Package library holds the predicates that are written in Prolog, so that a reader can step into them.
//
// Each file opens with a module directive that lists what programs may call. The other predicates are helpers,
// and no two files use the same name. A clause may call any predicate of any file, and any built-in.
// The files are read once for the process, when a predicate is first looked up, and never change after that.
package library

import (
	"embed"
	"iter"
	"slices"
	"sync"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

//go:embed *.pl
var files embed.FS

// needImport holds the modules that SWI-Prolog does not load by itself.
var needImport = []string{"dcg/basics", "clpfd"}

// A Predicate is one definition of the library.
type Predicate struct {
	Name   string
	Arity  int
	Module string
	// Exported is set if any program may call it, and Importable if only one that imports its module may.
	Exported, Importable bool
	Clauses              []*Clause
}

// A Clause is one clause of the library. Its spans are places in Source.
type Clause struct {
	edinburgh.Sentence
	Head      *term.Fn
	Body      term.Term // nil in a fact
	Number    int       // among its predicate's clauses, from 1
	Predicate *Predicate
	Source    string // the text of its file
}

type key struct {
	name  string
	arity int
}

// An index holds the predicates of the files, in the order of their first mention.
type index struct {
	byKey   map[key]*Predicate
	inOrder []*Predicate
}

var loaded = sync.OnceValue(load)

// Lookup returns the predicate of this name, be it exported or a helper, or nil.
func Lookup(name string, arity int) *Predicate { return loaded().byKey[key{name, arity}] }

// All returns every predicate, helpers included.
func All() iter.Seq[*Predicate] { return slices.Values(loaded().inOrder) }

// load reads the files. They are part of the program, so a fault in them is a bug, and it panics.
func load() *index {
	x := &index{byKey: map[key]*Predicate{}}
	entries, err := files.ReadDir(".")
	if err != nil {
		panic(err)
	}
	for _, entry := range entries {
		text, err := files.ReadFile(entry.Name())
		if err != nil {
			panic(err)
		}
		x.read(string(text))
	}
	return x
}

func (x *index) read(source string) {
	var report syntax.Report
	reader := edinburgh.NewReader(source, edinburgh.NewSyntax(), syntax.Limits{Nesting: 100, Bits: 64}, &report)
	directive, _ := reader.Next()
	module := x.declare(directive.Term.(*term.Fn).Args[0].(*term.Fn))
	for sentence, more := reader.Next(); more; sentence, more = reader.Next() {
		if sentence.Term.(*term.Fn).Name == "-->" {
			sentence = translate(sentence)
		}
		c := &Clause{Sentence: sentence, Head: sentence.Term.(*term.Fn), Source: source}
		if c.Head.Name == ":-" {
			c.Head, c.Body = c.Head.Args[0].(*term.Fn), c.Head.Args[1]
		}
		c.Predicate = x.predicate(module, key{c.Head.Name, len(c.Head.Args)})
		c.Predicate.Clauses = append(c.Predicate.Clauses, c)
		c.Number = len(c.Predicate.Clauses)
	}
	if message := syntax.FirstError(report.Diagnostics()); message != "" {
		panic("library " + module + ": " + message)
	}
}

func translate(rule edinburgh.Sentence) edinburgh.Sentence {
	clause, err := edinburgh.TranslateRule(budget.New(0, 0, nil), rule)
	if err != nil {
		panic(err)
	}
	return clause
}

// declare marks the exports of module(Name, Exports), and returns the name.
func (x *index) declare(directive *term.Fn) string {
	module := directive.Args[0].(*term.Fn).Name
	for list := directive.Args[1].(*term.Fn); len(list.Args) == 2; list = list.Args[1].(*term.Fn) {
		indicator := list.Args[0].(*term.Fn)
		arity := indicator.Args[1].(*term.Num).Rat().Num().Int64()
		p := x.predicate(module, key{indicator.Args[0].(*term.Fn).Name, int(arity)})
		p.Importable = slices.Contains(needImport, module)
		p.Exported = !p.Importable
	}
	return module
}

func (x *index) predicate(module string, k key) *Predicate {
	p := x.byKey[k]
	if p == nil {
		p = &Predicate{Name: k.name, Arity: k.arity, Module: module}
		x.byKey[k] = p
		x.inOrder = append(x.inOrder, p)
	}
	if p.Module != module {
		panic("library " + module + ": " + k.name + " belongs to " + p.Module)
	}
	return p
}

// Package petri reads a Petri net, in PNML or in the .spec format, as a linear program.
//
// A place becomes an atom, a transition a clause, each marking to cover a clause with
// the body top, and the initial marking the query. The clauses are syntax trees whose
// spans lie in the net's own text, so messages and steps point at what the user wrote.
package petri

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// mostTokens bounds a weight or a marking of one place, since a clause has an atom for each token.
const mostTokens = 100_000

// nodeBytes is the memory of a syntax node with two operands.
const nodeBytes = int(unsafe.Sizeof(syntax.Node{})) + 2*budget.PointerBytes

// onlyPlainArcs is the advice after an arc that a clause cannot express.
const onlyPlainArcs = "Only plain Petri nets can be read, whose arcs take and give fixed numbers of tokens."

// A Net is a net as a program. Its first query is the initial marking, and Marking is the text of that query.
type Net struct {
	*syntax.File
	Marking string
}

// Read reads a text that starts like a net. It returns nil for any other. The limits must have a meter.
func Read(text string, limits syntax.Limits, report *syntax.Report) *Net {
	start := syntax.NewCursor(text, false)
	b := &builder{meter: limits.Meter, report: report, taken: map[string]bool{}}
	b.File = &syntax.File{Directives: []*syntax.Node{
		{Name: "system", Args: []*syntax.Node{{Name: "linear", Span: start.Here()}}, Span: start.Here()},
	}}
	switch {
	case isSpec(text):
		readSpec(b, text)
	case isXML(text):
		readPNML(b, text, limits)
	default:
		return nil
	}
	return &b.Net
}

// A builder makes the program as a reader finds the parts of the net.
type builder struct {
	Net
	meter  *budget.Meter
	report *syntax.Report
	atoms  []string // the name of each place
	taken  map[string]bool
}

// A marking gives the tokens on some places, by their indexes.
type marking map[int]int

// reserved holds the words that are no atoms in a linear program.
var reserved = []string{"top", "bot", "true", "false", "fail", "!"}

// addPlace returns the index of a new place. Its atom has the name, with `_` after it if that is reserved or taken.
func (b *builder) addPlace(name string) int {
	for b.taken[name] || slices.Contains(reserved, name) {
		b.meter.Work(len(name))
		name += "_"
	}
	b.meter.Hold(nodeBytes + len(name))
	b.taken[name] = true
	b.atoms = append(b.atoms, name)
	return len(b.atoms) - 1
}

// tokens reads a number of tokens. If the text is none, it reports that.
func (b *builder) tokens(text string, at trace.Span) (n int, ok bool) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > mostTokens {
		b.report.Errorf(at, "`%s` is no number of tokens.", syntax.Brief(text)).
			Advise("Write a whole number from 0 to %s.", digits.Grouped(mostTokens))
		return 0, false
	}
	return n, true
}

// multiset returns a marking as atoms joined by `|`, or as bot.
func (b *builder) multiset(m marking, at trace.Span) *syntax.Node {
	var places []int
	for place, n := range m {
		b.meter.Work(1 + n)
		b.meter.Hold(2 * n * nodeBytes)
		places = append(places, place)
	}
	slices.Sort(places)
	var joined *syntax.Node
	for _, place := range slices.Backward(places) {
		for range m[place] {
			atom := &syntax.Node{Name: b.atoms[place], Span: at}
			if joined == nil {
				joined = atom
			} else {
				joined = operation("|", atom, joined, at)
			}
		}
	}
	if joined == nil {
		return &syntax.Node{Name: "bot", Span: at}
	}
	return joined
}

func operation(op string, left, right *syntax.Node, at trace.Span) *syntax.Node {
	return &syntax.Node{Name: op, Op: op, Args: []*syntax.Node{left, right}, Span: at, OpSpan: at}
}

func (b *builder) addTransition(takes, gives marking, at trace.Span) {
	b.meter.Hold(3 * nodeBytes)
	b.Clauses = append(b.Clauses, operation("o-", b.multiset(takes, at), b.multiset(gives, at), at))
}

func (b *builder) addTarget(m marking, at trace.Span) {
	b.meter.Hold(3 * nodeBytes)
	b.Clauses = append(b.Clauses, operation("o-", b.multiset(m, at), &syntax.Node{Name: "top", Span: at}, at))
}

func (b *builder) setInitial(m marking, at trace.Span) {
	query := b.multiset(m, at)
	var names []string
	for _, atom := range query.Split("|") {
		b.meter.Work(1 + len(atom.Name)/8)
		b.meter.Hold(len(atom.Name) + len(" | "))
		names = append(names, syntax.Quote(atom.Name))
	}
	b.Queries, b.Marking = []*syntax.Node{query}, strings.Join(names, " | ")
}

package db

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// numberingItem matches one item of a numbering: p = 1, p/2: 1 or p 1.
var numberingItem = regexp.MustCompile(`^('[^']*'|[\pL\pN_]+)(/\d+)?(?:\s*[=:]\s*|\s+)(\d{1,6})\b`)

// A Numbered predicate has been given a stratum by the reader.
type Numbered struct {
	Predicate *Predicate
	Stratum   int
	// Span is the item's place in what the reader typed.
	Span trace.Span
}

// A NumberingError is a fault in what the reader typed.
type NumberingError struct {
	Span trace.Span
	// Problem is a sentence. It is empty if the text at Span is no item at all.
	Problem string
}

// ReadNumbering reads items such as `p = 1, q/2 = 2`. A name without its arity stands for the first predicate that has it.
func (g *Graph) ReadNumbering(text string) ([]Numbered, *NumberingError) {
	named := map[string]*Predicate{}
	for _, p := range slices.Backward(g.Predicates) {
		name := p.String()
		named[name] = p
		named[name[:strings.LastIndex(name, "/")]] = p
	}
	var items []Numbered
	seen := make([]bool, len(g.Predicates))
	separates := func(r rune) bool { return syntax.IsLayout(r) || strings.ContainsRune(",;.", r) }
	c := syntax.NewCursor(text, false)
	for c.TakeWhile(separates); c.Rest != ""; c.TakeWhile(separates) {
		start := c.Here()
		m := numberingItem.FindStringSubmatch(c.Rest)
		if m == nil {
			c.TakeWhile(func(r rune) bool { return r != ',' && r != '\n' })
			return nil, &NumberingError{Span: start.To(c.Here())}
		}
		c.Take(len(m[0]))
		p, span := named[m[1]+m[2]], start.To(c.Here())
		switch {
		case p == nil:
			return nil, &NumberingError{span, fmt.Sprintf("The program has no predicate `%s`.", syntax.Brief(m[1]+m[2]))}
		case seen[p.Index]:
			return nil, &NumberingError{span, fmt.Sprintf("`%s` has two numbers.", syntax.Brief(p.String()))}
		}
		seen[p.Index] = true
		stratum, _ := strconv.Atoi(m[3]) // six digits always fit
		items = append(items, Numbered{p, stratum, span})
	}
	return items, nil
}

// Complete returns a stratum for each predicate, by its index: the one that it is given, or else the
// least that the edges into it allow. If those break an edge, so does any other way to fill them in.
func (g *Graph) Complete(given []Numbered) []int {
	strata := slices.Repeat([]int{1}, len(g.Predicates))
	fixed := make([]bool, len(g.Predicates))
	for _, item := range given {
		strata[item.Predicate.Index] = item.Stratum
		fixed[item.Predicate.Index] = true
	}
	components, _ := g.components()
	for _, members := range slices.Backward(components) {
		// Those on one cycle must share a stratum.
		stratum := 1
		for _, p := range members {
			stratum = max(stratum, strata[p.Index])
		}
		for _, p := range members {
			if !fixed[p.Index] {
				strata[p.Index] = stratum
			}
			for _, e := range p.out {
				g.Meter.Tick()
				if !fixed[e.To.Index] {
					strata[e.To.Index] = max(strata[e.To.Index], e.least(strata))
				}
			}
		}
	}
	return strata
}

// least returns the lowest stratum that Def. 3 allows at the end of the edge.
func (e *Edge) least(strata []int) int { return strata[e.From.Index] + min(e.Negations, 1) }

// Broken returns the first edge along which the strata, listed by index, break Def. 3. It is nil if they are a stratification.
func (g *Graph) Broken(strata []int) *Edge {
	for _, e := range g.Edges {
		if strata[e.To.Index] < e.least(strata) {
			return e
		}
	}
	return nil
}

// Adopt puts a stratification, listed by index, in place of the least one.
func (g *Graph) Adopt(strata []int) {
	g.Strata = 1
	g.Chosen = true
	for i, p := range g.Predicates {
		p.Stratum = strata[i]
		g.Strata = max(g.Strata, p.Stratum)
	}
}

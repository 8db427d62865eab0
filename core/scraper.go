package core

import (
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// A scraper reads the facts out of the tables of a view that does not report them.
type scraper struct {
	reported bool
	numbers  map[*trace.Column]int
}

func (c *collector) scrape(change any) {
	if c.reported {
		return
	}
	if trace.TableOf(change) != nil {
		c.Iterations, c.Facts, c.numbers = []Iteration{}, []string{}, map[*trace.Column]int{}
	}
	var (
		column  *trace.Column
		removed []*trace.Entry
	)
	switch change := change.(type) {
	case *trace.Entry:
		if !change.Rejected && !change.Inner {
			c.Added(c.iterateOf(change.Column), change.Fact)
			column, removed = change.Column, change.Removes
		}
	case *trace.Removal:
		column, removed = change.Column, change.Entries
	}
	for _, e := range removed {
		if !e.Inner {
			c.Removed(c.iterateOf(column), c.iterateOf(e.Column), e.Fact)
		}
	}
}

func (s *scraper) iterateOf(column *trace.Column) engine.Iterate {
	if column.N > 0 {
		return engine.Iterate{Stratum: column.Stratum, N: column.N}
	}
	if s.numbers[column] == 0 {
		s.numbers[column] = len(s.numbers) + 1
	}
	return engine.Iterate{Stratum: column.Stratum, N: s.numbers[column]}
}

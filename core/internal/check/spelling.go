package check

import (
	"strings"

	"fixlab/core/internal/syntax"
)

// undefined warns once of each predicate that is called and has no clauses.
func (c *checker) undefined() {
	warned := map[syntax.Predicate]bool{}
	for _, call := range c.calls {
		p := call.Predicate()
		if c.defined[p] || c.declared[p] || warned[p] || c.report.FullOfWarnings() {
			continue
		}
		warned[p] = true
		advice := ""
		if near, ok := Nearest(p, c.Predicates); ok {
			advice = " Did you mean `" + syntax.Brief(near.String()) + "`?"
		} else if listed(library, p) {
			advice = " fixlab has no library: add its clauses to the program."
		}
		// In linear logic an atom that is only left over is usual, since ⊤ takes it away.
		if c.System != Linear {
			c.report.Warnf(call.Span, "`%s` has no clauses, so nothing proves it.%s", syntax.Brief(p.String()), advice)
		} else if advice != "" {
			c.report.Warnf(call.Span, "`%s` is in no head, so no clause uses it up.%s", syntax.Brief(p.String()), advice)
		}
	}
}

// Nearest finds the predicate that a slip of the finger, or a wrong number of arguments, would explain.
func Nearest(p syntax.Predicate, known []syntax.Predicate) (best syntax.Predicate, found bool) {
	name := folded(p.Name)
	slips := min(len(name)/3, 2)
	least := 2*slips + 2
	for _, q := range known {
		if len(name) > 64 || max(len(q.Name)-len(p.Name), len(p.Name)-len(q.Name)) > 8 {
			continue
		}
		cost := 2 * distance(name, folded(q.Name))
		if q.Arity != p.Arity {
			cost++
		}
		if cost < least {
			best, found, least = q, true, cost
		}
	}
	return best, found
}

func folded(name string) []rune { return []rune(strings.ToLower(strings.ReplaceAll(name, "_", ""))) }

// distance counts the insertions, deletions, changes and swaps of neighbours between a and b.
func distance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, above, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(above[j]+change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

package check

import (
	"math/bits"
	"strings"
	"sync"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
)

// undefined warns once of each predicate that is called and has no clauses.
func (c *checker) undefined(calls []*syntax.Node, file *File) {
	warned := map[syntax.Predicate]bool{}
	known := file.clauses.Predicates
	for _, call := range calls {
		c.Meter.Tick()
		p := call.Predicate()
		if c.defined[p] || c.declared[p] || warned[p] || c.report.FullOfWarnings() {
			continue
		}
		warned[p] = true
		advice := ""
		candidates := append(file.spelling.Nearest(c.Meter, p, known), c.Predicates[len(known):]...)
		c.Meter.Work(len(candidates))
		switch near, found := Nearest(p, candidates); {
		case found:
			advice = "Did you mean `" + syntax.Brief(near.String()) + "`?"
		case listed(library, p):
			advice = "Only the prolog system has a library. Here, add its clauses to the program."
		case call == c.Query && syntax.IsDirective(call):
			advice = "If the directive is meant, move it into the program, after `:-`."
		}
		// In linear logic an atom that is only left over is usual, since ⊤ takes it away.
		if c.System != Linear {
			c.report.Warnf(call.Span, "`%s` has no clauses, so nothing proves it.", syntax.Brief(p.String())).Advise("%s", advice)
		} else if advice != "" {
			c.report.Warnf(call.Span, "`%s` is in no head, so no clause uses it up.", syntax.Brief(p.String())).Advise("%s", advice)
		}
	}
}

const (
	// longestName is the longest name for which another is suggested.
	longestName = 64
	// spellingWork bounds the pairs of letters that are compared for one file. Beyond it, messages go without a suggestion.
	spellingWork = 20_000_000
)

// A Speller suggests predicates from one list. It folds their names once, and remembers what it found.
type Speller struct {
	mu    sync.Mutex
	words []word
	found map[syntax.Predicate][]syntax.Predicate
	work  int
}

// A word is a folded name. Each of its characters sets a bit of letters, so one slip changes at most two bits.
type word struct {
	name    []rune
	letters uint64
}

func newWord(name string) word {
	w := word{name: folded(name)}
	for _, r := range w.name {
		w.letters |= 1 << (r % 64)
	}
	return w
}

// Nearest finds the predicate that a slip of the finger, or a wrong number of arguments, would explain.
func Nearest(p syntax.Predicate, known []syntax.Predicate) (best syntax.Predicate, found bool) {
	if near := new(Speller).Nearest(budget.New(0, 0, nil), p, known); len(near) > 0 {
		return near[0], true
	}
	return best, false
}

// Nearest returns the best of the known predicates, or none. They must be the same in every call.
func (s *Speller) Nearest(m *budget.Meter, p syntax.Predicate, known []syntax.Predicate) (best []syntax.Predicate) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if best, ok := s.found[p]; ok {
		return best
	}
	for _, q := range known[len(s.words):] {
		m.Work(len(q.Name))
		s.words = append(s.words, newWord(q.Name))
	}
	typed := newWord(p.Name)
	slips := min(len(typed.name)/3, 2)
	least := 2*slips + 2
	for i, w := range s.words {
		if len(typed.name) > longestName || s.work > spellingWork {
			break
		}
		s.work++
		if max(len(w.name)-len(typed.name), len(typed.name)-len(w.name)) > slips || bits.OnesCount64(w.letters^typed.letters) > 2*slips {
			continue
		}
		s.work += len(w.name) * len(typed.name)
		m.Work(len(w.name))
		cost := 2 * distance(typed.name, w.name)
		if known[i].Arity != p.Arity {
			cost++
		}
		if cost < least {
			best, least = known[i:i+1:i+1], cost
		}
	}
	if s.found == nil {
		s.found = map[syntax.Predicate][]syntax.Predicate{}
	}
	s.found[p] = best
	return best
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

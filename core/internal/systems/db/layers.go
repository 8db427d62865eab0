package db

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A layer is where the tables of one world and stratum are drawn.
type layer struct {
	*trace.Layer
	columns map[int]*trace.Column
}

// A shelf is where one table is drawn. entries has one for each row, in a traced run.
type shelf struct {
	layer   *layer
	row     *trace.Row
	column  *trace.Column // the latest
	entries []*trace.Entry
	atom    *term.Fn // room for the loose entry's
}

const (
	// comparedWork bounds the test of whether the outermost world has a pair too.
	comparedWork = 100_000
	// comparedRows bounds the outermost pairs that are looked for in another world, and lostFacts those that are listed.
	comparedRows = 200
	lostFacts    = 6
)

func (s *showing) layer(w *world, stratum int) *layer {
	if w.layers[stratum] == nil {
		sh := &layer{&trace.Layer{Of: w.context, Stratum: stratum}, map[int]*trace.Column{}}
		sh.Iterate = func(n int) *trace.Column {
			if sh.columns[n] == nil {
				sh.columns[n] = &trace.Column{Label: iterate(stratum, n), Stratum: stratum, N: n}
			}
			return sh.columns[n]
		}
		s.Keep(512)
		if w.layers == nil {
			w.layers = map[int]*layer{}
		}
		w.layers[stratum] = sh
	}
	return w.layers[stratum]
}

// place returns a table's shelf, at the iterate in hand.
func (s *showing) place(t *table) *shelf {
	if t.shelf == nil {
		sh := s.layer(t.world, t.stratum)
		t.shelf = &shelf{layer: sh, row: sh.NewRow(t.predicate.text())}
	}
	if sh := t.shelf; sh.column == nil || sh.column.N != t.level+1 {
		s.Keep(256 * max(0, t.level+1-len(sh.layer.columns)))
		sh.column = sh.layer.Iterate(t.level + 1)
	}
	return t.shelf
}

func (s *showing) iterating() {}

func (s *showing) entered(w *world, by *harrop.Goal) {
	w.context = &trace.Hypothesis{Name: w.name(), Label: w.text()}
	s.send(s.lit, trace.Event{Rule: "db-assumption", Sources: []trace.Span{by.Span}, Change: w.context,
		Says: engine.Saying("To force @, its assumption opens the context @.", harropview.GoalText(by.Right, term.Subst{}), w.context.Label),
		Detail: func() trace.Detail {
			return trace.Detail{Items: []trace.Item{
				engine.Item("Goal", harropview.GoalText(by, term.Subst{})), engine.Members(trace.Say("Assumed"), w.clauses()),
			}}
		}})
}

func (s *showing) derived(t *table, row int32, replaced []int32) {
	inner := t.world != s.root
	if !inner {
		s.facts += 1 - len(replaced)
	}
	if !s.job.Traced {
		e := trace.Event{Round: s.round}
		if !inner {
			e.Change = s.looseEntry(t, row, replaced)
		}
		s.emit(e)
		return
	}
	s.Keep(640)
	sh, why := s.place(t), t.reasons[row]
	entry := &trace.Entry{Row: sh.row, Column: sh.column, Fact: s.fact(t, row), From: premises(why), Inner: inner}
	for _, old := range replaced {
		entry.Removes = append(entry.Removes, sh.entries[old])
	}
	entry.Inherited, sh.entries = inner && s.has(s.table(s.root, t.predicate), t, row), append(sh.entries, entry)
	s.send(t.stratum, derivation(t, why, entry, nil))
}

// looseEntry returns the entry of an untraced run, which is read before the next is made.
func (s *showing) looseEntry(t *table, row int32, replaced []int32) *trace.Entry {
	sh, e := s.place(t), &s.loose
	e.Column, e.Removes = sh.column, nil
	if t.constraintOf(row) != nil {
		e.Fact = s.fact(t, row)
	} else {
		if sh.atom == nil {
			sh.atom = term.NewFn(t.atom.Name, slices.Clone(t.atom.Args)...)
		}
		for i, v := range t.Row(row) {
			sh.atom.Args[i] = s.Term(v)
		}
		e.Fact = s.speller.Fact(sh.atom)
	}
	for _, old := range replaced {
		e.Removes = append(e.Removes, &trace.Entry{Column: sh.layer.Iterate(t.LevelOf(old)), Fact: s.fact(t, old)})
	}
	return e
}

func (s *showing) covered(t *table, pair *solver.Formula, why *reason, by int32) {
	if !s.job.Traced {
		s.emit(trace.Event{Round: s.round})
		return
	}
	s.Keep(640)
	sh := s.place(t)
	entry := &trace.Entry{Row: sh.row, Column: sh.column, Fact: pairText(t, pair), From: premises(why), Inner: t.world != s.root, Rejected: true}
	s.send(t.stratum, derivation(t, why, entry, sh.entries[by]))
}

// saturated tells which pairs of the outermost world another has lost. Only a negation can take one away.
func (s *showing) saturated(t *table) {
	if t.world == s.root || t.stratum == 1 || len(t.world.parameters) > 0 {
		return
	}
	outer, loss := s.table(s.root, t.predicate), &trace.Loss{Under: t.world.context}
	for row := int32(0); row < min(outer.Count, comparedRows) && len(loss.Facts) < lostFacts; row++ {
		if !outer.gone(row, whole) && s.lacks(t, outer, row) {
			loss.Facts = append(loss.Facts, s.fact(outer, row))
		}
	}
	if len(loss.Facts) > 0 {
		s.Keep(1024)
		s.send(t.stratum, trace.Event{Rule: "db-assumption", Change: loss, Says: engine.Saying(
			"Through a negation, an assumption can take away: no pair of @ covers @.",
			t.world.name(), notation.List(len(loss.Facts), " or ", func(i int) trace.Text { return loss.Facts[i] }))})
	}
}

// has reports whether a table is known to cover a row of the same predicate's table in another world.
func (s *showing) has(t, other *table, row int32) bool {
	covered, known := s.compare(t, other, row)
	return known && covered
}

func (s *showing) lacks(t, other *table, row int32) bool {
	covered, known := s.compare(t, other, row)
	return known && !covered
}

func (s *showing) compare(t, other *table, row int32) (covered, known bool) {
	key, open := other.Row(row)[:t.Width], other.constraintOf(row)
	t.Matching(s.found[:0], key, 0, t.Count) // an index must not be left half built
	if !slices.Contains(key, 0) {
		open = nil
	}
	known = s.Meter.Try(comparedWork, func() {
		if open != nil {
			sub := s.Substitution()
			for i, v := range t.vars {
				sub.Set(other.vars[i], v)
			}
			open = sub.Formula(open)
		}
		covered = s.covering(t, key, open) >= 0
	})
	return covered, known
}

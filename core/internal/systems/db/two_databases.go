package db

import (
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
)

// contrastWork bounds one round of iterating one database, and one comparison of the answers.
const contrastWork = 30_000_000

// TwoDatabases compares what the fixpoints of two programs force of one query. By Theorem 1
// they have the same answer constraints (Def. 1) just if each answer of either entails a single answer of the other.
type TwoDatabases struct {
	// Graphs holds the graph of each program. Both must have a stratification before Contrast is called.
	Graphs [2]*Graph

	programs *harrop.TwoPrograms
	sides    [2]*side
}

// A side is one database, with the query's answers so far.
type side struct {
	db    *Database
	query *Table
	// shared holds the query's rows, written over the shared variables.
	shared []*solver.Formula
	// stuck is set once an iterate has been too much work. Its tables are then half made, and are not used again.
	stuck bool
}

// NewTwoDatabases builds the graphs of two programs.
func NewTwoDatabases(programs *harrop.TwoPrograms) *TwoDatabases {
	two := &TwoDatabases{programs: programs}
	for i, p := range programs.Programs {
		two.Graphs[i] = graphOf(p)
	}
	return two
}

// Contrast compares the answers that T^n forces. It reports whether a greater n could decide what this one does not.
func (two *TwoDatabases) Contrast(n int) (c harrop.Contrast, goesOn bool) {
	var (
		answers, uncovered [2][]*solver.Formula
		open               [2]bool
	)
	for i, g := range two.Graphs {
		if two.sides[i] == nil {
			db := New(g, false, nil)
			two.sides[i] = &side{db: db, query: db.queryTable()}
		}
		s := two.sides[i]
		s.advance(n, two.programs)
		answers[i] = s.answers()
		open[i] = s.stuck || !s.query.finished
		goesOn = goesOn || open[i] && !s.stuck
	}
	db := two.sides[0].db
	compared := db.Meter.Try(contrastWork, func() {
		for i := range uncovered {
			uncovered[i] = db.uncovered(two.programs.Vars, answers[i], answers[1-i])
		}
	})
	c = harrop.NewContrast(answers, uncovered, open)
	if !compared {
		c.Final = false
	}
	return c, goesOn && compared && !c.Final
}

// advance iterates as far as T^n, or to the fixpoint if that comes first.
func (s *side) advance(n int, programs *harrop.TwoPrograms) {
	if s.stuck {
		return
	}
	s.stuck = !s.db.Meter.Try(contrastWork, func() {
		for !s.db.settle(s.query) && s.query.Level <= n {
			s.db.raise(s.query, s.query.Level+1)
			for row := int32(len(s.shared)); row < s.query.Count; row++ {
				s.db.Meter.Hold(2 * wordBytes)
				s.shared = append(s.shared, programs.Shared(s.db.Program, s.db.Formula(s.query, row)))
			}
		}
	})
}

// answers returns those that no later one has replaced.
func (s *side) answers() (answers []*solver.Formula) {
	s.db.Meter.Work(len(s.shared))
	for row, f := range s.shared {
		if !s.query.Replaced(int32(row)) {
			answers = append(answers, f)
		}
	}
	return answers
}

package db

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// patience is the iteration from which a fixpoint may be out of reach. Until
// then, answers that a later one may cover are held back, and so are the
// query's own assumptions, whose tables are best read beside a finished one.
const patience = 12

// A showing turns what a database does into the events of the fixpoint view.
type showing struct {
	*database
	job  *engine.Job
	emit engine.Emit

	query *table // nil if there is none
	// assuming is set if the query assumes clauses.
	assuming bool
	// given counts the rows of the query that have been dealt with.
	given   int32
	answers int
	facts   int // of the outermost world

	drawing *trace.Graph
	lit     int
	plots   func() []trace.Figure // of the latest answer that has any
	// loose is the one entry of an untraced run: nobody keeps it.
	loose   trace.Entry
	speller notation.Speller
}

func runFixpoint(job *engine.Job, emit engine.Emit, g *graph) {
	s := &showing{database: newDatabase(g, job.Traced), job: job, emit: emit}
	s.watcher, s.root.context = s, &trace.Hypothesis{Name: engine.Letter("Δ", "")}
	if g.Query != nil {
		s.query, s.assuming = s.question(), g.assumes(g.Query)
	}
	s.send(1, trace.Event{Rule: "db-strata", Change: trace.NewStrata(s.root.context), Says: func() trace.Text {
		if g.strata == 1 {
			return trace.Say("No clause negates a predicate, so there is one stratum. Nothing is known yet.")
		}
		return trace.Say("There are @ strata. Each is finished before the next begins, so what is negated no longer changes.", g.strata)
	}})
	for stratum, members := range g.byStratum() {
		members = slices.DeleteFunc(members, func(p *predicate) bool { return len(p.clauses) == 0 })
		if len(members) > 0 {
			s.saturate(stratum, members)
		}
	}
	s.finishQuery()
	s.round = 0
	s.send(s.lit, trace.Event{Rule: "db-fixpoint", Final: true, Says: func() trace.Text {
		if s.query == nil {
			return trace.Say("Every stratum is finished: the fixpoint has @.", engine.Count(s.facts, "pair"))
		}
		return trace.Say("Every stratum is finished, so that is all: the query has @.", engine.Count(s.answers, "answer"))
	}})
}

// saturate iterates T_i on the outermost world until it is at fix_i.
func (s *showing) saturate(stratum int, members []*predicate) {
	layer := s.layer(s.root, stratum)
	s.round = 0
	s.send(stratum, trace.Event{Rule: "db-strata", Change: layer.Layer, Final: true, Says: func() trace.Text {
		if stratum == 1 {
			return trace.Say("Stratum 1 starts from no pairs, with the clauses for @.", names(members))
		}
		return trace.Say("Stratum @ starts from @, with the clauses for @.", stratum, fix(stratum-1), names(members))
	}})
	var tables []*table
	for _, p := range members {
		tables = append(tables, s.table(s.root, p))
	}
	for n := 1; !s.settle(tables...); n++ {
		s.round = n
		s.Meter.Work(len(tables))
		for _, t := range tables {
			s.raise(t, n)
		}
		if q := s.query; q != nil && !q.finished && q.stratum <= stratum && (n >= patience || !s.assuming) {
			s.advanceQuery(n)
		}
	}
	last := 0
	for _, t := range tables {
		last = max(last, t.Latest())
	}
	column := layer.Iterate(last + 1)
	column.Note = trace.Join(notation.Symbol("= "), fix(stratum))
	s.send(stratum, trace.Event{Rule: "db-fixpoint", Final: true, Change: column,
		Says: engine.Saying("From @ on, no iterate adds a pair: stratum @ has reached its fixpoint, @.", iterate(stratum, last+1), stratum, fix(stratum))})
	if q := s.query; q != nil && q.stratum <= stratum && !s.assuming {
		s.finishQuery()
	}
}

// advanceQuery finds what T^n forces, and gives the answers that are due.
func (s *showing) advanceQuery(n int) {
	q := s.query
	s.round = n
	s.raise(q, n+1)
	if n >= patience || q.open == nil {
		s.tell()
	}
}

func (s *showing) finishQuery() {
	if q := s.query; q != nil {
		for !s.settle(q) {
			s.advanceQuery(q.level)
		}
		s.tell()
	}
}

// tell gives the query's answers that are new, and that no other has replaced.
func (s *showing) tell() {
	q := s.query
	for ; s.given < q.Count; s.given++ {
		if row := s.given; !q.gone(row, whole) {
			answer := s.formula(q, row)
			e := trace.Event{Rule: "db-answer", Answer: solver.Answer(answer)}
			s.answers++
			if s.job.Traced {
				s.tellAnswer(&e, row, answer)
			}
			s.send(s.lit, e)
		}
	}
}

// send emits an event of the iteration in hand. The small graph is drawn again when the stratum changes.
func (s *showing) send(stratum int, e trace.Event) {
	e.Round = s.round
	if s.job.Traced && (stratum != s.lit || e.Figures != nil) {
		if s.drawing == nil {
			s.drawing = s.picture()
		}
		if e.Figures != nil {
			s.plots = e.Figures
		}
		drawing, plots := *s.drawing, s.plots
		drawing.Lit = stratum
		e.Figures = func() (figures []trace.Figure) {
			if plots != nil {
				figures = plots()
			}
			return append(figures, trace.Figure{Title: trace.Say("Dependencies, with stratum @ lit", stratum), Drawing: &drawing})
		}
	}
	s.lit = stratum
	s.emit(e)
}

func iterate(stratum, n int) trace.Text { return engine.Power(harropview.Numbered("T", stratum), n) }

func fix(stratum int) trace.Text { return harropview.Numbered("fix", stratum) }

package db

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

// What is spent on trying each way to the proofs, before one is shown.
const (
	shortSearch  = 400 // steps
	longSearch   = 20_000
	trialWork    = 3_000_000
	negationWork = 20_000
)

func runProof(job *engine.Job, emit engine.Emit, g *graph) {
	byHand := engine.IsByHand(job)
	searching := byHand || searchServes(job)
	db := newDatabase(g, true)
	show := harropview.NewNarrator(job, emit, db.prover())
	db.watcher = waiting{db: db, show: show}
	if byHand {
		show.Manual()
	}
	if searching {
		show.Run()
	} else {
		db.readOff(show)
	}
}

// searchServes decides between a search and the fixpoint. A short search is
// best, since it shows its failures too. After that comes whichever way ends, or at least gives an answer.
func searchServes(job *engine.Job) bool {
	steps, proofs, forced := 0, 0, int32(0)
	search := func(most int) bool {
		return trial(job, func(db *database) bool {
			p := db.prover()
			steps, proofs = 0, 0
			for v := range p.Search(p.Start(), harrop.Never) {
				steps++
				if steps > most {
					return false
				} else if v.State.Open() == nil {
					proofs++
				}
			}
			return true
		})
	}
	if search(shortSearch) {
		return true
	}
	if trial(job, func(db *database) bool {
		q := db.question()
		defer func() { forced = q.Count }()
		db.complete(q)
		return true
	}) {
		return false
	}
	return search(longSearch) || proofs > 0 && forced == 0
}

// trial reports whether an attempt on a database of its own succeeds within bounds.
func trial(job *engine.Job, attempt func(*database) bool) (succeeded bool) {
	held, total := job.Meter.Held(), job.Meter.Total()
	defer func() {
		job.Meter.ReleaseTo(held)
		job.Meter.Unpin(int(job.Meter.Total() - total)) // its solver is garbage too
	}()
	db := newDatabase(compile(job), false)
	if budget.Catch(func() { job.Meter.Try(trialWork, func() { succeeded = attempt(db) }) }) == budget.Cancelled {
		budget.Stop(budget.Cancelled)
	}
	return succeeded
}

// prover returns one whose ¬R has its answers from a short search or, failing that, from the fixpoint.
func (db *database) prover() *harrop.Prover {
	p, inside := harrop.NewProver(db.Program), false
	p.Excluded = func(at *harrop.Sequent) (answers []*solver.Formula) {
		db.Meter.Enter()
		defer db.Meter.Leave()
		// Only the outermost search is bounded, so that the database is never left half way.
		if inside {
			answers, _ = p.Counterproofs(at, harrop.Never)
			return answers
		}
		entry, held := p.Store.Mark(), db.Meter.Held()
		inside = true
		found := db.Meter.Try(negationWork, func() { answers = p.Excluded(at) })
		inside = false
		db.Meter.ReleaseTo(held)
		if found {
			return answers
		}
		p.Store.Undo(entry)
		return db.excluded(p, at)
	}
	return p
}

// excluded returns the answers that the fixpoint gives to the goal under a sequent's ¬.
func (db *database) excluded(p *harrop.Prover, at *harrop.Sequent) []*solver.Formula {
	if p.Store.Mark().Failed() {
		return nil
	}
	var assumed []*harrop.Clause
	for c := at.Delta; c.Outer != nil; c = c.Outer {
		db.Meter.Tick()
		assumed = append(assumed, c.Added...)
	}
	e := &evaluation{database: db, stratum: whole, store: p.Store}
	fr, _ := e.assume(frame{world: db.root}, assumed, at.Goal, false)
	return e.answers(at.Goal, fr)
}

// waiting makes a step of each late iteration, so that a fixpoint that never comes meets the limit on steps.
type waiting struct {
	unwatched
	db   *database
	show *harropview.Narrator
}

func (w waiting) iterating() {
	if w.db.round > patience {
		w.db.Keep(160)
		w.show.Emit(trace.Event{Rule: "db-reading", Round: w.show.Round,
			Says: engine.Saying("The proof waits for a fixpoint, which iteration @ has not reached.", w.db.round-1)})
	}
}

// readOff shows a proof for each answer in the fixpoint.
func (db *database) readOff(show *harropview.Narrator) {
	start := show.Start()
	e := show.Event(harrop.Visit{State: start})
	e.Rule, e.Says = "db-reading", engine.Saying("A search would be long or endless here, so each choice is read off the fixpoint.")
	show.Emit(e)
	q, closing := db.question(), trace.Event{}
	for row := int32(0); !q.finished; {
		db.round = q.level
		db.iterating()
		db.raise(q, q.level+1)
		if !db.settle(q) && q.level <= patience {
			continue
		}
		for ; row < q.Count; row++ {
			if !q.gone(row, whole) {
				r := &reading{Narrator: show, state: start}
				r.follow(db.Query, q.reasons[row], nil)
				closing = r.latest
			}
		}
	}
	last := trace.Event{Rule: "db-reading", Round: show.Round, Final: true, Figures: closing.Figures,
		Says: engine.Saying("The fixpoint forces nothing more, so by Theorem 1 that is all: the goal has @.", engine.Count(len(show.Answers.All), "answer"))}
	if len(show.Answers.All) == 0 {
		last.Says = engine.Saying("The fixpoint does not force the goal, so by Theorem 1 it has no proof.")
	}
	show.Emit(last)
}

// A reading builds the proof that a reason stands for, one rule at a time.
type reading struct {
	*harropview.Narrator
	state  *harrop.State
	latest trace.Event
}

// follow proves the open sequent, whose goal is a copy of g. assumed holds the
// sequent's own copy of each assumption of the world that g was forced in.
func (r *reading) follow(g *harrop.Goal, why *reason, assumed []harrop.Listed) {
	if g == nil {
		return
	}
	r.Meter.Enter()
	defer r.Meter.Leave()
	for g != nil {
		var u use
		if i := slices.IndexFunc(why.uses, func(u use) bool { return u.goal == g }); i >= 0 {
			u = why.uses[i]
		}
		r.Meter.Work(len(why.uses) + len(assumed))
		switch at := r.state.Open(); g.Kind {
		case harrop.Atom:
			why = u.table.reasons[u.row]
			if len(u.table.world.assumed) == 0 {
				assumed = nil
			}
			if why.origin >= 0 {
				r.apply(assumed[why.origin])
			} else {
				r.apply(harrop.Listed{Clause: why.Clause, Number: why.place})
			}
			g = why.Body
		case harrop.Or:
			r.apply(harrop.Choice{Number: u.side})
			g = g.Side(u.side)
		case harrop.Implies:
			r.apply(harrop.Choice{})
			all := slices.Clone(assumed)
			for i, c := range at.Goal.Clauses {
				all = append(all, harrop.Listed{Clause: c, Number: at.Delta.Size + i})
			}
			assumed, g = nil, g.Right
			for _, origin := range u.origins {
				assumed = append(assumed, all[origin])
			}
		case harrop.Constraint, harrop.Not:
			r.apply(harrop.Choice{})
			return
		default:
			r.apply(harrop.Choice{})
			r.follow(g.Left, why, assumed)
			g = g.Right
		}
	}
}

func (r *reading) apply(choice harrop.Choice) {
	r.state = r.Apply(r.state, choice)
	if r.state == nil {
		panic("db: a derivation in the fixpoint is no proof")
	}
	r.latest = r.Event(harrop.Visit{State: r.state})
	r.Emit(r.latest)
}

package db

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// load returns a traced job, or nil if the text has an error.
func load(program, query string) *engine.Job {
	report, limits := &syntax.Report{}, syntax.Limits{Nesting: 1000, Bits: 1000}
	p := check.Check(syntax.Parse(program, limits, report), syntax.ParseQuery(query, limits, report), check.DB, report)
	if report.Failed() {
		return nil
	}
	job := &engine.Job{Program: p, Checked: sorts.Check(p, report), Meter: budget.New(0, 0, nil), Depth: 5, Traced: true}
	if report.Failed() {
		return nil
	}
	return job
}

// A writer makes programs over p0 … p4, each of one argument. A clause negates only predicates before its own.
type writer struct {
	*rapid.T
	values, relations []string
	bound             int
}

func (w *writer) pick(n int) int { return rapid.IntRange(0, n-1).Draw(w.T, "") }

func (w *writer) term(vars []string) string {
	all := slices.Concat(vars, vars, w.values)
	return all[w.pick(len(all))]
}

func (w *writer) constraint(vars []string) string {
	return vars[w.pick(len(vars))] + " " + w.relations[w.pick(len(w.relations))] + " " + w.term(vars)
}

// goal uses the predicates below top.
func (w *writer) goal(size, top int, vars []string) string {
	atom := func(top int) string { return fmt.Sprintf("p%d(%s)", max(0, top-1-w.pick(3)), w.term(vars)) }
	if size == 0 {
		return atom(top)
	}
	switch kind := w.pick(10); kind {
	case 0, 1:
		return "(" + w.goal(size-1, top, vars) + []string{", ", " ; "}[kind] + w.goal(size-1, top, vars) + ")"
	case 2:
		return "(" + w.goal(size-1, top, vars) + ", " + w.constraint(vars) + ")"
	case 3, 4:
		if top > 1 {
			return "not " + w.goal(size-1, top-1, vars)
		}
	case 5:
		return "(" + atom(1+w.pick(top)) + " => " + w.goal(size-1, top, vars) + ")"
	case 6:
		return "(" + w.constraint(vars) + " => " + w.goal(size-1, top, vars) + ")"
	case 7, 8:
		w.bound++
		v := fmt.Sprint("V", w.bound)
		return []string{"exists(", "forall("}[kind-7] + v + ", " + w.goal(size-1, top, append(slices.Clip(vars), v, v)) + ")"
	case 9:
		w.bound++
		v := fmt.Sprint("V", w.bound)
		return fmt.Sprintf("(forall(%s, (p%d(%[1]s) :- p0(%[1]s), %[3]s)) => %[4]s)",
			v, w.pick(top), w.constraint(append([]string{v}, vars...)), w.goal(size-1, top, vars))
	}
	return atom(top)
}

func randomProgram(t *rapid.T) (program, query string) {
	w := &writer{T: t, values: []string{"0", "1", "2"}, relations: []string{"<", ">=", "=", `\=`, "= 1 +"}}
	var b strings.Builder
	if kind := w.pick(4); kind >= 2 {
		w.values, w.relations = []string{"a", "b", "c"}, []string{"=", `\=`}
		for i := range 5 * (kind - 2) {
			fmt.Fprintf(&b, "%s:- type(p%d(d)).\n", map[int]string{0: ":- domain(d, [a, b, c]).\n"}[i], i)
		}
	}
	for head := range 5 {
		for range 1 + w.pick(2) {
			switch kind := w.pick(6); {
			case kind == 0:
				fmt.Fprintf(&b, "p%d(%s).\n", head, w.term(nil))
			case kind == 1 || head == 0:
				fmt.Fprintf(&b, "p%d(X) :- %s.\n", head, w.constraint([]string{"X"}))
			default:
				fmt.Fprintf(&b, "p%d(X) :- %s.\n", head, w.goal(w.pick(3), head+w.pick(2), []string{"X"}))
			}
		}
	}
	return b.String(), w.goal(1+w.pick(3), 2+w.pick(4), []string{"A", "B"})
}

// randomWork bounds one run on a random program, some of which have no fixpoint in reach.
const randomWork = 300_000

func forRandomPrograms(t *testing.T, property func(t *rapid.T, job *engine.Job, g *graph)) {
	tried, finished := 0, 0
	seeded.Check(t, func(t *rapid.T) {
		for range 4 {
			program, query := randomProgram(t)
			t.Logf("%s?- %s.", program, query)
			job := load(program, query)
			if job == nil {
				t.Fatal("the program has an error")
			}
			g := compile(job)
			tried++
			if g.cycle == nil && job.Meter.Try(randomWork, func() { budget.Catch(func() { property(t, job, g) }) }) {
				finished++
			}
		}
	})
	t.Logf("%d of %d programs were run to the end", finished, tried)
	if !t.Failed() && 3*finished < tried {
		t.Error("that is too few")
	}
}

func TestTheorem1HoldsOnRandomPrograms(t *testing.T) {
	forRandomPrograms(t, func(t *rapid.T, job *engine.Job, g *graph) {
		runCompare(job, func(e trace.Event) {
			if c, ok := e.Change.(*trace.Check); ok && c.Standing == trace.Differs {
				for _, item := range e.Detail().Items {
					t.Log(item.Label.Spell(trace.Plain))
					for _, line := range item.Lines {
						t.Log("  ", line.Spell(trace.Plain))
					}
				}
				t.Fatalf("it fails at depth %d", c.Depth)
			}
		}, g)
	})
}

// A show panics if the proof checker rejects a proof.
func TestProofsReadOffTheFixpointAreCheckedAndGiveItsAnswers(t *testing.T) {
	forRandomPrograms(t, func(t *rapid.T, job *engine.Job, g *graph) {
		db := newDatabase(g, true)
		d := &depth{database: db, query: db.question()}
		db.complete(d.query)
		d.force()
		show := harropview.NewNarrator(job, func(trace.Event) {}, db.prover())
		db.readOff(show)
		if len(d.uncovered(d.forced, show.Answers.All))+len(d.uncovered(show.Answers.All, d.forced)) > 0 {
			t.Fatal("the answers differ")
		}
	})
}

// change spells what an event does to the result: its round, its answer, and the facts that it adds and removes.
func change(e trace.Event) string {
	text := fmt.Sprint(e.Round)
	if e.Answer != nil {
		text += " answers " + e.Answer.Spell(trace.Plain)
	}
	entry, ok := e.Change.(*trace.Entry)
	if !ok || entry.Inner || entry.Rejected {
		return text
	}
	spell := func(entry *trace.Entry) string {
		return fmt.Sprintf("%s of T%d^%d", entry.Fact.Spell(trace.Plain), entry.Column.Stratum, entry.Column.N)
	}
	text += " adds " + spell(entry)
	for _, old := range entry.Removes {
		text += " removes " + spell(old)
	}
	return text
}

func TestEveryStepOfARandomFixpointCanBeToldAndIsThatOfTheUntracedRun(t *testing.T) {
	removals := 0
	forRandomPrograms(t, func(t *rapid.T, job *engine.Job, g *graph) {
		var (
			steps            trace.Trace
			traced, untraced []string
		)
		runFixpoint(job, steps.Add, g)
		for _, e := range steps.Events {
			if said := e.Says().Spell(trace.Paper); !strings.HasSuffix(said, ".") || strings.Contains(said, "@") {
				t.Fatal(said)
			}
			traced = append(traced, change(e))
		}
		job.Traced = false
		runFixpoint(job, func(e trace.Event) { untraced = append(untraced, change(e)) }, compile(job))
		if !slices.Equal(traced, untraced) {
			t.Fatalf("traced   %q\nuntraced %q", traced, untraced)
		}
		removals += strings.Count(strings.Join(traced, ""), " removes ")
	})
	if !t.Failed() && removals == 0 {
		t.Error("no pair gave way to another")
	}
}

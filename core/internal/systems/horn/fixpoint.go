package horn

import (
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

func runFixpoint(job *engine.Job, emit engine.Emit) {
	t := newIterates(job, emit, engine.Letter("T", ""), "consequence")
	if !job.Traced && t.program.isDatalog() {
		t.datalog = newDatalog(t.program)
	}
	t.run(trace.Say("Iteration starts from the empty set: nothing is known yet."))
	t.finish(trace.Say("so this is the least fixpoint, with @", engine.Count(t.atoms, "atom")))
}

// iterates shows an interpretation as it grows, and the query's answers in it.
type iterates struct {
	*interpretation
	job      *engine.Job
	emit     engine.Emit
	operator trace.Text
	rule     string

	rows    []*trace.Row
	column  *trace.Column
	entries [][]*trace.Entry // of a traced run, in the order of each relation
	atoms   int
	answers int
	// loose is the one entry of an untraced run: nobody keeps it.
	loose   trace.Entry
	speller notation.Speller
}

func newIterates(job *engine.Job, emit engine.Emit, operator trace.Text, rule string) *iterates {
	p := compile(job.Program, job.Meter, asClauses)
	t := &iterates{
		interpretation: newInterpretation(p), job: job, emit: emit, operator: operator, rule: rule,
		entries: make([][]*trace.Entry, len(p.predicates)),
	}
	for _, predicate := range p.predicates {
		job.Meter.Tick()
		job.Meter.Hold(int(unsafe.Sizeof(trace.Row{})) + sliceBytes + closureBytes)
		t.rows = append(t.rows, &trace.Row{Label: notation.Symbol(predicate.String())})
	}
	if p.query != nil {
		// Having no answer in the model does not tell finite from infinite failure.
		job.Findings = func() trace.Findings {
			if t.answers > 0 {
				return trace.Findings{Verdict: success}
			}
			return trace.Findings{Verdict: unknown}
		}
	}
	return t
}

func (t *iterates) power(n int) trace.Text { return engine.Power(t.operator, n) }

// columnBytes includes the pieces of the label.
const columnBytes = int(unsafe.Sizeof(trace.Column{})) + 4*closureBytes

func (t *iterates) newColumn(n int) *trace.Column {
	return &trace.Column{Label: trace.Join(t.power(n), notation.Symbol("(∅)")), Stratum: 1}
}

// run iterates until nothing is new.
func (t *iterates) run(opening trace.Text) {
	start := t.newColumn(0)
	start.Note = notation.Symbol("∅")
	t.emit(trace.Event{Rule: t.rule, Says: func() trace.Text { return opening }, Change: trace.NewTable(t.rows, start)})
	answers := &reader{}
	if t.program.query != nil {
		answers = t.newReader(t.program.query)
	}
	for grew := true; grew; grew = t.iterate(t.derived) {
		answers.read(t.answered)
		t.job.Meter.Hold(columnBytes)
		t.column = t.newColumn(t.n + 1)
	}
}

// finish emits the iteration that added nothing, with what follows from that.
func (t *iterates) finish(conclusion trace.Text) {
	t.column.Note = trace.Say("= @", t.power(t.n-1))
	t.emit(trace.Event{
		Rule: "fixpoint", Round: t.n, Final: true, Change: t.column,
		Says: func() trace.Text {
			return trace.Join(trace.Say("@ adds nothing to @, ", t.power(t.n), t.power(t.n-1)), conclusion, trace.Say("."))
		},
	})
}

func (t *iterates) derived(d derivation) {
	t.atoms++
	if !t.job.Traced {
		t.loose.Column, t.loose.Fact = t.column, t.speller.Fact(d.atom.(*term.Fn))
		t.emit(trace.Event{Round: t.n, Change: &t.loose})
		return
	}
	row := d.clause.predicate.index
	entry := &trace.Entry{Row: t.rows[row], Column: t.column, Fact: notation.Fact(d.atom)}
	e := trace.Event{Rule: t.rule, Sources: d.clause.sources, Round: t.n, Change: entry}
	t.entries[row], entry.From = append(t.entries[row], entry), t.premises(d)
	c := d.clause
	e.Says = func() trace.Text { return derivedSentence(c, entry) }
	e.Detail = func() trace.Detail {
		return trace.Detail{
			Inference: engine.Inference(entry.From, trace.Say(c.name()), entry.Fact),
			Items:     []trace.Item{engine.Item(c.name(), c.renamed(0))},
		}
	}
	t.emit(e)
}

func (t *iterates) answered(d derivation) {
	q := t.program.query
	t.job.Meter.Work(len(q.named))
	answer := q.answerOf(d.atom)
	e := trace.Event{Rule: "answer", Sources: d.clause.sources, Round: t.n, Answer: answer}
	if t.job.Traced {
		from := t.premises(d)
		e.Says = func() trace.Text {
			if len(from) == 0 {
				return trace.Say("The query needs no atom: the answer is @.", answer)
			}
			return trace.Say("The query matches @: the answer is @.", engine.Facts(from), answer)
		}
		e.Change = &trace.Reading{From: from}
		e.Detail = func() trace.Detail {
			return trace.Detail{
				Inference: engine.Inference(from, trace.Say("the query"), answer),
				Items:     []trace.Item{engine.Item("Query", notation.Terms(term.Subst{}, d.clause.atoms()))},
			}
		}
	}
	t.emit(e)
	t.answers++
}

// entryBytes is a traced fact or answer, with the functions that tell of it.
const entryBytes = int(unsafe.Sizeof(trace.Entry{})) + 3*closureBytes

func (t *iterates) premises(d derivation) []*trace.Entry {
	t.job.Meter.Hold(entryBytes + pointerBytes*len(d.premises))
	from := make([]*trace.Entry, len(d.premises))
	for i, position := range d.premises {
		from[i] = t.entries[d.clause.body[i].predicate.index][position]
	}
	return from
}

func derivedSentence(c *clause, entry *trace.Entry) trace.Text {
	switch len(entry.From) {
	case 0:
		return trace.Say("@ needs no premise, so it gives @ at once.", c.name(), entry.Fact)
	case 1:
		return trace.Say("@ takes @ and gives @.", c.name(), entry.From[0].Fact, entry.Fact)
	}
	return trace.Say("@ joins @ with @ and gives @.", c.name(), entry.From[0].Fact, engine.Facts(entry.From[1:]), entry.Fact)
}

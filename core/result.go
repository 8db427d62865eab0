package core

import (
	"context"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// A Result is what a run found. It is the JSON object of the command line and the API.
type Result struct {
	System string `json:"system"`
	View   string `json:"view"`
	trace.Outcome
	Diagnostics []trace.Diagnostic `json:"diagnostics"`
	// Answers holds formulas in the plain spelling.
	Answers []string `json:"answers"`
	// Iterations and Facts are set by the views that iterate an operator.
	Iterations []Iteration `json:"iterations,omitzero"`
	Facts      []string    `json:"facts,omitzero"`
	// Theorems is set by the compare views.
	Theorems []Theorem `json:"theorems,omitzero"`
	trace.Findings
}

// An Iteration is what one application of an operator changed.
type Iteration struct {
	Stratum int      `json:"stratum"`
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	// n is its number in its stratum, in the views where an iteration may change only an inner context.
	n int
}

// iterationBytes allows for the column that an iteration keeps alive.
const iterationBytes = int(unsafe.Sizeof(Iteration{}) + unsafe.Sizeof(trace.Column{}))

// A Theorem is how a theorem fared on the program.
type Theorem struct {
	Name     string         `json:"name"`
	Standing trace.Standing `json:"standing"`
	Depth    int            `json:"depth"`
	// Reason says why it is untested, or what besides the depth keeps it from holding outright.
	Reason string `json:"reason,omitempty"`
}

// An Observer follows an evaluation as it happens. Either function may be nil.
type Observer struct {
	Answer func(answer string)
	Step   func(step int, e trace.Event)
}

// Evaluate runs the program to its end or to a limit. If ctx is done first, that counts as the time limit.
func (p *Program) Evaluate(ctx context.Context) Result {
	return p.evaluate(ctx, &engine.Job{Reported: true}, Observer{})
}

// Observe is Evaluate with an observer, and without the streams, which cost far more than the answers.
func (p *Program) Observe(ctx context.Context, o Observer) Result {
	return p.evaluate(ctx, &engine.Job{Traced: o.Step != nil}, o)
}

// A collector builds a result from events.
type collector struct {
	Result
	speller
	columns []*trace.Column // one for each iteration
	gone    map[string]int  // facts that were struck out in a later iteration
}

func (p *Program) evaluate(ctx context.Context, job *engine.Job, o Observer) Result {
	run := p.start(job)
	defer run.Close()
	c := collector{speller: speller{run: run}, gone: map[string]int{}}
	c.Result = Result{System: p.System, View: p.View.Name, Diagnostics: p.Diagnostics, Answers: []string{}}
	step := 0
	run.take = func(e *trace.Event) bool {
		if o.Step != nil {
			o.Step(step, *e)
			step++
		}
		c.take(e.Change)
		if e.Answer != nil {
			c.Answers = append(c.Answers, c.spell(e.Answer))
			if o.Answer != nil {
				o.Answer(c.Answers[len(c.Answers)-1])
			}
		}
		return true
	}
	run.pull(ctx, nil)
	c.Outcome, c.Findings = run.Outcome(), run.Findings()
	c.Diagnostics = append(slices.Clip(c.Diagnostics), run.Warnings()...)
	if fault := run.Fault(); fault != nil {
		c.Diagnostics = append(c.Diagnostics, *fault)
	}
	c.listFacts()
	if c.Status == trace.Running {
		c.Status, c.Limit = trace.Limited, string(budget.Time)
	}
	return c.Result
}

// listFacts lists what the iterations added and did not take away again.
func (c *collector) listFacts() {
	count := 0
	for _, iteration := range c.Iterations {
		count += len(iteration.Added)
	}
	c.Facts = slices.Grow(c.Facts, count)
	for _, iteration := range c.Iterations {
		for _, fact := range iteration.Added {
			if len(c.gone) > 0 && c.gone[fact] > 0 {
				c.gone[fact]--
			} else {
				c.Facts = append(c.Facts, fact)
			}
		}
	}
}

func (c *collector) take(change any) {
	switch change := change.(type) {
	case interface {
		Cell(*trace.Row, *trace.Column) []*trace.Entry
	}: // a table, or a picture that embeds one
		c.Iterations, c.Facts = []Iteration{}, []string{}
	case *trace.Entry:
		if !change.Rejected && !change.Inner {
			fact, iteration := c.spell(change.Fact), c.iteration(change.Column)
			iteration.Added = append(iteration.Added, fact)
			c.remove(change.Column, change.Removes)
		}
	case *trace.Removal:
		c.remove(change.Column, change.Entries)
	case *trace.Diagram:
		for _, claim := range change.Claims {
			c.Theorems = append(c.Theorems, Theorem{Name: claim.Name, Standing: trace.Untested, Reason: "the run stopped before its first check"})
		}
	case *trace.Check:
		i := slices.IndexFunc(c.Theorems, func(t Theorem) bool { return t.Name == change.Claim.Name })
		c.Theorems[i] = Theorem{Name: change.Claim.Name, Standing: change.Standing, Depth: change.Depth, Reason: change.Reason}
	}
}

func (c *collector) iteration(column *trace.Column) *Iteration {
	i := len(c.columns)
	for i > 0 && c.columns[i-1].Stratum == column.Stratum && c.columns[i-1].N > column.N {
		i-- // an entry may come late to an earlier iterate
	}
	if i == 0 || c.columns[i-1] != column {
		added := []string{}
		if i > 0 && i == len(c.columns) { // iterations tend to be of a size
			added = slices.Grow(added, len(c.Iterations[i-1].Added))
		}
		c.run.job.Meter.Pin(iterationBytes)
		c.columns = slices.Insert(c.columns, i, column)
		c.Iterations = slices.Insert(c.Iterations, i, Iteration{Stratum: column.Stratum, Added: added, Removed: []string{}, n: column.N})
		i++
	}
	return &c.Iterations[i-1]
}

// remove strikes facts out. One that came in the same iteration was never part of an iterate.
func (c *collector) remove(column *trace.Column, entries []*trace.Entry) {
	for _, e := range entries {
		if e.Inner {
			continue
		}
		fact, iteration := c.spell(e.Fact), c.iteration(column)
		if e.Column != column {
			c.gone[fact]++
			iteration.Removed = append(iteration.Removed, fact)
			continue
		}
		c.spend(len(iteration.Added))
		if i := slices.Index(iteration.Added, fact); i >= 0 {
			iteration.Added = slices.Delete(iteration.Added, i, i+1)
		}
	}
}

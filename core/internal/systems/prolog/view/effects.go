package view

import (
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/trace"
)

const (
	effectBytes = int(unsafe.Sizeof(trace.Effect{}) + unsafe.Sizeof(trace.Writing{}))
	// dynamicClauseBytes allows for a clause's text, and for its places in an effect, the trace and a map.
	dynamicClauseBytes = int(unsafe.Sizeof(trace.DynamicClause{})) + budget.ClosureBytes + 8*budget.PointerBytes
)

// effects gathers what a run writes and does to its database, for the next event.
// A narrator embeds it, for the Wrote and Changed of a [prolog.Recorder].
//
// Its memory is pinned, since it is told of effects in the middle of a built-in, which may release what it held.
type effects struct {
	job     *engine.Job
	wrote   strings.Builder
	pending trace.Effect
	live    map[*sld.Clause]*trace.DynamicClause
}

func newEffects(job *engine.Job) *effects {
	return &effects{job: job, live: map[*sld.Clause]*trace.DynamicClause{}}
}

// Wrote implements [prolog.Recorder].
func (e *effects) Wrote(text string) {
	e.job.Meter.Pin(len(text))
	e.wrote.WriteString(text)
}

// Changed implements [prolog.Recorder].
func (e *effects) Changed(c *sld.Clause, added bool) {
	if added {
		e.add(c)
	} else if shown := e.live[c]; shown != nil {
		delete(e.live, c)
		e.job.Meter.Pin(c.Bytes()) // the machine will let go of it, but the trace does not
		e.pending.Erased = append(e.pending.Erased, shown)
	}
}

func (e *effects) add(c *sld.Clause) {
	p := c.Head.Predicate
	shown := &trace.DynamicClause{
		Predicate: syntax.Predicate{Name: p.Name, Arity: p.Arity}.String(),
		Text:      trace.Join(formatter{programOf(e.job)}.clause(c, 0), trace.Of(trace.Symbol, ".")),
		First:     c.AddedFirst(),
		Consulted: prolog.ClauseOf(c) != nil,
	}
	e.job.Meter.Pin(dynamicClauseBytes + len(shown.Predicate))
	e.live[c] = shown
	e.pending.Added = append(e.pending.Added, shown)
}

// take returns the effects since it was last called, or nil if there were none.
func (e *effects) take() *trace.Effect {
	if e.wrote.Len() == 0 && e.pending.Added == nil && e.pending.Erased == nil {
		return nil
	}
	e.job.Meter.Pin(effectBytes)
	effect := e.pending
	effect.Wrote = e.wrote.String()
	e.pending = trace.Effect{}
	e.wrote.Reset()
	return &effect
}

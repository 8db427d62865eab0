package gclp

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// passGlobals gives each declaration the globals that its calls need and do not capture.
func (t *translation) passGlobals() {
	for grew := len(t.globals) > 0; grew; {
		grew = false
		for _, d := range slices.Backward(t.declarations) {
			t.meter.Work(1 + len(d.calls))
			for _, c := range d.calls {
				for _, v := range c.callee.globals {
					t.meter.Work(len(d.globals) + 1)
					if t.captures[c][v.Name] == nil && !slices.Contains(d.globals, v) {
						t.meter.Hold(pointerBytes)
						d.globals, grew = append(d.globals, v), true
					}
				}
			}
		}
	}
}

// finish completes the calls of a pattern, and returns its free variables, some perhaps twice.
func (t *translation) finish(g *goal) (free []*term.Var) {
	t.meter.Enter()
	defer t.meter.Leave()
	switch g.kind {
	case constraint:
		return t.solver.Free(g.formula)
	case call:
		for _, v := range g.callee.globals {
			if inner := t.captures[g][v.Name]; inner != nil {
				v = inner
			}
			g.args = append(g.args, v)
		}
		whole := term.NewFn(g.callee.predicate.String(), g.args...)
		g.shape, _ = t.shapes.Add(t.meter, whole)
		g.free = t.solver.Free(solver.IsNumber(whole))
		t.meter.Hold(termBytes*cap(g.args) + pointerBytes*cap(g.free))
		return g.free
	default:
	}
	for _, part := range g.parts {
		free = append(free, t.finish(part)...)
	}
	free = distinct(t.meter, free, g.vars)
	if g.kind == or {
		t.meter.Hold(pointerBytes * cap(free))
		t.choices++
		g.shape, g.free = -t.choices, free
	}
	return free
}

// distinct returns the variables once each, less those to leave out.
func distinct(m *budget.Meter, vars, without []*term.Var) (kept []*term.Var) {
	m.Work(len(vars) + len(without))
	seen := map[*term.Var]bool{}
	for _, v := range without {
		seen[v] = true
	}
	for _, v := range vars {
		if !seen[v] {
			seen[v], kept = true, append(kept, v)
		}
	}
	return kept
}

func (t *translation) finishQuery() {
	q := t.query
	free, shared := t.finish(q.positive), []*term.Var(nil)
	for _, g := range q.negated {
		shared = append(shared, t.finish(g)...)
	}
	for _, v := range slices.Concat(free, shared) {
		if t.globals[v.Name] == v && v.Name[0] != '_' {
			q.asked = append(q.asked, v)
		}
	}
	q.asked = distinct(t.meter, q.asked, nil)
	q.observed = distinct(t.meter, slices.Concat(q.asked, shared), nil)
}

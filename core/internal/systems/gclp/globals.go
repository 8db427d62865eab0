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
		for _, d := range slices.Backward(t.Declarations) {
			t.Meter.Work(1 + len(d.calls))
			for _, c := range d.calls {
				for _, v := range c.Callee.Globals {
					t.Meter.Work(len(d.Globals) + 1)
					if t.captures[c][v.Name] == nil && !slices.Contains(d.Globals, v) {
						t.Meter.Hold(budget.PointerBytes)
						d.Globals = append(d.Globals, v)
						grew = true
					}
				}
			}
		}
	}
}

// finish adds the callee's globals to the arguments of each call in a pattern, and numbers the shapes.
// It returns the pattern's free variables, some perhaps twice.
func (t *translation) finish(g *Goal) (free []*term.Var) {
	t.Meter.Enter()
	defer t.Meter.Leave()
	switch g.Kind {
	case Constraint:
		return t.Solver.Free(g.Formula)
	case Call:
		for _, v := range g.Callee.Globals {
			if inner := t.captures[g][v.Name]; inner != nil {
				v = inner
			}
			g.Args = append(g.Args, v)
		}
		whole := term.NewFn(g.Callee.Predicate.String(), g.Args...)
		g.shape, _ = t.shapes.Add(t.Meter, whole)
		g.free = t.Solver.Free(solver.IsNumber(whole))
		t.Meter.Hold(termBytes*cap(g.Args) + budget.PointerBytes*cap(g.free))
		return g.free
	default:
	}
	for _, part := range g.Parts {
		free = append(free, t.finish(part)...)
	}
	free = distinct(t.Meter, free, g.Vars)
	if g.Kind == Or {
		t.Meter.Hold(budget.PointerBytes * cap(free))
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
			seen[v] = true
			kept = append(kept, v)
		}
	}
	return kept
}

// finishQuery is finish for the query's goals. It also settles which variables are asked and observed.
func (t *translation) finishQuery() {
	q := t.Query
	free := t.finish(q.Positive)
	var shared []*term.Var
	for _, g := range q.Negated {
		shared = append(shared, t.finish(g)...)
	}
	for _, v := range slices.Concat(free, shared) {
		if t.globals[v.Name] == v && v.Name[0] != '_' {
			q.Asked = append(q.Asked, v)
		}
	}
	q.Asked = distinct(t.Meter, q.Asked, nil)
	q.Observed = distinct(t.Meter, slices.Concat(q.Asked, shared), nil)
}

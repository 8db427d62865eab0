package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

func iterate(stratum, n int) trace.Text { return engine.Power(harropview.Numbered("T", stratum), n) }

func fix(stratum int) trace.Text { return harropview.Numbered("fix", stratum) }

func predicateText(p *db.Predicate) trace.Text { return notation.Symbol(p.String()) }

func predicatesText(all []*db.Predicate) trace.Text {
	return notation.List(len(all), ", ", func(i int) trace.Text { return predicateText(all[i]) })
}

// factText returns a row as a clause.
func factText(d *db.Database, t *db.Table, row int32) trace.Text {
	return notation.Later(func() trace.Text {
		if t.Constraint(row) != nil || len(t.World.Parameters) > 0 {
			return pairText(t, d.Formula(t, row))
		}
		args := make([]term.Term, t.Width)
		d.Terms(args, t.Row(row))
		return notation.Fact(term.NewFn(t.Atom.Name, args...))
	})
}

// pairText returns a pair as a clause. Values of arguments go into the atom, but those of parameters are conditions.
func pairText(t *db.Table, f *solver.Formula) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		conditions, rest := splitConditions(t, f)
		// The conditions follow the neck or, if the rest has used that, a comma.
		separator := " ← "
		if n == trace.Plain {
			separator = " :- "
		}
		going := solver.Fact(t.Atom, rest)(n, func(p trace.Piece) bool {
			if p.Text == separator {
				separator = ", "
			}
			return put(p)
		})
		if !going || len(conditions) == 0 {
			return going
		}
		list := notation.List(len(conditions), ", ", func(i int) trace.Text { return solver.Text(conditions[i]) })
		return trace.Join(notation.Symbol(separator), list)(n, put)
	}
}

// splitConditions takes out of a pair's formula the equations that set a parameter to something other than an argument.
func splitConditions(t *db.Table, f *solver.Formula) (conditions []*solver.Formula, rest *solver.Formula) {
	var locals []*term.Var
	if f.Op == solver.OpExists {
		locals, f = f.Vars, f.Parts[0]
	}
	arguments := map[term.Term]bool{}
	for _, v := range t.Atom.Args {
		arguments[v] = true
	}
	var others []*solver.Formula
	for _, part := range f.Split(solver.OpAnd) {
		v, _ := part.Left.(*term.Var)
		if part.Op == solver.OpEqual && t.World.HasParameter(v) && !arguments[part.Right] {
			conditions = append(conditions, part)
		} else {
			others = append(others, part)
		}
	}
	return conditions, solver.Exists(locals, solver.And(others...))
}

func worldName(w *db.World) trace.Text { return harropview.Numbered("Δ", w.Number) }

func worldText(w *db.World) trace.Text {
	return trace.Join(worldName(w), notation.Symbol(" = "), engine.Letter("Δ", ""), notation.Symbol(" ∪ {"),
		notation.List(len(w.Assumed), ", ", func(i int) trace.Text { return assumptionText(w.Assumed[i]) }), notation.Symbol("}"))
}

func assumedTexts(w *db.World) []trace.Text {
	texts := make([]trace.Text, len(w.Assumed))
	for i, a := range w.Assumed {
		texts[i] = assumptionText(a)
	}
	return texts
}

func assumptionText(a db.Assumption) trace.Text {
	return notation.Later(func() trace.Text {
		values := term.NewStore(budget.New(0, 0, nil))
		for i, t := range a.Bindings {
			values.Bind(a.Free[i], t)
		}
		return harropview.ClauseText(a.Clause, values.Save())
	})
}

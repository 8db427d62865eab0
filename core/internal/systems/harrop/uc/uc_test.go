package uc

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A fixture is what a test needs to write a proof by hand, with no search.
type fixture struct {
	*Checker
	// a is the query's first variable, if it has one.
	a *term.Var
}

func newFixture(t *testing.T, system check.System, text string) fixture {
	report := &syntax.Report{}
	m := budget.New(0, 0, nil)
	file := syntax.Parse(text, syntax.Limits{}, report)
	program := check.Check(file, file.Queries[0], system, report)
	s := solver.New(m)
	table := sorts.Infer(s, program, report)
	if report.Failed() {
		t.Fatalf("%s: %v", text, report)
	}
	d := fixture{Checker: NewChecker(m, s, program, table, table.Lower(s, program))}
	if free := d.lower.Free(program.Query); len(free) > 0 {
		d.a = free[0]
	}
	return d
}

// fresh returns a new variable for the first one of the first clause.
func (d fixture) fresh() *term.Var { return d.solver.Var("Y", d.solver.Sort(d.delta[0].vars[0])) }

// witnessed returns a proof of exists(X, p(X)) from p(_), with the given witness for X.
func (d fixture) witnessed(witness func(x *term.Var) *solver.Formula) *Proof {
	x, y := d.fresh(), d.fresh()
	clause := &Proof{Rule: Clause, Vars: []*term.Var{y}, Witness: solver.Equal(y, x)}
	return &Proof{Rule: Exists, Vars: []*term.Var{x}, Witness: witness(x), Premises: []*Proof{clause}}
}

func ground(text string) term.Term {
	return new(syntax.Scope).Term(syntax.ParseQuery(text, syntax.Limits{}, &syntax.Report{}))
}

func fact(number int) *Proof { return &Proof{Rule: Clause, Choice: number, Witness: solver.True} }

func by(rule Rule, premises ...*Proof) *Proof { return &Proof{Rule: rule, Premises: premises} }

func expect(t *testing.T, name string, err error, complaint string) {
	t.Helper()
	if complaint == "" && err != nil || complaint != "" && (err == nil || !strings.Contains(err.Error(), complaint)) {
		t.Errorf("%s: got %v, want %q", name, err, complaint)
	}
}

func TestAnAtomMustLieInItsDeclaredDomain(t *testing.T) {
	const (
		numbers = ":- domain(d, 0..3).  :- type(p(d)).  p(_X + 1).  ?- p(A + 1)."
		trees   = ":- domain(d, [f(a), f(b)]).  :- type(p(d)).  p(f(_)).  ?- p(f(A))."
		second  = ":- domain(d, 0..3).  :- type(p(real, d)).  p(X, X + 1).  ?- p(A + 0, A + 1)."
	)
	for _, c := range []struct{ text, value, complaint string }{
		{numbers, "2", ""}, {numbers, "3", "domain"}, {numbers, "99", "domain"}, {numbers, "0.5", "domain"},
		{trees, "b", ""}, {trees, "c", "domain"},
		{second, "2", ""}, {second, "3", "domain"},
	} {
		for _, system := range []check.System{check.HH, check.DB} {
			d := newFixture(t, system, c.text)
			y := d.fresh()
			proof := &Proof{Rule: Clause, Vars: []*term.Var{y}, Witness: solver.Equal(y, d.a)}
			expect(t, c.text+" at "+c.value, d.Check(solver.Equal(d.a, ground(c.value)), proof), c.complaint)
		}
	}
}

func TestEachSideConditionIsChecked(t *testing.T) {
	quantified := func(rule Rule, v *term.Var, witness *solver.Formula, premise *Proof) *Proof {
		return &Proof{Rule: rule, Vars: []*term.Var{v}, Witness: witness, Premises: []*Proof{premise}}
	}
	side := func(choice int) *Proof { return &Proof{Rule: Or, Choice: choice, Premises: []*Proof{fact(0)}} }
	for _, c := range []struct {
		name, text, complaint string
		proof                 func(fixture) *Proof
	}{
		{"an assumed clause", "q. ?- (p => p), q.", "", func(fixture) *Proof { return by(And, by(Implies, fact(1)), fact(0)) }},
		{"one out of its scope", "q. ?- (p => p), p.", "no such clause", func(fixture) *Proof { return by(And, by(Implies, fact(1)), fact(1)) }},
		{"one before its scope", "q. ?- p, (p => p).", "no such clause", func(fixture) *Proof { return by(And, fact(1), by(Implies, fact(1))) }},
		{"an assumed constraint", "p(1). ?- A = 1 => p(A).", "", func(fixture) *Proof { return by(Implies, fact(0)) }},
		{"one out of its scope", "p(1). ?- (A = 1 => p(A)), p(A).", "equals the head", func(fixture) *Proof { return by(And, by(Implies, fact(0)), fact(0)) }},
		{"another predicate's clause", "p(1). q(1). ?- q(1).", "does not fit", func(fixture) *Proof { return fact(0) }},
		{"a sum that equals the head", "p(1, 3). ?- p(1, 1 + 2).", "", func(fixture) *Proof { return fact(0) }},
		{"one that does not", "p(1, 3). ?- p(1, 1 + 1).", "equals the head", func(fixture) *Proof { return fact(0) }},
		{"a false constraint", "p. ?- p, 1 > 2.", "the constraint", func(fixture) *Proof { return by(And, fact(0), by(Constraint)) }},
		{"the right side", "p. ?- 1 > 2 ; p.", "", func(fixture) *Proof { return side(1) }},
		{"a third side", "p. ?- p ; p.", "no such side", func(fixture) *Proof { return side(2) }},
		{"a narrower sort", "p(1). p(a). ?- forall(X, p(X)).", "wrong sort", func(d fixture) *Proof {
			return quantified(Forall, d.solver.Var("X", d.solver.Enumerate(ground("1")).Sort()), nil, fact(0))
		}},
		{"a witness under ∀", "p(1). ?- forall(X, p(X)).", "equals the head", func(d fixture) *Proof {
			x := d.solver.Var("X", solver.Real)
			return quantified(Forall, x, solver.Equal(x, ground("1")), fact(0))
		}},
		{"a witness with a value", "p(_). ?- exists(X, p(X)).", "", func(d fixture) *Proof {
			return d.witnessed(func(x *term.Var) *solver.Formula { return solver.Equal(x, ground("1")) })
		}},
		{"one with no solution", "p(_). ?- exists(X, p(X)).", "has a solution", func(d fixture) *Proof {
			return d.witnessed(func(x *term.Var) *solver.Formula {
				return solver.And(solver.Equal(x, ground("1")), solver.Equal(x, ground("2")))
			})
		}},
		{"one that constrains an older variable", "p(_). ?- exists(X, p(X)), p(A).", "has a solution", func(d fixture) *Proof {
			return by(And, d.witnessed(func(x *term.Var) *solver.Formula {
				return solver.And(solver.Equal(x, ground("1")), solver.Equal(d.a, ground("1")))
			}), fact(0))
		}},
		{"a variable of the query", "e(A, A). ?- forall(X, e(X, A)).", "not new", func(d fixture) *Proof {
			y := d.fresh()
			return quantified(Forall, d.a, nil, &Proof{Rule: Clause, Vars: []*term.Var{y}, Witness: solver.Equal(y, d.a)})
		}},
		{"one variable for two", "e(A, A). ?- forall(X, forall(Y, e(X, Y))).", "not new", func(d fixture) *Proof {
			x, y := d.fresh(), d.fresh()
			return quantified(Forall, x, nil, quantified(Forall, x, nil, &Proof{Rule: Clause, Vars: []*term.Var{y}, Witness: solver.Equal(y, x)}))
		}},
		{"a variable of an earlier witness", "e(A, A). ?- exists(X, forall(Y, e(X, Y))).", "not new", func(d fixture) *Proof {
			x, y, z := d.fresh(), d.fresh(), d.fresh()
			return quantified(Exists, x, solver.Equal(x, y), quantified(Forall, y, nil, &Proof{Rule: Clause, Vars: []*term.Var{z}, Witness: solver.Equal(z, x)}))
		}},
	} {
		d := newFixture(t, check.HH, c.text)
		// The second round shows that a check leaves nothing behind.
		for range 2 {
			expect(t, c.name, d.Check(solver.True, c.proof(d)), c.complaint)
		}
	}
}

func TestNegationMustExcludeEachAnswer(t *testing.T) {
	d := newFixture(t, check.DB, `p(1). p(2). ?- \+ p(A).`)
	proof := &Proof{Rule: Not, Excluded: []*solver.Formula{solver.Equal(d.a, ground("1")), solver.Equal(d.a, ground("2"))}}
	expect(t, "A = 3", d.Check(solver.Equal(d.a, ground("3")), proof), "")
	expect(t, "A = 2", d.Check(solver.Equal(d.a, ground("2")), proof), "exclude")
}

package solver_test

import (
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func whole(n int) term.Term { return term.NewNum(big.NewRat(int64(n), 1)) }

// nest applies wrap so many times.
func nest[T any](times int, inner T, wrap func(T) T) T {
	for range times {
		inner = wrap(inner)
	}
	return inner
}

// long is a depth at which a recursion overflows the stack that smallStack leaves.
const long = 20_000

func smallStack(t *testing.T) {
	old := debug.SetMaxStack(1 << 20)
	t.Cleanup(func() { debug.SetMaxStack(old) })
}

func TestChainsOfOneOperatorNeedNoStack(t *testing.T) {
	smallStack(t)
	for _, c := range []struct {
		op          string
		operand     int
		left, right string // the answers to Y = ((X op n) op n) … and to Y = n op (n op … X), where X = 1
	}{
		{"+", 1, "20001", "20001"}, {"-", 1, "-19999", "1"}, {"*", -1, "1", "1"}, {"/", -1, "1", ""}, {"**", 1, "", "1"},
	} {
		for side, want := range []string{c.left, c.right} {
			if want == "" { // it takes brackets, which the parser limits
				continue
			}
			s := solver.New(budget.New(0, 0, nil))
			x, y := s.Var("X", solver.Real), s.Var("Y", solver.Real)
			chain := nest[term.Term](long, x, func(inner term.Term) term.Term {
				args := []term.Term{whole(c.operand), whole(c.operand)}
				args[side] = inner
				return term.NewFn(c.op, args...)
			})
			f := solver.And(solver.Equal(x, whole(1)), solver.Equal(y, chain))
			if got := plain(s.Project(f, []*term.Var{y})); got != "Y = "+want {
				t.Errorf("%s, nested in argument %d: got %s, want %s", c.op, side+1, got, want)
			}
		}
	}
}

func TestChainsOfConnectivesNeedNoStack(t *testing.T) {
	smallStack(t)
	s := solver.New(budget.New(0, 0, nil))
	x := s.Var("X", solver.Real)
	atom := solver.Compare(x, solver.OpLess, whole(1))
	for name, wrap := range map[string]func(*solver.Formula) *solver.Formula{
		"and, left":  func(f *solver.Formula) *solver.Formula { return solver.And(f, atom) },
		"and, right": func(f *solver.Formula) *solver.Formula { return solver.And(atom, f) },
		"or, left":   func(f *solver.Formula) *solver.Formula { return solver.Or(f, atom) },
		"or, right":  func(f *solver.Formula) *solver.Formula { return solver.Or(atom, f) },
		"implies":    func(f *solver.Formula) *solver.Formula { return solver.Implies(solver.Not(atom), f) },
		"not":        solver.Not,
		"exists":     func(f *solver.Formula) *solver.Formula { return solver.Exists([]*term.Var{s.Var("Y", solver.Term)}, f) },
		"forall":     func(f *solver.Formula) *solver.Formula { return solver.Forall([]*term.Var{s.Var("Y", solver.Term)}, f) },
	} {
		f := nest(long, atom, wrap)
		if got := plain(s.Simplify(f)); got != "X < 1" {
			t.Errorf("%s: got %s", name, got)
		}
		for _, n := range []trace.Notation{trace.Plain, trace.Paper} {
			if text := solver.Text(f).Spell(n); len(text) < long || strings.Count(text, "(") != strings.Count(text, ")") {
				t.Errorf("%s prints as %.40s…", name, text)
			}
		}
	}
}

func TestChainsOfVariablesAndTreesNeedNoStack(t *testing.T) {
	smallStack(t)
	s := solver.New(budget.New(0, 0, nil))
	vars := make([]*term.Var, long+1)
	for i := range vars {
		vars[i] = s.Var("X", solver.Real)
	}
	st := s.NewStore()
	tree := s.Var("T", solver.Term)
	for i := long; i > 0; i-- {
		st.Add(solver.Equal(vars[i], term.NewFn("+", vars[i-1], whole(1))))
	}
	st.Add(solver.Equal(vars[0], whole(0)))
	st.Add(solver.Equal(tree, nest[term.Term](long, term.NewFn("+", vars[long], whole(1)), func(inner term.Term) term.Term {
		return term.NewFn("s", inner)
	})))
	got := plain(st.Project([]*term.Var{tree}))
	if want := "T = " + strings.Repeat("s(", long) + "20001" + strings.Repeat(")", long); got != want {
		t.Errorf("got %.20s…%s", got, strings.Trim(got, "T =s()"))
	}
}

func TestTheStackOfAlternatingOperatorsIsCounted(t *testing.T) {
	s := solver.New(budget.New(1<<20, 0, nil))
	deep := nest(long, whole(1), func(inner term.Term) term.Term {
		return term.NewFn("*", whole(1), term.NewFn("+", whole(0), inner))
	})
	if got := budget.Catch(func() { s.Evaluate(deep) }); got != budget.Memory {
		t.Errorf("the stack was not counted: stopped by %q", got)
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestWhatOutlivesAReleaseIsSmallAndCounted(t *testing.T) {
	m := budget.New(0, 0, nil)
	s := solver.New(m)
	before := liveBytes()
	const lists, length = 300, 500
	for range lists {
		list := nest[term.Term](length, term.NewFn(term.Nil), func(tail term.Term) term.Term {
			return term.NewFn(term.Cons, s.Var("X", solver.Term), tail)
		})
		s.NewStore().Add(solver.Equal(s.Var("L", solver.Term), list))
		m.ReleaseTo(0)
	}
	if live := liveBytes() - before; live > 2*m.Total() || m.Total() > 6<<20 || m.Total() < 5*lists*length {
		t.Errorf("%d bytes are live and %d counted", live, m.Total())
	}
	runtime.KeepAlive(s)
}

func repeated(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(parts, separator)
}

func TestLargeValuesStopAtTheLimitOnMemory(t *testing.T) {
	for name, query := range map[string]string{
		"numbers":     "X0 = 2**90000, " + repeated(200, "X@ = X# + 1", ", "),
		"definitions": "X0 = Y + 2**90000, " + repeated(200, "X@ = X# + 1", ", "),
		"bounds":      repeated(100, "X > 2**90000 + #", " ; "),
		"polynomial":  repeated(30, "(X# + Y#)", " * ") + " = 1",
		"roots":       "X**300 + 2**9000 * X**299 > 2, X**300 < 0",
	} {
		q := readWith(t, budget.New(1<<20, 0, nil), "", query)
		if got := q.answer(); got != "limit: memory" {
			t.Errorf("%s: got %.40s", name, got)
		}
	}
}

func TestAQuestionLeavesNothingHeld(t *testing.T) {
	m := budget.New(0, 0, nil)
	q := readWith(t, m, "", "X**2 + Y**2 < 1, X + Y > 1, Z = f(X)")
	st := q.NewStore()
	held := m.Held()
	if !q.Satisfiable(q.formula) || !st.Allows(q.formula) || m.Held() != held {
		t.Errorf("%d bytes more are held", m.Held()-held)
	}
}

func TestOnlyADivisorThatIsZeroIsNoted(t *testing.T) {
	for query, want := range map[string]bool{
		"X is 1 / 0": true, "Y = 0, X is 1 / Y": true, "X is 1 / Y, Y = 0": true, "Y = 0, 1 / Y > X": true,
		"Y = 0, 1 / Y > 2": true, "X = f(0 ** -1)": true,
		"X is 1 / Y": false, "1 / Y > 2": false, "Y = f(Z), X is 1 / (Y - 1)": false, "X is 0 / 1": false,
		`Y = 0, Y \= 0, X is 1 / Y`: false, `Y = 0, (Y \= 0, X is 1 / Y ; X = 0)`: false,
	} {
		m := budget.New(0, 0, nil)
		readWith(t, m, "", query).answer()
		if m.SawZeroDivisor() != want {
			t.Errorf("%s: noted is %v", query, !want)
		}
	}
}

package datalog

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/internal/seeded"
)

// A testAtom is the predicate p with two arguments. Those below constants are constants, and the rest variables.
type testAtom struct {
	p    int
	args [2]int
}

const predicates, constants, variables = 3, 3, 3

var testTerms = []term.Term{term.NewFn("a"), term.NewFn("b"), term.NewFn("c"), &term.Var{}, &term.Var{}, &term.Var{}}

// randomClause returns a body, and last a head whose variables are in it.
func randomClause(t *rapid.T) (atoms []testAtom) {
	atom := func(args *rapid.Generator[int]) testAtom {
		return testAtom{rapid.IntRange(0, predicates-1).Draw(t, "predicate"), [2]int{args.Draw(t, "arg"), args.Draw(t, "arg")}}
	}
	safe := []int{0, 1, 2}
	for range rapid.SampledFrom([]int{0, 0, 1, 2, 3}).Draw(t, "body") {
		a := atom(rapid.SampledFrom([]int{3, 4, 5, 3, 4, 5, 0, 1}))
		atoms = append(atoms, a)
		safe = slices.Insert(safe, 0, a.args[:]...)
	}
	return append(atoms, atom(rapid.SampledFrom(safe)))
}

// instances returns every ground instance of a clause.
func instances(clause []testAtom) (all [][]testAtom) {
	for n := range constants * constants * constants {
		values := [constants + variables]int{0, 1, 2, n % constants, n / constants % constants, n / constants / constants}
		ground := slices.Clone(clause)
		for i, a := range ground {
			ground[i].args = [2]int{values[a.args[0]], values[a.args[1]]}
		}
		all = append(all, ground)
	}
	return all
}

// naive is T by its definition.
func naive(program [][]testAtom, known map[testAtom]bool) map[testAtom]bool {
	next := map[testAtom]bool{}
	for _, clause := range program {
		for _, ground := range instances(clause) {
			last := len(ground) - 1
			if !slices.ContainsFunc(ground[:last], func(a testAtom) bool { return !known[a] }) {
				next[ground[last]] = true
			}
		}
	}
	return next
}

func TestTheIteratesAreThoseOfANaiveEvaluator(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		program := rapid.SliceOfN(rapid.Custom(randomClause), 8, 20).Draw(t, "program")
		e := NewEvaluator(budget.New(0, 0, nil))
		relations := []*Relation{e.NewRelation(2), e.NewRelation(2), e.NewRelation(2)}
		var clauses []*Clause
		for _, clause := range program {
			var atoms []Atom
			for _, a := range clause {
				atoms = append(atoms, Atom{relations[a.p], []term.Term{testTerms[a.args[0]], testTerms[a.args[1]]}})
			}
			clauses = append(clauses, e.Compile(atoms[len(atoms)-1], atoms[:len(atoms)-1]...))
		}
		fact := func(p int, row int32) testAtom {
			values := relations[p].Row(row)
			return testAtom{p, [2]int{slices.Index(testTerms, e.Term(values[0])), slices.Index(testTerms, e.Term(values[1]))}}
		}
		got := map[testAtom]bool{}
		for n, grew := 0, true; grew; n++ {
			known := maps.Clone(got)
			for i, clause := range program {
				e.Apply(clauses[i], n, func(row int32, premises []int32) {
					var used []testAtom
					for place, premise := range premises {
						used = append(used, fact(clause[place].p, premise))
						if !known[used[place]] {
							t.Fatalf("the premise %v is not in T^%d", used[place], n)
						}
					}
					head := fact(clause[len(premises)].p, row)
					used = append(used, head)
					isInstance := slices.ContainsFunc(instances(clause), func(ground []testAtom) bool { return slices.Equal(ground, used) })
					if got[head] || !isInstance || relations[head.p].LevelOf(row) != n+1 {
						t.Fatalf("%v is no new instance of %v in T^%d", used, clause, n+1)
					}
					got[head] = true
				})
			}
			if want := naive(program, known); !maps.Equal(got, want) {
				t.Fatalf("T^%d is %v, want %v", n+1, got, want)
			}
			grew = len(got) > len(known)
		}
	})
}

// A counter is a client that counts the derivations, new or not.
type counter struct {
	plain
	derivations int
}

func (c *counter) Conclude(head []Value) {
	c.derivations++
	c.plain.Conclude(head)
}

// In a ring, each of the n² paths has one derivation through each node. The ring is large enough for a matrix.
func TestNoDerivationIsFoundTwice(t *testing.T) {
	const n = 40
	e := NewEvaluator(budget.New(0, 0, nil))
	path := e.NewRelation(2)
	atom := func(args ...term.Term) Atom { return Atom{path, args} }
	node := func(i int) term.Term { return term.NewFn(fmt.Sprint(i % n)) }
	ignore := func(int32, []int32) {}
	for i := range n {
		e.Apply(e.Compile(atom(node(i), node(i+1))), 0, ignore)
	}
	count := &counter{plain: plain{e}}
	e.join.Client = count
	x, y, z := testTerms[3], testTerms[4], testTerms[5]
	c := e.Compile(atom(x, z), atom(x, y), atom(y, z))
	for level := 0; level <= path.Latest(); level++ {
		e.Apply(c, level, ignore)
	}
	if path.Count != n*n || count.derivations != n*n*n {
		t.Errorf("%d paths by %d derivations, want %d by %d", path.Count, count.derivations, n*n, n*n*n)
	}
}

func TestABodyMayHaveMoreChoicesThanTheLimitOnNesting(t *testing.T) {
	const levelsLeft = 10
	m := budget.New(0, 0, nil)
	for range budget.MaxDepth - levelsLeft {
		m.Enter()
	}
	e := NewEvaluator(m)
	p, q := e.NewRelation(1), e.NewRelation(0)
	for _, constant := range testTerms[:2] {
		e.Apply(e.Compile(Atom{p, []term.Term{constant}}), 0, func(int32, []int32) {})
	}
	body := make([]Atom, 3*levelsLeft)
	for i := range body {
		body[i] = Atom{p, []term.Term{&term.Var{}}}
	}
	limit := budget.Catch(func() {
		e.Apply(e.Compile(Atom{Relation: q}, body...), 1, func(int32, []int32) { budget.Stop(budget.Answers) })
	})
	if limit != budget.Answers {
		t.Errorf("stopped at %q before the first derivation", limit)
	}
}

// Package exercise compares what someone wrote with what a run found, by meaning
// and not by text, and finds a counterexample where they differ.
//
// Horn answers and facts are compared as terms. In the systems with constraints,
// both sides become formulas over the sorts of the program, for the solver.
package exercise

import (
	"fmt"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

var limits = syntax.Limits{Nesting: 200, Bits: 10_000}

const (
	// letterBytes is about what one letter of a text keeps once it is read.
	letterBytes = int(unsafe.Sizeof(syntax.Node{})) / 4
	// variableBytes is a variable with its place in a tuple.
	variableBytes = int(unsafe.Sizeof(term.Var{}) + unsafe.Sizeof(term.Term(nil)))
	// exampleWidth bounds an example. One that shares its parts can be exponentially longer than the attempt.
	exampleWidth = 2_000
)

// ErrTooDeep stands in for a fault in reading what a run found, which is not the student's.
const ErrTooDeep Unreadable = "What the run found is too deeply nested, or has too large a number, to be compared. So this cannot be judged."

// example spells something that one side has and the other lacks.
func example(t trace.Text) string { return t.Clip(exampleWidth).Spell(trace.Plain) }

// A Judge compares within one program.
type Judge struct {
	File   *syntax.File
	System check.System
	Meter  *budget.Meter
}

// A Difference is something that one side has and the other lacks.
type Difference struct {
	// Example is in the plain spelling. A very long one ends in … instead.
	Example string
	// Extra is set if it is the attempt that has it.
	Extra bool
}

// Unreadable says, in a sentence for a student, why a text could not be compared.
type Unreadable string

func (u Unreadable) Error() string { return string(u) }

// fault returns a report's first error, or nil.
func fault(report *syntax.Report) error {
	for _, d := range report.Diagnostics() {
		if d.Severity == trace.Error {
			return Unreadable(d.Message)
		}
	}
	return nil
}

func parse(text string) (*syntax.Node, error) {
	report := &syntax.Report{}
	n := syntax.ParseQuery(text, limits, report)
	if n == nil && !report.Failed() {
		report.Errorf(trace.Span{}, "Nothing is written yet.")
	}
	return n, fault(report)
}

// reading counts the reading of a text.
func (j Judge) reading(text string) {
	j.Meter.Hold(letterBytes * len(text))
	j.Meter.Work(len(text))
}

func nameSet(names []string) map[string]int {
	set := map[string]int{}
	for _, name := range names {
		set[name] = 1
	}
	return set
}

// closed binds the variables of n that are not among the names. Each _ is one of its own.
func (j Judge) closed(n *syntax.Node, names map[string]int) *syntax.Node {
	bound, seen := &syntax.Node{Kind: syntax.List}, map[string]bool{}
	for v := range n.All() {
		j.Meter.Tick()
		if v.Kind != syntax.Variable || names[v.Name] > 0 {
			continue
		}
		if v.Name == "_" {
			v.Name = fmt.Sprint("_ ", len(bound.Args))
		}
		if !seen[v.Name] {
			seen[v.Name] = true
			bound.Args = append(bound.Args, &syntax.Node{Kind: syntax.Variable, Name: v.Name})
		}
	}
	if len(bound.Args) == 0 {
		return n
	}
	return &syntax.Node{Name: "exists", Op: "∃", Args: []*syntax.Node{bound, n}}
}

// free returns the names of the variables of a goal that answers report. bound
// counts the binders of each name around the goal, and is left as it was.
func (j Judge) free(goal *syntax.Node, bound map[string]int) (names []string) {
	// A task is to enter a node, or to leave a quantifier.
	type task struct {
		node    *syntax.Node
		leaving bool
	}
	seen := map[string]bool{}
	for todo := []task{{node: goal}}; len(todo) > 0; {
		j.Meter.Tick()
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		n := next.node
		switch {
		case next.leaving:
			for _, v := range check.Bound(n) {
				bound[v.Name]--
			}
			continue
		case n.Kind == syntax.Variable && n.Name[0] != '_' && bound[n.Name] == 0 && !seen[n.Name]:
			seen[n.Name] = true
			names = append(names, n.Name)
		case (n.Is("forall", 2) || n.Is("exists", 2)) && j.System != check.Horn:
			for _, v := range check.Bound(n) {
				bound[v.Name]++
			}
			todo = append(todo, task{node: n, leaving: true})
		}
		if n.Tail != nil {
			todo = append(todo, task{node: n.Tail})
		}
		for _, arg := range slices.Backward(n.Args) {
			todo = append(todo, task{node: arg})
		}
	}
	return names
}

// Answers compares two lists of answers to a query. Each list means the disjunction of its members.
func (j Judge) Answers(query string, right, attempt []string) (*Difference, error) {
	j.reading(query)
	goal, err := parse(query)
	if err != nil {
		return nil, err
	}
	names := j.free(goal, map[string]int{})
	asked := nameSet(names)
	var sides [2][]*syntax.Node
	for i, texts := range [][]string{right, attempt} {
		for _, text := range texts {
			j.reading(text)
			n, err := parse(text)
			if err != nil && i == 0 {
				return nil, ErrTooDeep
			}
			if err != nil {
				return nil, err
			}
			if strange := j.free(n, asked); len(strange) > 0 && j.System != check.Linear {
				return nil, Unreadable("The query has no variable `" + syntax.Brief(strange[0]) + "`. For a value that does not matter, write `_`, or `_A` if it occurs twice.")
			}
			sides[i] = append(sides[i], n.Split(";")...)
		}
	}
	if j.System == check.Horn || j.System == check.Linear {
		return j.substitutions(names, sides)
	}
	return j.constraints(goal, names, sides, func(values []term.Binding) trace.Text {
		if len(values) == 0 {
			return notation.Symbol("true")
		}
		return notation.List(len(values), ", ", func(i int) trace.Text { return solver.Text(solver.Equal(values[i].Var, values[i].Value)) })
	})
}

// constraints compares two disjunctions over the named variables, whose sorts the goal gives.
func (j Judge) constraints(goal *syntax.Node, names []string, sides [2][]*syntax.Node, text func([]term.Binding) trace.Text) (*Difference, error) {
	var unions [2]*syntax.Node
	asked := nameSet(names)
	for i, side := range sides {
		for k := range side {
			side[k] = j.closed(side[k], asked)
		}
		unions[i] = syntax.Join(";", "false", side...)
	}
	defer j.Meter.ReleaseTo(j.Meter.Held())
	report, s := &syntax.Report{}, solver.New(j.Meter)
	query := syntax.Join(",", "true", goal, unions[0], unions[1])
	p := check.Prepare(j.Meter, j.File, j.System, report).Check(j.Meter, query, report)
	if p.HasAtom(unions[1]) && !report.Failed() {
		report.Errorf(trace.Span{}, "Write constraints only, such as `X = a` or `X > 1`, with no predicate of the program.")
	}
	if report.Failed() {
		return nil, fault(report)
	}
	lower := sorts.Infer(s, p, report).Lower(s, p)
	if report.Failed() {
		return nil, fault(report)
	}
	vars := slices.DeleteFunc(lower.Asked(), func(v *term.Var) bool { return asked[v.Name] == 0 })
	for _, i := range []int{1, 0} {
		only := s.Project(solver.And(lower.Constraint(unions[i]), solver.Not(lower.Constraint(unions[1-i]))), vars)
		if only == solver.False {
			continue
		}
		if values, ok := s.Sample(only, vars); ok {
			return &Difference{example(text(values)), i == 1}, nil
		}
		return &Difference{example(solver.Answer(only)), i == 1}, nil
	}
	return nil, nil
}

// substitutions compares answers that are equations between trees: each must be an instance of one on the other side.
func (j Judge) substitutions(names []string, sides [2][]*syntax.Node) (*Difference, error) {
	vars := make([]*term.Var, len(names))
	var tuples [2][]term.Term
	for i, side := range sides {
		for _, n := range side {
			j.Meter.Hold(variableBytes * len(names))
			j.Meter.Work(len(names))
			scope, values := &syntax.Scope{}, make([]term.Term, len(names))
			for k, name := range names {
				values[k] = scope.Term(&syntax.Node{Kind: syntax.Variable, Name: name})
				vars[k] = values[k].(*term.Var)
			}
			store, holds := term.NewStore(j.Meter), true
			for _, part := range n.Split(",") {
				switch {
				case part.Is("=", 2):
					holds = holds && store.Unify(scope.Term(part.Args[0]), scope.Term(part.Args[1]))
				case part.Is("false", 0) || part.Is("fail", 0):
					holds = false
				case !part.Is("true", 0):
					return nil, Unreadable("Write an answer as equations, such as `X = a, Y = b`, or `true`. Put `;` between answers, and write `false` for none.")
				}
			}
			if holds {
				tuples[i] = append(tuples[i], store.Detach(term.Tuple(values...)))
			}
		}
	}
	for _, i := range []int{1, 0} {
		for _, t := range tuples[i] {
			if !slices.ContainsFunc(tuples[1-i], func(general term.Term) bool { return j.instance(t, general) }) {
				return &Difference{example(notation.Answer(term.Subst{}, vars, t.(*term.Fn).Args)), i == 1}, nil
			}
		}
	}
	return nil, nil
}

// instance reports whether unifying t with general leaves t as it is.
func (j Judge) instance(t, general term.Term) bool {
	defer j.Meter.ReleaseTo(j.Meter.Held())
	store := term.NewStore(j.Meter)
	own := store.Rename(t)
	return store.Unify(own, store.Rename(general)) && term.Variant(j.Meter, t, store.Detach(own))
}

package explain

import (
	"maps"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

var (
	// limits bound the atom that a reader types.
	limits = syntax.Limits{Nesting: 200, Bits: 10_000}
	// answerLimits allow for what a run can build.
	answerLimits = syntax.Limits{Nesting: 5_000, Bits: 100_000}
	empty        term.Subst
)

const (
	// nodeBytes is a node with its place among its parent's arguments.
	nodeBytes = int(unsafe.Sizeof(syntax.Node{}) + unsafe.Sizeof(&syntax.Node{}))
	// nodeLetters is about how much text makes one node.
	nodeLetters = 2
	// How many letters are hashed, and how many written, for one unit of work.
	hashedPerTick, writtenPerTick = 64, 4
)

// A question is an atom under some assumed clauses, the outermost first.
type question struct {
	meter   *budget.Meter
	assumed []*syntax.Node
	atom    *syntax.Node
}

// read takes a formula apart. It reports false unless that is an atom under zero or more assumptions.
func (x Explainer) read(n *syntax.Node) (q question, ok bool) {
	q.meter = x.Meter
	for ; n != nil && x.Program.Form(n) == check.Implies && x.onlyClauses(n.Args[0]); n = n.Args[1] {
		x.Meter.Tick()
		q.assumed = append(q.assumed, n.Args[0])
	}
	q.atom = n
	return q, n != nil && n.Kind == syntax.Compound && x.Program.Form(n) == check.Atom
}

// onlyClauses reports whether an assumption has no constraint in it. Under an assumed
// constraint, a premise that contradicts it holds vacuously, so no failing premise could be named.
func (x Explainer) onlyClauses(assumed *syntax.Node) bool {
	return !slices.ContainsFunc(assumed.Split(","), func(n *syntax.Node) bool { return !x.Program.HasAtom(n) })
}

// query returns the conjunction of some goals under the assumptions, as a fresh copy.
func (q question) query(goals ...*syntax.Node) *syntax.Node {
	q.meter.Fit(nodeBytes * (len(q.assumed) + len(goals)))
	parts := append(slices.Clip(q.assumed), syntax.Join(",", "true", goals...))
	return clone(q.meter, syntax.Join("=>", "", parts...), nil)
}

// headEquations returns the goals that make a head equal the atom.
func (q question) headEquations(head *syntax.Node) []*syntax.Node {
	goals := []*syntax.Node{{Name: "true"}}
	for i, arg := range q.atom.Args {
		goals = append(goals, syntax.Join("=", "", head.Args[i], arg))
	}
	return goals
}

// instance returns the question with the given values in place of its variables.
func (q question) instance(values map[string]*syntax.Node) question {
	instance := question{meter: q.meter}
	for _, assumed := range q.assumed {
		instance.assumed = append(instance.assumed, clone(q.meter, assumed, values))
	}
	instance.atom = clone(q.meter, q.atom, values)
	return instance
}

// renamedApart renames the question's variables away from the clause's. A global is the same variable in both.
func (q question) renamedApart(clause *syntax.Node, globals []string) question {
	whole := q.query(q.atom)
	taken := map[string]bool{}
	renamed := map[string]*syntax.Node{}
	for n := range clause.All() {
		q.meter.Tick()
		taken[n.Name] = true
	}
	others := maps.Clone(taken)
	q.meter.Work(len(globals))
	for _, name := range globals {
		others[name] = true
		delete(taken, name)
	}
	for n := range whole.All() {
		others[n.Name] = true
	}
	for n := range whole.All() {
		if name := n.Name; n.Kind == syntax.Variable && name != "_" && taken[name] && renamed[name] == nil {
			for others[name] {
				q.meter.Work(1 + len(name)/hashedPerTick)
				name += "0"
			}
			others[name] = true
			renamed[n.Name] = &syntax.Node{Kind: syntax.Variable, Name: name}
		}
	}
	return q.instance(renamed)
}

// context names the assumptions, to follow "the least fixpoint" in a sentence.
func (q question) context() trace.Text {
	if len(q.assumed) == 0 {
		return prose("")
	}
	return trace.Say(" of the program with @", notation.List(len(q.assumed), ", ", func(i int) trace.Text { return text(q.assumed[i]) }))
}

// parse returns nil if a text is no formula within the limits.
func (x Explainer) parse(text string, limits syntax.Limits) *syntax.Node {
	x.Meter.Fit(nodeBytes * len(text) / nodeLetters)
	x.Meter.Work(len(text) / nodeLetters)
	return syntax.ParseQuery(text, limits, &syntax.Report{})
}

// conjuncts parses an answer. If that is too deep it stops the explanation, which would be wrong without all its conditions.
func (x Explainer) conjuncts(answer string) []*syntax.Node {
	n := x.parse(answer, answerLimits)
	if n == nil {
		budget.Stop(budget.Nesting)
	}
	return n.Split(",")
}

func isValue(n *syntax.Node) bool { return n.Is("=", 2) && n.Args[0].Kind == syntax.Variable }

// readAnswer returns the value that an answer gives each variable, and its other conjuncts.
// An equation of a regular limit is among those, since no finite term can stand for its variable.
func (x Explainer) readAnswer(answer string) (values map[string]*syntax.Node, conditions []*syntax.Node) {
	conjuncts, defined := x.conjuncts(answer), map[string]bool{}
	for _, n := range conjuncts {
		if isValue(n) && x.endless() {
			defined[n.Args[0].Name] = true
		}
	}
	values = map[string]*syntax.Node{}
	for _, n := range conjuncts {
		if isValue(n) && !mentions(n.Args[1], defined) {
			values[n.Args[0].Name] = n.Args[1]
		} else {
			conditions = append(conditions, n)
		}
	}
	return values, conditions
}

func (x Explainer) values(answer string) map[string]*syntax.Node {
	values, _ := x.readAnswer(answer)
	return values
}

func mentions(whole *syntax.Node, variables map[string]bool) bool {
	for n := range whole.All() {
		if n.Kind == syntax.Variable && variables[n.Name] {
			return true
		}
	}
	return false
}

// clone copies a node, with the given nodes in place of some variables.
// The static checks key their tables by node, so no two queries may share one.
func clone(m *budget.Meter, n *syntax.Node, values map[string]*syntax.Node) *syntax.Node {
	if n == nil {
		return nil
	}
	m.Enter()
	defer m.Leave()
	if value := values[n.Name]; value != nil && n.Kind == syntax.Variable {
		return clone(m, value, nil)
	}
	m.Hold(nodeBytes)
	c := *n
	c.Args = make([]*syntax.Node, len(n.Args))
	c.Tail = clone(m, n.Tail, values)
	for i, arg := range n.Args {
		c.Args[i] = clone(m, arg, values)
	}
	return &c
}

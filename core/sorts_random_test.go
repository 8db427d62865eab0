package core_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

// These tests write random sentences over trees, numbers and domains as text, so that sort inference is
// judged along with the solver. Each is also built as a function and in SMT-LIB, by the definitions alone.

var (
	sortsSeed  = flag.Uint64("sorts.seed", 1, "the seed of the random sentences over sorts")
	sortsSweep = flag.Int("sorts.sweep", 1, "try so many times as many sentences over sorts")
)

// A sortedTerm is a term in three forms. A value is spelt as in the language, and "" stands for none.
type sortedTerm struct {
	text, smt string
	defined   string // in SMT-LIB
	value     func(env map[string]string) string
}

// A sortedFormula is a formula in three forms. holds works only if all its variables have domains.
type sortedFormula struct {
	text, smt string
	holds     func(env map[string]string) bool
}

// A testSort is a sort that a variable gets by the atom is_NAME(X). One with no name is left to inference.
type testSort struct {
	name   string
	values []string // nil if it is infinite
}

func (s testSort) hasNumbers() bool { return s.name != "letter" && s.name != "tree" }

func (s testSort) hasTrees() bool {
	return slices.Contains([]string{"", "term", "tree", "mixed"}, s.name)
}

var (
	testDomains = []testSort{
		{"digit", []string{"0", "1", "2"}}, {"sign", []string{"-1", "1"}}, {"letter", []string{"a", "b"}},
		{"tree", []string{"f(a)", "f(1)", "f(f(0))"}}, {"mixed", []string{"0", "1", "a", "f(1)"}},
	}
	testConstants = []string{"0", "1", "2", "a", "b", "f(a)", "f(1)"}
)

const testSortDeclarations = `:- domain(digit, 0..2). :- domain(sign, [-1, 1]). :- domain(letter, [a, b]).
:- domain(tree, [f(a), f(1), f(f(0))]). :- domain(mixed, [0, 1, a, f(1)]).
:- type(is_digit(digit)). :- type(is_sign(sign)). :- type(is_letter(letter)). :- type(is_tree(tree)).
:- type(is_mixed(mixed)). :- type(is_real(real)). :- type(is_term(term)).
is_digit(_). is_sign(_). is_letter(_). is_tree(_). is_mixed(_). is_real(_). is_term(_).
`

// The constructor other stands for the infinitely many symbols that no sentence has.
const testSortDatatype = "(declare-datatypes ((T 0)) (((num (val Real)) (a) (b) (f (arg T)) (other (id Int)))))\n"

func sortedConstant(text string) sortedTerm {
	if inner, ok := strings.CutPrefix(text, "f("); ok {
		return sortedConstant(strings.TrimSuffix(inner, ")")).wrapped()
	}
	smt := text
	if _, err := strconv.Atoi(text); err == nil {
		smt = "(num " + text + ".0)"
		if text[0] == '-' {
			smt = "(num (- " + text[1:] + ".0))"
		}
	}
	return sortedTerm{text, smt, "true", func(map[string]string) string { return text }}
}

func (t sortedTerm) wrapped() sortedTerm {
	return sortedTerm{"f(" + t.text + ")", "(f " + t.smt + ")", t.defined, func(env map[string]string) string {
		if v := t.value(env); v != "" {
			return "f(" + v + ")"
		}
		return ""
	}}
}

// bothNumbers says in SMT-LIB that t and u are numbers, and returns a function that evaluates them.
func (t sortedTerm) bothNumbers(u sortedTerm) (string, func(map[string]string) (x, y int, ok bool)) {
	smt := fmt.Sprintf("(and %s %s ((_ is num) %s) ((_ is num) %s))", t.defined, u.defined, t.smt, u.smt)
	return smt, func(env map[string]string) (int, int, bool) {
		x, errX := strconv.Atoi(t.value(env))
		y, errY := strconv.Atoi(u.value(env))
		return x, y, errX == nil && errY == nil
	}
}

func (t sortedTerm) plus(u sortedTerm) sortedTerm {
	defined, numbers := t.bothNumbers(u)
	smt := fmt.Sprintf("(num (+ (val %s) (val %s)))", t.smt, u.smt)
	return sortedTerm{t.text + " + " + u.text, smt, defined, func(env map[string]string) string {
		if x, y, ok := numbers(env); ok {
			return strconv.Itoa(x + y)
		}
		return ""
	}}
}

func (t sortedTerm) equals(u sortedTerm) sortedFormula {
	smt := fmt.Sprintf("(and %s %s (= %s %s))", t.defined, u.defined, t.smt, u.smt)
	return sortedFormula{t.text + " = " + u.text, smt, func(env map[string]string) bool {
		return t.value(env) != "" && t.value(env) == u.value(env)
	}}
}

func (t sortedTerm) less(u sortedTerm) sortedFormula {
	defined, numbers := t.bothNumbers(u)
	smt := fmt.Sprintf("(and %s (< (val %s) (val %s)))", defined, t.smt, u.smt)
	return sortedFormula{t.text + " < " + u.text, smt, func(env map[string]string) bool {
		x, y, ok := numbers(env)
		return ok && x < y
	}}
}

// negated returns the negation of f, which is written as the given text.
func (f sortedFormula) negated(text string) sortedFormula {
	return sortedFormula{text, "(not " + f.smt + ")", func(env map[string]string) bool { return !f.holds(env) }}
}

func (f sortedFormula) and(g sortedFormula) sortedFormula {
	return sortedFormula{"(" + f.text + ", " + g.text + ")", "(and " + f.smt + " " + g.smt + ")", func(env map[string]string) bool {
		return f.holds(env) && g.holds(env)
	}}
}

func (f sortedFormula) or(g sortedFormula) sortedFormula {
	return sortedFormula{"(" + f.text + " ; " + g.text + ")", "(or " + f.smt + " " + g.smt + ")", func(env map[string]string) bool {
		return f.holds(env) || g.holds(env)
	}}
}

// unless is the disjunction of a constraint and a goal, written as an implication.
func (f sortedFormula) unless(g sortedFormula) sortedFormula {
	either := f.or(g)
	either.text = "(not (" + f.text + ") => " + g.text + ")"
	return either
}

// constraint reports whether f has no atom. Those are is_NAME(…) and p1(…), p2(…), …
func (f sortedFormula) constraint() bool {
	return !strings.Contains(f.text, "is_") && !strings.Contains(f.text, "p")
}

type sortedVar struct {
	name string
	sort testSort
}

// In SMT-LIB, a variable whose sort is inferred has the sort S, and lift makes a tree of it.
func (v sortedVar) term() sortedTerm {
	smt := v.name
	switch v.sort.name {
	case "":
		smt = "(lift " + v.name + ")"
	case "real":
		smt = "(num " + v.name + ")"
	}
	return sortedTerm{v.name, smt, "true", func(env map[string]string) string { return env[v.name] }}
}

// declared returns text after the atom that gives v its sort.
func (v sortedVar) declared(text string) string {
	if v.sort.name == "" {
		return text
	}
	return fmt.Sprintf("(is_%s(%s), %s)", v.sort.name, v.name, text)
}

func (v sortedVar) bind(quantifier string, f sortedFormula) sortedFormula {
	universal := quantifier == "forall"
	smt := fmt.Sprintf("(%s ((%s %s)) %s)", quantifier, v.name, map[string]string{"": "S", "real": "Real", "term": "T"}[v.sort.name], f.smt)
	if v.sort.values != nil {
		smt = "(or"
		if universal {
			smt = "(and"
		}
		for _, value := range v.sort.values {
			smt += fmt.Sprintf(" (let ((%s %s)) %s)", v.name, sortedConstant(value).smt, f.smt)
		}
		smt += ")"
	}
	return sortedFormula{quantifier + "(" + v.name + ", " + v.declared(f.text) + ")", smt, func(env map[string]string) bool {
		return universal != slices.ContainsFunc(v.sort.values, func(value string) bool {
			env[v.name] = value
			return f.holds(env) != universal
		})
	}}
}

// A sentenceMaker makes one sentence, and the clauses that it calls.
type sentenceMaker struct {
	*rand.Rand
	sorts   []testSort
	symbols bool // variables may meet symbols and trees
	scope   []sortedVar
	// universals counts the variables in scope that forall binds.
	universals int
	count      int
	clauses    string
}

func newSentenceMaker(i int, sorts []testSort) *sentenceMaker {
	return &sentenceMaker{Rand: rand.New(rand.NewPCG(*sortsSeed, uint64(i))), sorts: sorts, symbols: true}
}

func (m *sentenceMaker) variable() sortedVar { return m.scope[m.IntN(len(m.scope))] }

// constant returns one that v may be equated with: any other is an error in the program.
func (m *sentenceMaker) constant(v sortedVar) sortedTerm {
	values := v.sort.values
	if values == nil {
		values = testConstants
		if !m.symbols || v.sort.name == "real" {
			values = values[:3]
		}
	}
	return sortedConstant(values[m.IntN(len(values))])
}

// equation returns t = u or its negation, perhaps with both sides inside trees.
func (m *sentenceMaker) equation(t, u sortedTerm) sortedFormula {
	if m.IntN(2) == 0 {
		t, u = u, t
	}
	for m.IntN(3) == 0 {
		t, u = t.wrapped(), u.wrapped()
	}
	if m.IntN(2) == 0 {
		return t.equals(u).negated(t.text + ` \= ` + u.text)
	}
	return t.equals(u)
}

// outlined perhaps moves a constraint on the variables into a clause, which gets them inside lists.
func (m *sentenceMaker) outlined(f sortedFormula, vars ...sortedVar) sortedFormula {
	if m.IntN(3) > 0 {
		return f
	}
	var args []string
	for _, v := range slices.CompactFunc(vars, func(v, w sortedVar) bool { return v.name == w.name }) {
		args = append(args, fmt.Sprintf([]string{"[%s]", "[%s]", "g(0, [%s])", "%s"}[m.IntN(4)], v.name))
		f.text = v.declared(f.text)
	}
	m.count++
	head := fmt.Sprintf("p%d(%s)", m.count, strings.Join(args, ", "))
	m.clauses += head + " :- " + f.text + ".\n"
	f.text = head
	if m.IntN(3) == 0 {
		return f.negated("not " + head)
	}
	return f
}

func (m *sentenceMaker) atom() sortedFormula {
	v, w := m.variable(), m.variable()
	x := v.term()
	y := w.term()
	one := sortedConstant("1")
	kind := m.IntN(8)
	if kind < 3 && (!v.sort.hasNumbers() || !w.sort.hasNumbers()) {
		kind = 4 // arithmetic would be an error in the program
	}
	switch kind {
	case 0:
		return m.outlined(x.less(y), v, w)
	case 1:
		f := x.less(one)
		return m.outlined(f.negated("not "+f.text), v)
	case 2:
		return m.outlined(m.equation(x, y.plus(one)), v, w)
	case 3:
		if m.symbols && v.sort.hasTrees() {
			return m.outlined(m.equation(x, y.wrapped()), v, w)
		}
	case 4:
		return m.outlined(m.equation(x, y), v, w)
	case 5:
		// This is always true, but it makes the variable meet a constant.
		c := m.constant(v)
		return m.outlined(x.equals(c).or(x.equals(c).negated(x.text+` \= `+c.text)), v)
	}
	return m.outlined(m.equation(x, m.constant(v)), v)
}

// connect keeps to goals that mean what they do classically. Under forall, a
// disjunction with an atom does not: one side must hold for every value.
func (m *sentenceMaker) connect(f, g sortedFormula) sortedFormula {
	switch {
	case m.IntN(2) == 0:
		return f.and(g)
	case m.universals == 0 || f.constraint() && g.constraint():
		return f.or(g)
	case f.constraint():
		return f.unless(g)
	case g.constraint():
		return g.unless(f)
	}
	return f.and(g)
}

// formula returns one with so many quantifiers. Each variable meets an outer one, so all that are inferred share a sort.
func (m *sentenceMaker) formula(quantifiers int) sortedFormula {
	if quantifiers == 0 {
		f := m.atom()
		for m.IntN(3) == 0 {
			f = m.connect(f, m.atom())
		}
		return f
	}
	outer := m.scope
	v := sortedVar{"X" + strconv.Itoa(len(outer)), m.sorts[m.IntN(len(m.sorts))]}
	m.scope = append(slices.Clip(outer), v)
	quantifier, universals := "exists", m.universals
	if m.IntN(2) == 1 {
		quantifier = "forall"
		m.universals++
	}
	f := m.formula(quantifiers - 1)
	switch {
	case len(outer) > 0:
		w := outer[m.IntN(len(outer))]
		f = m.connect(m.outlined(m.equation(v.term(), w.term()), v, w), f)
	case m.IntN(2) == 0:
		f = m.connect(m.atom(), f)
	}
	m.scope = outer
	m.universals = universals
	return v.bind(quantifier, f)
}

// linkedInTrees returns a sentence in which one variable meets numbers, and meets the other only inside trees.
func (m *sentenceMaker) linkedInTrees() sortedFormula {
	outer, inner := sortedVar{name: "Y"}, sortedVar{name: "X"}
	quantifiers := []string{"forall", "exists"}
	if m.IntN(3) == 0 {
		slices.Reverse(quantifiers)
	}
	x, y := inner.term(), outer.term()
	if m.IntN(2) == 0 {
		x, y = y, x
	}
	link := x.wrapped().equals(y.wrapped())
	if m.IntN(2) == 0 {
		m.clauses += "hd([X|_], X).\n"
		link.text = "hd([" + x.text + "], " + y.text + ")"
	}
	m.scope = []sortedVar{[]sortedVar{inner, inner, outer}[m.IntN(3)]}
	m.symbols = false
	m.universals = 1
	body := link.and(m.formula(0))
	if m.IntN(10) == 0 {
		// Here the variables meet only in the head of a clause that is negated.
		c := m.constant(inner)
		m.clauses = "differs([X]) :- X \\= " + c.text + ".\n"
		same := func(v sortedVar) sortedFormula {
			f := v.term().equals(c)
			f.text = "not differs([" + v.name + "])"
			return f
		}
		t, u := outer.term().wrapped(), inner.term().wrapped()
		body = same(outer).and(same(inner)).and(t.equals(u).negated(t.text + ` \= ` + u.text))
		quantifiers = []string{"exists", "exists"}
	}
	return outer.bind(quantifiers[0], inner.bind(quantifiers[1], body))
}

// askSorted returns the answers to a query.
func askSorted(t *testing.T, program, query, view string) []string {
	t.Helper()
	r := core.Request{Program: program, Query: query, System: "db", View: view, Limits: core.DefaultLimits()}
	r.Limits.Time = 0
	p := core.Load(r)
	if p.Failed() {
		t.Fatalf("%v\n%s?- %s", p.Diagnostics, program, query)
	}
	result := p.Evaluate(t.Context())
	if result.Status != trace.Complete {
		t.Fatalf("%s: %s %s\n%s?- %s", view, result.Status, result.Limit, program, query)
	}
	return result.Answers
}

var sortedViews = []string{"fixpoint", "proof"}

func TestSentencesOverDomainsAgreeWithBruteForce(t *testing.T) {
	for i := range 150 * *sortsSweep {
		m := newSentenceMaker(i, testDomains)
		free := sortedVar{"A", testDomains[m.IntN(len(testDomains))]}
		m.scope = []sortedVar{free}
		f := m.formula(1 + m.IntN(3))
		answers := askSorted(t, testSortDeclarations+m.clauses, free.declared(f.text), sortedViews[i%2])
		for _, value := range free.sort.values {
			at := free.declared(fmt.Sprintf("A = %s, (%s)", value, strings.Join(append(answers, "false"), " ; ")))
			found := askSorted(t, testSortDeclarations, at, "fixpoint")
			if want := f.holds(map[string]string{"A": value}); want != (len(found) > 0) {
				t.Errorf("#%d: it is %v at A = %s, but the answers are %q\n%s?- %s", i, want, value, answers, m.clauses, free.declared(f.text))
			}
		}
	}
}

// z3Verdicts returns "sat", "unsat" or "unknown" for each sentence, with its inferred variables real or else any trees.
func z3Verdicts(t *testing.T, sentences []sortedFormula, areReal bool) []string {
	t.Helper()
	var script strings.Builder
	script.WriteString(testSortDatatype)
	if areReal {
		script.WriteString("(define-sort S () Real)(define-fun lift ((x S)) T (num x))")
	} else {
		script.WriteString("(define-sort S () T)(define-fun lift ((x S)) T x)")
	}
	for _, f := range sentences {
		// The limit is on z3's work, not on its time, and is lifted for the commands that it must not cancel.
		script.WriteString("(push)(assert " + f.smt + ")(set-option :rlimit 30000)(check-sat)(set-option :rlimit 0)(pop)\n")
	}
	z3 := exec.CommandContext(t.Context(), judge.Need(t, "z3"), "-in")
	z3.Stdin = strings.NewReader(script.String())
	out, err := z3.CombinedOutput()
	verdicts := strings.Fields(string(out))
	if err != nil || len(verdicts) != len(sentences) {
		t.Fatalf("z3: %v\n%.2000s", err, out)
	}
	return verdicts
}

func TestSentencesOverTreesAndNumbersAgreeWithZ3(t *testing.T) {
	judge.Need(t, "z3")
	declared := append([]testSort{{name: "term"}, {name: "term"}, {name: "term"}, {name: "real"}, {name: "real"}}, testDomains...)
	anySentence := func(m *sentenceMaker) sortedFormula { return m.formula(2 + m.IntN(5)/4) }
	for _, family := range []struct {
		name         string
		declarations string
		sorts        []testSort
		make         func(*sentenceMaker) sortedFormula
		count        int
	}{
		{"declared", testSortDeclarations, declared, anySentence, 50},
		{"inferred from symbols and numbers", "", []testSort{{}}, anySentence, 30},
		{"inferred from numbers", "", []testSort{{}}, func(m *sentenceMaker) sortedFormula {
			m.symbols = false
			return anySentence(m)
		}, 30},
		{"linked inside trees", "", nil, (*sentenceMaker).linkedInTrees, 80},
	} {
		t.Run(family.name, func(t *testing.T) {
			var sentences []sortedFormula
			var clauses []string
			for i := range family.count * *sortsSweep {
				m := newSentenceMaker(i, family.sorts)
				sentences = append(sentences, family.make(m))
				clauses = append(clauses, m.clauses)
			}
			verdicts := z3Verdicts(t, sentences, false)
			judged := 0
			// A sentence is judged only if it does not matter which one sort its inferred variables get.
			overReals := verdicts
			if family.declarations == "" {
				overReals = z3Verdicts(t, sentences, true)
			}
			for i, f := range sentences {
				if verdicts[i] == "unknown" || verdicts[i] != overReals[i] {
					continue
				}
				answers := askSorted(t, family.declarations+clauses[i], f.text, sortedViews[i%2])
				judged++
				if slices.Equal(answers, []string{"true"}) != (verdicts[i] == "sat") {
					t.Errorf("#%d: z3 says %s, but the answers are %q\n%s?- %s", i, verdicts[i], answers, clauses[i], f.text)
				}
			}
			t.Logf("judged %d of %d", judged, len(sentences))
			if judged < len(sentences)/3 {
				t.Error("too few sentences were judged")
			}
		})
	}
}

package core_test

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/internal/judge"
	"fixlab/internal/seeded"
)

// A datalogRule is safe, and speaks of the binary predicates p0 … p4 and the numbers 1 to 3.
type datalogRule struct {
	head datalogLiteral
	body []datalogLiteral
}

// A datalogLiteral is an atom, or with a relation a comparison. assumed, if not nil, is an atom that implies it.
type datalogLiteral struct {
	predicate int
	relation  string
	args      [2]string
	negated   bool
	assumed   *datalogLiteral
}

func (l datalogLiteral) String() string {
	text := fmt.Sprintf("p%d(%s,%s)", l.predicate, l.args[0], l.args[1])
	switch {
	case l.relation != "":
		return l.args[0] + " " + l.relation + " " + l.args[1]
	case l.negated:
		return "not " + text
	case l.assumed != nil:
		return "(" + l.assumed.String() + " => " + text + ")"
	}
	return text
}

func datalogText(rules []datalogRule) string {
	var b strings.Builder
	for _, r := range rules {
		b.WriteString(r.head.String())
		for i, l := range r.body {
			b.WriteString([]string{" :- ", ", "}[min(i, 1)] + l.String())
		}
		b.WriteString(".\n")
	}
	return b.String()
}

// randomDatalog returns a stratified program: p0, p1 and p2 depend only on one another, and p3 does not depend on p4.
func randomDatalog(t *rapid.T, assuming bool) (rules []datalogRule) {
	pick := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "") }
	numbers := []string{"1", "2", "3"}
	atom := func(predicate int, terms []string) datalogLiteral {
		return datalogLiteral{predicate: predicate, args: [2]string{terms[pick(len(terms))], terms[pick(len(terms))]}}
	}
	for range 5 + pick(8) {
		rules = append(rules, datalogRule{head: atom(pick(3), numbers)})
	}
	for range 3 + pick(7) {
		head := pick(5)
		top, known := max(3, head+1), []string{numbers[pick(3)]}
		var body []datalogLiteral
		for range 1 + pick(3) {
			body = append(body, atom(pick(top), []string{"X", "Y", "Z", "X", "Y", "2"}))
			known = append(known, body[len(body)-1].args[:]...)
		}
		for range pick(3) {
			l := atom(pick(top), known)
			switch kind := pick(3); {
			case kind == 0 && assuming:
				assumed := atom(0, known[:2])
				l.assumed = &assumed
			case kind < 2 && head > 2:
				l.predicate, l.negated = pick(head), true
			default:
				l.relation = []string{"<", "!="}[pick(2)]
			}
			body = slices.Insert(body, pick(len(body)+1), l)
		}
		rules = append(rules, datalogRule{atom(head, known), body})
	}
	return rules
}

func evaluateDatalog(t *rapid.T, rules []datalogRule) core.Result {
	t.Log(datalogText(rules))
	result := core.Load(core.Request{Program: datalogText(rules), System: "db"}).Evaluate(t.Context())
	if result.Status != "complete" {
		t.Fatal(result.Outcome, result.Diagnostics)
	}
	return result
}

func TestStratifiedDatalogAgreesWithClingo(t *testing.T) {
	t.Parallel()
	clingo := judge.Need(t, "clingo")
	seeded.Check(t, func(t *rapid.T) {
		rules := randomDatalog(t, false)
		cmd := exec.Command(clingo, "--text", "--warn=none")
		cmd.Stdin = strings.NewReader(datalogText(rules))
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Fields(strings.ReplaceAll(strings.Join(evaluateDatalog(t, rules).Facts, "\n"), " ", ""))
		want := strings.Fields(strings.ReplaceAll(string(out), ".", ""))
		slices.Sort(got)
		if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	})
}

// A naiveModel is Def. 7 and 8 as they stand, on ground atoms. A context is the set of its assumed atoms.
type naiveModel struct {
	rules    []datalogRule
	strata   map[string]int
	iterates map[string]map[string]bool
}

// naiveDepth is more iterations than any of the random programs needs.
const naiveDepth = 14

func (m *naiveModel) stratum(l datalogLiteral) int {
	return m.strata[fmt.Sprintf("p%d/2", l.predicate)]
}

// iterate returns the atoms of stratum i in T_i^n, in a context.
func (m *naiveModel) iterate(context []string, i, n int) map[string]bool {
	key := fmt.Sprint(context, i, n)
	if n == 0 || m.iterates[key] != nil {
		return m.iterates[key]
	}
	atoms := map[string]bool{}
	for _, atom := range context {
		if i == 1 {
			atoms[atom] = true
		}
	}
	for _, r := range m.rules {
		for values := 0; values < 27 && m.stratum(r.head) == i && (values == 0 || r.body != nil); values++ {
			ground := func(l datalogLiteral) datalogLiteral {
				for j, arg := range l.args {
					if arg >= "X" {
						l.args[j] = string(rune('1' + values/[]int{1, 3, 9}[arg[0]-'X']%3))
					}
				}
				return l
			}
			fails := func(l datalogLiteral) bool { return !m.forces(context, i, n-1, ground, l) }
			plain := func(l datalogLiteral) bool { return l.assumed == nil && fails(l) }
			if !slices.ContainsFunc(r.body, plain) && !slices.ContainsFunc(r.body, fails) {
				atoms[ground(r.head).String()] = true
			}
		}
	}
	m.iterates[key] = atoms
	return atoms
}

func (m *naiveModel) forces(context []string, i, n int, ground func(datalogLiteral) datalogLiteral, l datalogLiteral) bool {
	l = ground(l)
	if l.relation != "" {
		return l.args[0] < l.args[1] || l.relation == "!=" && l.args[0] > l.args[1]
	}
	if l.assumed != nil {
		context = slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(context), ground(*l.assumed).String()))))
	}
	if m.stratum(l) < i {
		i, n = m.stratum(l), naiveDepth
	}
	return m.iterate(context, i, n)[datalogLiteral{predicate: l.predicate, args: l.args}.String()] != l.negated
}

func TestIterationsUnderAssumptionsAreThoseOfTheDefinition(t *testing.T) {
	t.Parallel()
	seeded.Check(t, func(t *rapid.T) {
		rules := randomDatalog(t, true)
		result := evaluateDatalog(t, rules)
		m := &naiveModel{rules, result.Strata, map[string]map[string]bool{}}
		var got, want []string
		for _, iteration := range result.Iterations {
			got = append(got, fmt.Sprint(iteration.Stratum, slices.Sorted(slices.Values(iteration.Added))))
		}
		for i := 1; i <= 3; i++ {
			for n := 1; n <= naiveDepth; n++ {
				added := slices.DeleteFunc(slices.Sorted(maps.Keys(m.iterate(nil, i, n))), func(a string) bool { return m.iterate(nil, i, n-1)[a] })
				if len(added) > 0 {
					want = append(want, strings.ReplaceAll(fmt.Sprint(i, added), ",", ", "))
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	})
}

package db

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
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
	text := "p" + strconv.Itoa(l.predicate) + "(" + l.args[0] + "," + l.args[1] + ")"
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
		separator := " :- "
		for _, l := range r.body {
			b.WriteString(separator + l.String())
			separator = ", "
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
				l.predicate = pick(head)
				l.negated = true
			default:
				l.relation = rapid.SampledFrom([]string{"<", "!="}).Draw(t, "")
			}
			body = slices.Insert(body, pick(len(body)+1), l)
		}
		rules = append(rules, datalogRule{atom(head, known), body})
	}
	return rules
}

// fixpointOf computes the fixpoint with no recorder. It returns the stratum of each predicate,
// and the atoms that each iterate adds, by its stratum and its number.
func fixpointOf(t *rapid.T, rules []datalogRule) (strata map[string]int, added map[[2]int][]string) {
	t.Log(datalogText(rules))
	f := NewFixpoint(compile(dbtest.Load(datalogText(rules), "")), false, nil)
	f.Run()
	strata, added = map[string]int{}, map[[2]int][]string{}
	for _, p := range f.Predicates {
		strata[p.String()] = p.Stratum
		table := f.Table(f.Root, p)
		for row := range table.Count {
			args := make([]term.Term, p.Arity)
			f.Terms(args, table.Row(row))
			atom := notation.Fact(term.NewFn(p.Name, args...)).Spell(trace.Plain)
			iterate := [2]int{p.Stratum, table.LevelOf(row)}
			added[iterate] = append(added[iterate], strings.ReplaceAll(atom, " ", ""))
		}
	}
	for _, atoms := range added {
		slices.Sort(atoms)
	}
	return strata, added
}

// Starting clingo costs far more than a program does. So it gets all of them at once, the n-th with its predicates renamed to gn_p0 and so on.
func TestStratifiedDatalogAgreesWithClingo(t *testing.T) {
	t.Parallel()
	clingo := judge.Need(t, "clingo")
	var (
		programs []string
		models   [][]string
		input    strings.Builder
	)
	seeded.Check(t, func(t *rapid.T) {
		rules := randomDatalog(t, false)
		_, added := fixpointOf(t, rules)
		input.WriteString(strings.ReplaceAll(datalogText(rules), "p", fmt.Sprintf("g%d_p", len(programs))))
		programs = append(programs, datalogText(rules))
		models = append(models, slices.Concat(slices.Collect(maps.Values(added))...))
	})
	cmd := exec.Command(clingo, "--text", "--warn=none")
	cmd.Stdin = strings.NewReader(input.String())
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	judged := map[string][]string{}
	for fact := range strings.FieldsSeq(strings.ReplaceAll(string(out), ".", "")) {
		prefix, atom, _ := strings.Cut(fact, "_")
		judged[prefix] = append(judged[prefix], atom)
	}
	for n, got := range models {
		want := judged[fmt.Sprint("g", n)]
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("%sgot %v\nwant %v", programs[n], got, want)
		}
	}
}

// A naiveModel is Def. 7 and 8 as they stand, on ground atoms. A context is the set of its assumed atoms.
type naiveModel struct {
	rules    []datalogRule
	strata   map[string]int
	iterates map[naiveKey]map[string]bool
}

type naiveKey struct {
	context    string
	stratum, n int
}

// naiveDepth is more iterations than any of the random programs needs.
const naiveDepth = 14

func (m *naiveModel) stratum(l datalogLiteral) int {
	return m.strata["p"+strconv.Itoa(l.predicate)+"/2"]
}

// iterate returns the atoms of stratum i in T_i^n, in a context.
func (m *naiveModel) iterate(context []string, i, n int) map[string]bool {
	key := naiveKey{strings.Join(context, " "), i, n}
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
		strata, got := fixpointOf(t, rules)
		m := &naiveModel{rules, strata, map[naiveKey]map[string]bool{}}
		want := map[[2]int][]string{}
		for i := 1; i <= 3; i++ {
			for n := 1; n <= naiveDepth; n++ {
				added := slices.DeleteFunc(slices.Sorted(maps.Keys(m.iterate(nil, i, n))), func(a string) bool { return m.iterate(nil, i, n-1)[a] })
				if len(added) > 0 {
					want[[2]int{i, n}] = added
				}
			}
		}
		if !maps.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	})
}

package core_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/internal/seeded"
)

// These tests compare the view model with T on ground atoms, computed on strings.
// A formula is a list of atoms such as "q(X, a)", whose variables are X, Y and Z.

type groundSet = map[string]bool

func runModel(t *rapid.T, system, program, interpretation, way string) core.Result {
	inputs := map[string]string{"interpretation": interpretation, "iterate": way}
	r := core.Load(core.Request{Program: program, System: system, View: "model", Inputs: inputs}).Evaluate(t.Context())
	if r.Model == nil {
		t.Fatalf("%s\nI = %s\n%+v", program, interpretation, r)
	}
	return r
}

// groundInstances returns a formula with the values put in for its variables, in every way.
func groundInstances(formula string, values []string) []string {
	all := []string{formula}
	for _, variable := range []string{"X", "Y", "Z"} {
		if !strings.Contains(formula, variable) {
			continue
		}
		var next []string
		for _, f := range all {
			for _, value := range values {
				next = append(next, strings.ReplaceAll(f, variable, value))
			}
		}
		all = next
	}
	return all
}

func drawAtoms(t *rapid.T, from []string, least, most int) []string {
	return rapid.SliceOfN(rapid.SampledFrom(from), least, most).Draw(t, "atoms")
}

// groundT applies clauses whose atoms are joined by &, the head first.
func groundT(clauses, values []string, in groundSet) groundSet {
	fails := func(literal string) bool {
		if left, right, ok := strings.Cut(literal, ` \= `); ok {
			return left == right
		}
		atom, negated := strings.CutPrefix(literal, "not ")
		return in[atom] == negated
	}
	out := groundSet{}
	for _, clause := range clauses {
		for _, instance := range groundInstances(clause, values) {
			if atoms := strings.Split(instance, "&"); !slices.ContainsFunc(atoms[1:], fails) {
				out[atoms[0]] = true
			}
		}
	}
	return out
}

func isSubset(a, b groundSet) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(a)), func(atom string) bool { return !b[atom] })
}

// groundIterate returns the facts that the view must end with.
func groundIterate(clauses, values []string, in groundSet, way string) groundSet {
	image := groundT(clauses, values, in)
	switch {
	case way == "upwards" && !isSubset(image, in):
		maps.Copy(image, in)
		return groundIterate(clauses, values, image, way)
	case way == "upwards":
		return in
	case way == "downwards" && isSubset(image, in) && !isSubset(in, image) && isSubset(groundT(clauses, values, image), image):
		return groundIterate(clauses, values, image, way)
	}
	return image
}

// instancesOf returns the ground atoms that some facts stand for. The fixpoint of db reads them, since they may have constraints.
func instancesOf(t *rapid.T, facts, values []string) groundSet {
	program := "xp(X) :- value(X), p(X). xr(X) :- value(X), r(X). xq(X, Y) :- value(X), value(Y), q(X, Y).\n"
	for _, fact := range slices.Concat(facts, groundInstances("value(X)", values)) {
		program += fact + ".\n"
	}
	r := core.Load(core.Request{Program: program, System: "db", View: "fixpoint"}).Evaluate(t.Context())
	if r.Status != "complete" {
		t.Fatalf("%s%+v", program, r)
	}
	atoms := groundSet{}
	for _, fact := range r.Facts {
		if atom, ok := strings.CutPrefix(fact, "x"); ok {
			atoms[atom] = true
		}
	}
	return atoms
}

func TestTheModelViewAgreesWithTOnGroundAtoms(t *testing.T) {
	atoms := []string{"p(X)", "p(a)", "p(Y)", "r(X)", "r(b)", "r(Y)", "q(X, Y)", "q(X, X)", "q(Y, Z)", "q(Z, X)", "q(a, X)", "q(a, b)"}
	models := 0
	seeded.Check(t, func(t *rapid.T) {
		// In horn, two values that no text names stand for all the others.
		system, values, literals := "horn", []string{"a", "b", "k", "l"}, atoms
		program := "p(X) :- p(X), r(X), q(X, X).\n" // it names every predicate
		clauses := []string{"p(X)&p(X)&r(X)&q(X, X)"}
		if rapid.Bool().Draw(t, "db") {
			system, values, literals = "db", values[:3], append(slices.Clip(atoms), "not p(X)", "not r(a)", "not q(X, X)", `X \= a`, `X \= Y`)
			program += ":- domain(d, [a, b, k]). :- type(p(d)). :- type(r(d)). :- type(q(d, d)).\n"
		}
		for _, head := range drawAtoms(t, atoms, 1, 4) {
			body := drawAtoms(t, literals, 0, 2)
			if !strings.Contains(head, "X") || !strings.Contains(head, "Y") && slices.Contains(body, `X \= Y`) {
				// A variable that is not in the head would be local to a negation, or have no sort.
				body = slices.DeleteFunc(body, func(literal string) bool { return !slices.Contains(atoms, literal) })
			}
			clauses = append(clauses, strings.Join(append([]string{head}, body...), "&"))
			program += head + " :- " + strings.Join(append(body, "true"), ", ") + ".\n"
		}
		facts := drawAtoms(t, atoms, 0, 5)
		in := groundT(facts, values, nil)
		for _, way := range []string{"once", "upwards", "downwards"} {
			r := runModel(t, system, program, strings.Join(facts, ". "), way)
			got, want := instancesOf(t, r.Facts, values), groundIterate(clauses, values, in, way)
			if isModel := isSubset(groundT(clauses, values, in), in); *r.Model != isModel || !maps.Equal(got, want) {
				t.Fatalf("%s%s from %q: model %t, %q\nwant %t, %v", program, way, facts, *r.Model, r.Facts, isModel, want)
			}
			if *r.Model {
				models++
			}
		}
	})
	if models == 0 {
		t.Error("no interpretation was a model")
	}
}

// without returns a multiset less another, and whether it holds that.
func without(whole, part []string) (rest []string, ok bool) {
	rest = slices.Clone(whole)
	for _, atom := range part {
		i := slices.Index(rest, atom)
		if i < 0 {
			return nil, false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return rest, true
}

// upwardClosure returns the test of whether a ground multiset holds an instance of one of the facts.
func upwardClosure(facts, values []string) func([]string) bool {
	var ground [][]string
	for _, fact := range facts {
		fact = strings.NewReplacer("X1", "Z", "Y1", "Z").Replace(fact)
		for _, instance := range groundInstances(fact, values) {
			ground = append(ground, strings.Split(instance, " | "))
		}
	}
	return func(multiset []string) bool {
		return slices.ContainsFunc(ground, func(fact []string) bool {
			_, ok := without(multiset, fact)
			return ok
		})
	}
}

// multisets returns all those of at most so many atoms.
func multisets(atoms []string, size int) [][]string {
	all := [][]string{nil}
	for _, atom := range atoms {
		for i := 0; i < len(all); i++ { // all grows as the loop runs
			if len(all[i]) < size {
				all = append(all, append(slices.Clip(all[i]), atom))
			}
		}
	}
	return all
}

func TestTheModelViewAgreesWithTOnGroundMultisets(t *testing.T) {
	// A conclusion has at most a head and a fact, which is four atoms and three variables.
	values := []string{"c", "k", "l", "m"}
	samples := multisets(append(groundInstances("p(X)", values), "a", "b"), 4)
	seeded.Check(t, func(t *rapid.T) {
		draw := func(from string) string { return strings.Join(drawAtoms(t, strings.Fields(from), 1, 2), " | ") }
		clauses, facts := []string{"a | b o- p(c) | b"}, []string{}
		for range rapid.IntRange(0, 2).Draw(t, "clauses") {
			clauses = append(clauses, draw("a b p(c) p(X) p(Y)")+" o- "+draw("a b p(c) p(X) p(Y) top"))
		}
		for range rapid.IntRange(0, 3).Draw(t, "facts") {
			facts = append(facts, draw("a b p(c) p(X)"))
		}
		program := strings.Join(clauses, ".\n") + ".\n"
		r := runModel(t, "linear", program, strings.Join(facts, ". "), "once")
		in, image, isModel := upwardClosure(facts, values), upwardClosure(r.Facts, values), true
		instances := groundInstancesOfAll(clauses, values)
		for _, sample := range samples {
			derived := slices.ContainsFunc(instances, func(clause [2][]string) bool {
				rest, ok := without(sample, clause[0])
				return ok && (slices.Contains(clause[1], "top") || in(append(rest, clause[1]...)))
			})
			if derived != image(sample) {
				t.Fatalf("%sI = %q: %q, but %q is derived: %t", program, facts, r.Facts, sample, derived)
			}
			isModel = isModel && (!derived || in(sample))
		}
		if isModel != *r.Model {
			t.Fatalf("%sI = %q is a model: %t", program, facts, isModel)
		}
	})
}

// groundInstancesOfAll returns the head and the body of each ground instance of some linear clauses.
func groundInstancesOfAll(clauses, values []string) (all [][2][]string) {
	for _, clause := range clauses {
		for _, instance := range groundInstances(clause, values) {
			head, body, _ := strings.Cut(instance, " o- ")
			all = append(all, [2][]string{strings.Split(head, " | "), strings.Split(body, " | ")})
		}
	}
	return all
}

package linear

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

type fataler interface{ Fatal(...any) }

func load(t fataler, text, query string) *program {
	report := &syntax.Report{}
	source := check.Check(syntax.Parse(text, syntax.Limits{}, report), syntax.ParseQuery(query, syntax.Limits{}, report), check.Linear, report)
	if report.Failed() {
		t.Fatal(text, query, report.Diagnostics())
	}
	return compile(source, budget.New(0, 0, nil))
}

// play runs a view to its end, and returns the limit that ended it, if one did.
func play(p *program, view string, inputs map[string]string) (*trace.Trace, budget.Limit) {
	steps := &trace.Trace{}
	job := &engine.Job{Program: p.source, Meter: budget.New(0, 0, nil), Depth: 3, Inputs: inputs, Traced: true}
	return steps, budget.Catch(func() {
		for e := range views[slices.IndexFunc(views, func(v engine.View) bool { return v.Name == view })].Run(job) {
			steps.Add(e)
		}
	})
}

func pick(t *rapid.T, from string) string { return rapid.SampledFrom(strings.Fields(from)).Draw(t, "") }

func randomAtoms(t *rapid.T, least, most int, terms string) string {
	atoms := []string{"bot"}
	for range rapid.IntRange(least, most).Draw(t, "atoms") {
		atom := pick(t, "p(@) p(@) q(@) e(@,@) a b")
		for strings.Contains(atom, "@") {
			atom = strings.Replace(atom, "@", pick(t, terms), 1)
		}
		atoms = append(atoms, atom)
	}
	return strings.Join(atoms[min(1, len(atoms)-1):], " | ")
}

func randomProgram(t *rapid.T) string {
	text := randomAtoms(t, 1, 3, "X X Y k f(X)") + " o- top.\n"
	for range rapid.IntRange(1, 4).Draw(t, "clauses") {
		body := randomAtoms(t, 0, 2, "X Y Z k f(Z)")
		if rapid.Bool().Draw(t, "quantified") {
			body += " | forall(" + pick(t, "N [N,X]") + ", " + randomAtoms(t, 1, 2, "N N X Z f(N)") + ")"
		}
		text += randomAtoms(t, 1, 2, "X X Y k f(X)") + " o- " + body + ".\n"
	}
	return text
}

// Theorem 2, level by level: S_P↑n covers a goal just when it has a proof with at most n uses of bc.
func TestTheorem2(t *testing.T) {
	const depth = 4
	verdicts := map[int]int{}
	seeded.Check(t, func(t *rapid.T) {
		text := randomProgram(t)
		for range 12 {
			query := randomAtoms(t, 1, 4, "k k m U V f(k)")
			p := load(t, text, query)
			p.meter.Try(400_000, func() {
				prover := p.newProver(p.query)
				start, down, up := prover.settle(prover.root()), 0, 0
				if top := (&search{prover: prover, most: depth}).run(start); top != nil {
					prover.certify(top)
					down = top.depth
				}
				for it := p.newIterates(); up == 0 && it.n < depth && it.iterate(); {
					if f := it.covering(start.bag); f != nil {
						top := prover.readOff(start, f)
						prover.certify(top)
						up = top.depth
					}
				}
				verdicts[down]++
				if up != down {
					t.Fatalf("%s?- %s\nneeds %d steps top-down and %d bottom-up (0 is none)", text, query, down, up)
				}
			})
		}
	})
	if verdicts[0] < 50 || verdicts[1] < 20 || verdicts[2] < 20 || verdicts[3] < 5 {
		t.Errorf("the goals are too alike: %v", verdicts)
	}
}

func TestNoTheoremDiffers(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		text := randomProgram(t)
		steps, _ := play(load(t, text, ""), "compare", nil)
		for _, claim := range steps.Picture.(*trace.Diagram).Claims {
			if last := claim.Checks[len(claim.Checks)-1]; last.Standing == trace.Differs || last.Depth == 0 {
				t.Fatal(text, steps.Events[last.Step].Says().Spell(trace.Paper))
			}
		}
	})
}

// The index, and the matching behind it, against trying every injection with no index.
func TestFactsAreMinimal(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		p := load(t, randomProgram(t), "")
		var injects func(from, to []term.Term, s term.Subst) bool
		injects = func(from, to []term.Term, s term.Subst) bool {
			for j := 0; len(from) > 0 && j < len(to); j++ {
				p.scratch.Restore(s)
				if p.scratch.Unify(from[0], to[j]) && injects(from[1:], slices.Concat(to[:j], to[j+1:]), p.scratch.Save()) {
					return true
				}
			}
			return len(from) == 0
		}
		it, _ := p.upTo(3)
		for _, f := range it.all[:min(len(it.all), 40)] {
			covered := slices.ContainsFunc(it.all, func(g *fact) bool {
				return g != f && !g.struck && injects(p.listed(g.bag), p.listed(f.frozen), term.Subst{})
			})
			if covered != f.struck {
				t.Fatalf("%s: covered is %v, struck is %v", p.factText(f.bag).Spell(trace.Plain), covered, f.struck)
			}
		}
	})
}

const netPlaces = 5

type marking [netPlaces]int

func randomMarking(t *rapid.T, tokens int) (m marking, text string) {
	text = "bot"
	for range tokens {
		place := rapid.IntRange(0, netPlaces-1).Draw(t, "place")
		m[place]++
		text += fmt.Sprint(" | p", place)
	}
	return m, text
}

// No transition gives more than it takes, so a forward search ends.
func TestBoundedNetsAgreeWithForwardSearch(t *testing.T) {
	verdicts := map[bool]int{}
	seeded.Check(t, func(t *rapid.T) {
		bad, text := randomMarking(t, rapid.IntRange(2, 4).Draw(t, "bad"))
		text += " o- top.\n"
		var transitions [][2]marking
		for range rapid.IntRange(2, 9).Draw(t, "transitions") {
			size := rapid.IntRange(1, 3).Draw(t, "size")
			takes, head := randomMarking(t, size)
			gives, body := randomMarking(t, size-rapid.IntRange(0, 4).Draw(t, "loss")/4)
			transitions, text = append(transitions, [2]marking{takes, gives}), text+head+" o- "+body+".\n"
		}
		start, query := randomMarking(t, rapid.IntRange(3, 6).Draw(t, "tokens"))
		fire := func(m, takes, gives marking) (marking, bool) {
			for i := range m {
				if m[i] < takes[i] {
					return m, false
				}
				m[i] += gives[i] - takes[i]
			}
			return m, true
		}
		want := false
		for reached, i := []marking{start}, 0; i < len(reached) && !want; i++ {
			_, want = fire(reached[i], bad, marking{})
			for _, tr := range transitions {
				if next, ok := fire(reached[i], tr[0], tr[1]); ok && !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
		verdicts[want]++
		for _, view := range []string{"fixpoint", "proof", "net"} {
			if steps, limit := play(load(t, text, query), view, nil); limit != "" || len(steps.Answers) > 0 != want {
				t.Fatalf("%s?- %s\n%s gives %d answers and the limit %q; reachable: %v", text, query, view, len(steps.Answers), limit, want)
			}
		}
	})
	if verdicts[true] < 15 || verdicts[false] < 15 {
		t.Errorf("the nets are too alike: %v", verdicts)
	}
}

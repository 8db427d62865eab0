package view

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// answers runs a view to its end, and spells its answers and its findings.
func answers(t *testing.T, job *engine.Job, view engine.View) (all []string, findings trace.Findings) {
	job.Reported = true
	limit := budget.Catch(func() {
		for e := range view.Run(job) {
			if e.Answer != nil {
				all = append(all, e.Answer.Spell(trace.Plain))
			}
		}
	})
	if limit != "" || len(job.Warnings) > 0 {
		t.Errorf("%s: stopped at %q, with %v", view.Name, limit, job.Warnings)
	}
	if job.Findings != nil {
		findings = job.Findings()
	}
	return all, findings
}

// A stack of this size has less than 64 bytes for each link of a chain, so any recursion along one overflows it.
const links, smallStack = 1_100, 64 << 10

func TestLongChainsAndDeepProofsNeedNoStack(t *testing.T) {
	for text, guide := range map[string]string{
		"p. ?- " + strings.Repeat("p, ", links) + "p.":               strings.Repeat("and(cl(1, exists(cst)), ", links) + "cl(1, exists(cst))" + strings.Repeat(")", links),
		"p. ?- " + strings.Repeat("1 > 2 ; ", links) + "p.":          strings.Repeat("or(2, ", links) + "cl(1, exists(cst))" + strings.Repeat(")", links),
		"q. ?- " + strings.Repeat("p => ", links) + "q.":             strings.Repeat("imp(", links) + "cl(1, exists(cst))" + strings.Repeat(")", links),
		"p. q :- " + strings.Repeat("p, ", links) + "p. ?- q.":       "cl(2, exists(and(cst, and(cl(1, exists(cst)), and(",
		"p. ?- 1 > 2 => " + strings.Repeat("p, ", links) + "p.":      "impc(and(cl(1, exists(cst)), and(",
		"p. ?- (" + strings.Repeat("q, 1 > 0, ", links) + "q) => p.": "imp(impc(cl(1, exists(cst))))",
	} {
		for _, view := range System.Views[:3] {
			job := load(t, text)
			withStack(smallStack, func() {
				got, findings := answers(t, job, view)
				if len(got) != 1 || got[0] != "true" || view.Name == "guided" && !strings.HasPrefix(findings.Guides[0], guide) {
					t.Errorf("%.30s in %s: %q, %.80q", text, view.Name, got, findings.Guides)
				}
				if goal := harropview.GoalText(harropview.Compile(job).Query, term.Subst{}).Spell(trace.Plain); goal == "" || strings.Count(goal, "(") != strings.Count(goal, ")") {
					t.Errorf("%.30s is printed as %.80s", text, goal)
				}
			})
		}
	}
	job := load(t, fmt.Sprintf("down(0).  down(N) :- N > 0, down(N - 1).  ?- down(%d).", links))
	withStack(smallStack, func() {
		if _, findings := answers(t, job, System.Views[2]); strings.Count(findings.Guides[0], "cl(") != links+1 {
			t.Errorf("the guide is %.80s", findings.Guides[0])
		}
	})
}

// withStack runs f on a new stack that cannot grow beyond so many bytes.
func withStack(bytes int, f func()) {
	defer debug.SetMaxStack(debug.SetMaxStack(bytes))
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	<-done
}

func TestBracketsNestInEveryView(t *testing.T) {
	const depth = 100
	nested := func(opening, closing string) string {
		return "p. ?- " + strings.Repeat(opening, depth) + "p" + strings.Repeat(closing, depth) + "."
	}
	for _, text := range []string{
		strings.Replace(nested("(", " => q)"), "q).", "p).", 1),
		nested("(", ", p)"), nested("(", " ; 1 > 2)"), nested("forall(X, ", ")"), nested("exists(X, ", ")"), nested("(X > 0 => ", ")"),
	} {
		for _, view := range System.Views {
			job := load(t, text)
			job.Depth = depth + 1
			if got, _ := answers(t, job, view); !slices.Equal(got, []string{"true"}) {
				t.Errorf("%.30s in %s: %q", text, view.Name, got)
			}
		}
	}
}

func TestACheckThatNestsTooDeeplyIsGivenUp(t *testing.T) {
	job := load(t, "p :- q.  q :- r.  r.  ?- p.")
	d, _ := hh.AtDepth(harropview.Compile(job), 3)
	for range budget.MaxDepth - 2 {
		job.Meter.Enter()
	}
	if v := bounded(hh.DepthWork, lemma13)(d); v.Untested == "" {
		t.Errorf("a check that could not be made gives %+v", v)
	}
	job.Meter.Enter()
	job.Meter.Enter()
	proof := d.Guides[0].Proof
	for range 2 {
		harropview.CheckAnswer(job, d.Prover, proof)
		if d.Prover.Verify(proof) != nil || len(job.Warnings) != 1 {
			t.Errorf("a proof that could not be checked draws %v", job.Warnings)
		}
	}
}

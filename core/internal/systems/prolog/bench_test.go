package prolog_test

import (
	"testing"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// A bystander ignores what it is told, so that only the derivation tree is measured.
type bystander struct{}

func (bystander) Reached(*prolog.Node)                             {}
func (bystander) Failed(*prolog.Node)                              {}
func (bystander) Exhausted(*prolog.Node)                           {}
func (bystander) Pruned(*prolog.Node, []*sld.Clause, *prolog.Node) {}
func (bystander) Raised(*prolog.Node, term.Term)                   {}
func (bystander) Wrote(string)                                     {}
func (bystander) Changed(*sld.Clause, bool)                        {}

func BenchmarkDerivationTree(b *testing.B) {
	for _, c := range []struct{ name, text, query string }{
		{"deep", "len([], 0).\nlen([_|T], N) :- len(T, M), N is M + 1.", "numlist(1, 20000, _L), len(_L, N)"},
		{"wide", "", "permutation([1, 2, 3, 4, 5, 6, 7], _L), _L = [7|_], fail"},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := load(b, c.text, c.query)
			var run *prolog.Run
			var steps int
			for b.Loop() {
				run, steps = solve(p, bystander{}, 1<<14, func(*prolog.Run) {})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*steps), "ns/step")
			b.ReportMetric(float64(run.Env().Meter().Total())/float64(steps), "counted-B/step")
			b.ReportMetric(float64(steps), "steps")
		})
	}
}

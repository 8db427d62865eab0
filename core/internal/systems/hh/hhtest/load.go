package hhtest

import (
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
)

// Load checks a text with at most one query. t is a testing.T or a rapid.T.
func Load(t interface{ Fatalf(string, ...any) }, text string) (*check.Program, *sorts.Table) {
	report := &syntax.Report{}
	file := syntax.Parse(text, syntax.Limits{}, report)
	var query *syntax.Node
	if len(file.Queries) > 0 {
		query = file.Queries[0]
	}
	program := check.Check(file, query, check.HH, report)
	table := sorts.Check(program, report).(*sorts.Table)
	if report.Failed() {
		t.Fatalf("%s: %v", text, report)
	}
	return program, table
}

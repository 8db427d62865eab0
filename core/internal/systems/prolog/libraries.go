package prolog

import (
	"math/big"
	"slices"
	"strings"

	"fixlab/core/internal/term"
)

// libraries holds the names that use_module(library(…)) may ask for and get. They are there whether or not it does.
var libraries = strings.Fields("lists apply pairs ordsets assoc heaps dcg/basics ctypes gensym occurs backcomp solution_sequences debug yall aggregate dif random tabling sort strings error listing")

// An operatorGroup is one op/3 that a library exports.
type operatorGroup struct {
	priority int
	kind     string
	names    []string
}

func (o operatorGroup) goal() *term.Fn {
	names := term.NewFn(term.Nil)
	for _, name := range slices.Backward(o.names) {
		names = term.NewFn(term.Cons, term.NewFn(name), names)
	}
	return term.NewFn("op", term.NewNum(big.NewRat(int64(o.priority), 1)), term.NewFn(o.kind), names)
}

var finiteDomainOperators = []operatorGroup{
	{760, "yfx", []string{"#<==>"}},
	{750, "xfy", []string{"#==>"}},
	{750, "yfx", []string{"#<=="}},
	{740, "yfx", []string{`#\/`}},
	{730, "yfx", []string{`#\`}},
	{720, "yfx", []string{`#/\`}},
	{710, "fy", []string{`#\`}},
	{700, "xfx", []string{"#>", "#<", "#>=", "#=<", "#=", `#\=`, "in", "in_set", "ins"}},
	{450, "xfx", []string{".."}},
	{150, "fx", []string{"#"}},
}

// libraryOperators holds the operators of libraries that fixlab lacks. With them a
// text that uses such a library can be read, and only a call into it is refused.
var libraryOperators = map[string][]operatorGroup{
	"clpfd":  finiteDomainOperators,
	"clpz":   finiteDomainOperators,
	"bounds": append([]operatorGroup{{760, "yfx", []string{"#<=>"}}, {750, "xfy", []string{"#=>"}}}, finiteDomainOperators...),
	"clpb":   {{300, "fy", []string{"~"}}, {500, "yfx", []string{"#"}}},
	"lambda": {{201, "xfx", []string{`+\`}}},
	"record": {{1150, "fx", []string{"record"}}},
	"chr": {
		{1200, "xfx", []string{"@"}},
		{1190, "xfx", []string{"pragma"}},
		{1180, "xfx", []string{"==>", "<=>"}},
		{1150, "fx", []string{"chr_constraint", "chr_type", "?"}},
		{1130, "xfx", []string{"--->"}},
		{1100, "xfx", []string{`\`}},
		{500, "yfx", []string{"#"}},
	},
}

package detail

import (
	"regexp"
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Detail]{Draw: Draw, Export: Export}

func TestPremisesLeadToTheirStepsAndManyAreCut(t *testing.T) {
	in := &trace.Inference{Label: trace.Say("cut"), Conclusion: trace.Say("a < b")}
	for step := range 20 {
		in.Premises = append(in.Premises, trace.Premise{Text: trace.Say("p"), Step: step})
	}
	out := kind.Figure(t, &trace.Detail{Inference: in, Items: []trace.Item{{Label: trace.Say("Fails"), Ask: "q(a)"}}})
	picturetest.Has(t, out.Page, "a &lt; b", `data-open="11"`, "and 8 more", `data-ask="q(a)"`)
	picturetest.Lacks(t, out.Page, `data-open="0"`, `data-open="12"`)
	picturetest.Has(t, out.LaTeX, `\infer{6}`, "Fails", "Left out: 14 premises")
}

func TestAProofIsNestedByDepth(t *testing.T) {
	var lines []trace.ProofLine
	for _, depth := range []int{0, 1, 2, 1, 0} {
		lines = append(lines, trace.ProofLine{Depth: depth, Goal: trace.Say("g"), Reason: trace.Say("r")})
	}
	page := picturetest.Kind[*trace.Detail]{Draw: Draw, Export: Export}.Figure(t, &trace.Detail{Proof: lines}).Page
	shape := strings.Join(regexp.MustCompile(`</?(ul|li)>`).FindAllString(page, -1), "")
	if want := "<ul><li><ul><li><ul><li></li></ul></li><li></li></ul></li><li></li></ul>"; shape != want {
		t.Errorf("got %s", shape)
	}
	exported := picturetest.Kind[*trace.Detail]{Draw: Draw, Export: func(d *trace.Detail, b *export.Builder) { ExportProof(d.Proof, b) }}
	latex := exported.Figure(t, &trace.Detail{Proof: lines}).LaTeX
	if indents := regexp.MustCompile(`hspace\*\{\d+`).FindAllString(latex, -1); len(indents) != 3 || indents[0] != indents[2] || indents[0] == indents[1] {
		t.Errorf("the exported lines are indented by %q", indents)
	}
}

package view

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/trace"
	"fixlab/internal/digits"
)

func theorem6(d *hh.Depth) engine.Verdict {
	sides := d.Theorem6()
	v := engine.Verdict{Differs: sides.Differs()}
	for i, name := range []string{"By proofs", "By forcing"} {
		if len(sides.Only[i]) > 0 {
			v.Evidence = append(v.Evidence, harropview.AnswerList(trace.Say("Only @", strings.ToLower(name)), sides.Only[i]))
		}
		v.Evidence = append(v.Evidence, harropview.AnswerList(trace.Say(name), sides.Answers[i]))
	}
	return v
}

func lemma13(d *hh.Depth) engine.Verdict {
	return trialVerdict(d, d.Lemma13(), func(_ int, c hh.Case) trace.Text {
		side := "outside"
		if c.Left {
			side = "inside"
		}
		return trace.Say("@ its constraint, @: @", side, guideName(c.Guide), forcedAt(c.Right, c.Point))
	})
}

func lemma14(d *hh.Depth) engine.Verdict {
	type line struct {
		guide *harrop.Tree
		gamma string
	}
	listed := map[line]bool{}
	return trialVerdict(d, d.Lemma14(), func(_ int, c hh.Case) trace.Text {
		gamma := solver.Answer(c.Gamma)
		key := line{c.Guide, gamma.Clip(100).Spell(trace.Plain)}
		if listed[key] && c.Left == c.Right {
			return nil
		}
		listed[key] = true
		outcome := "no proof"
		if c.Left {
			outcome = "a proof"
		}
		return trace.Say("@ under @: @", guideName(c.Guide), gamma, outcome)
	})
}

func theorem16(d *hh.Depth) engine.Verdict {
	trial, fromAnswers := d.Theorem16()
	return trialVerdict(d, trial, func(i int, c hh.Case) trace.Text {
		switch {
		case !c.Left && !c.Right:
			return trace.Say("@ forces the goal at no point that was tried, and has no answer", guideName(c.Guide))
		case !c.Right:
			return trace.Say("@ forces the goal, but no one guide does at its points", solver.Answer(c.Gamma))
		case !c.Left:
			return trace.Say("@ forces the goal at points that no one answer of forcing holds", guideName(c.Guide))
		case i < fromAnswers:
			return trace.Say("@ forces the goal, and so does @ at its points", solver.Answer(c.Gamma), guideName(c.Guide))
		}
		return trace.Say("@ forces the goal within @", guideName(c.Guide), solver.Answer(c.Gamma))
	})
}

func corollary11(d *hh.Depth) engine.Verdict {
	return trialVerdict(d, d.Corollary11(), func(_ int, c hh.Case) trace.Text {
		if c.Guide == nil {
			return trace.Say("under @ the goal is @, and no guide forces it", solver.Answer(c.Gamma), forcedAt(c.Left, nil))
		}
		return trace.Say("under @ the goal is @, and @ forces it", solver.Answer(c.Gamma), forcedAt(c.Left, nil), guideName(c.Guide))
	})
}

func proposition12(d *hh.Depth) engine.Verdict {
	return trialVerdict(d, d.Proposition12(), bothForcings)
}
func proposition15(d *hh.Depth) engine.Verdict {
	return trialVerdict(d, d.Proposition15(), bothForcings)
}

func bothForcings(_ int, c hh.Case) trace.Text {
	atPoints := trace.Say("forced at its points")
	if !c.Right {
		atPoints = forcedAt(false, c.Point)
	}
	return trace.Say("@ under @: @, and @", guideName(c.Guide), solver.Answer(c.Gamma), forcedAt(c.Left, nil), atPoints)
}

func guideName(t *harrop.Tree) trace.Text { return harropview.Guide(t).Clip(50) }

// lineBytes is the line for one case, which is made of four texts.
const lineBytes = 4 * textBytes

// trialVerdict lists the cases of a trial, those that disagree first. describe returns nil for a case to leave out.
func trialVerdict(d *hh.Depth, t hh.Trial, describe func(i int, c hh.Case) trace.Text) engine.Verdict {
	v := engine.Verdict{Differs: t.Differs(), Untested: gapText(t.Untested, t), Partial: gapText(t.Partial, t)}
	var lines []trace.Text
	for i, c := range t.Cases {
		line := describe(i, c)
		if line == nil {
			continue
		}
		d.Prover.Meter.Hold(lineBytes)
		if c.Left == c.Right {
			lines = append(lines, line)
		} else {
			lines = slices.Insert(lines, 0, line)
		}
	}
	if len(lines) > 0 {
		v.Evidence = []trace.Item{engine.Members(trace.Say("Tried"), lines)}
	}
	return v
}

var gapTexts = map[hh.Gap]string{
	hh.NoGuide:       "the search found no guide",
	hh.NoPoint:       "no term names a point to try",
	hh.SomeGuides:    "guides were tried",
	hh.SomeAnswers:   "answers were tried",
	hh.SampledPoints: "only sample points were tried",
	hh.SampledValues: "sample values stood for all those of a quantifier",
	hh.SampledGammas: "only a sample of Γ was tried",
	hh.SearchedOnly:  "only the guides that the search found were tried",
}

// gapText says why a trial falls short, or is empty if it does not.
func gapText(gap hh.Gap, t hh.Trial) string {
	if gap == hh.SomeGuides || gap == hh.SomeAnswers {
		return "only " + digits.Grouped(t.Tried) + " of " + digits.Grouped(t.All) + " " + gapTexts[gap]
	}
	return gapTexts[gap]
}

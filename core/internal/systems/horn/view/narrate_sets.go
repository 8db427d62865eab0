package view

import (
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

func upwards(n int) trace.Text {
	return trace.Join(engine.Letter("T", ""), notation.Symbol("↑"+strconv.Itoa(n)))
}

func downwards(n int) trace.Text {
	return trace.Join(engine.Letter("T", ""), notation.Symbol("↓"+strconv.Itoa(n)))
}

func predicateName(p *horn.Predicate) trace.Text { return notation.Symbol(p.String()) }

func atomTexts(atoms []*horn.BaseAtom) []trace.Text {
	texts := make([]trace.Text, len(atoms))
	for i, a := range atoms {
		texts[i] = notation.Term(term.Subst{}, a.Atom)
	}
	return texts
}

// someAtoms names one or two atoms, and counts any others.
func someAtoms(atoms []*horn.BaseAtom) trace.Text {
	named := atomTexts(atoms[:min(len(atoms), 2)])
	switch len(atoms) {
	case 1:
		return named[0]
	case 2:
		return trace.Say("@ and @", named[0], named[1])
	}
	return trace.Say("@ and @", named[0], engine.Count(len(atoms)-1, "other atom"))
}

// tellBase describes a base of some size, which was asked for to a depth.
func tellBase(base *horn.Base, size, depth int) func() trace.Text {
	return func() trace.Text {
		which := trace.Say("The Herbrand base has @.", engine.Count(size, "atom"))
		switch {
		case !base.Universe.IsInfinite():
		case base.Depth < depth:
			which = trace.Say("The Herbrand base is infinite, and too large to list beyond depth @, where it has @.", base.Depth, engine.Count(size, "atom"))
		default:
			which = trace.Say("The Herbrand base is infinite. To depth @ it has @.", base.Depth, engine.Count(size, "atom"))
		}
		return trace.Join(which, trace.Say(" @ has none of them, and @ has them all.", upwards(0), downwards(0)))
	}
}

func tellSuccess(n int, c *horn.Clause, atoms []*horn.BaseAtom) func() trace.Text {
	return func() trace.Text {
		if len(c.Body) == 0 {
			return trace.Say("@ is a fact, and puts @ into @: success.", clauseName(c), someAtoms(atoms), upwards(n))
		}
		return trace.Say("@, with its body in @, puts @ into @: success.", clauseName(c), upwards(n-1), someAtoms(atoms), upwards(n))
	}
}

func tellFiniteFailure(n int, atoms []*horn.BaseAtom) func() trace.Text {
	return func() trace.Text {
		if n == 1 {
			return trace.Say("@ loses @, which no head matches: finite failure.", downwards(n), someAtoms(atoms))
		}
		return trace.Say("@ loses @, for which no clause has its body in @: finite failure.", downwards(n), someAtoms(atoms), downwards(n-1))
	}
}

func tellInfiniteFailure(atoms []*horn.BaseAtom, e *horn.Evidence) func() trace.Text {
	return func() trace.Text {
		if e == nil {
			return trace.Say("Neither iteration changes any more, which leaves @ between the two for ever: infinite failure.", someAtoms(atoms))
		}
		return trace.Say("A set that supports itself has @, and a model does not: infinite failure.", someAtoms(atoms))
	}
}

// evidenceItems lists the two sets of some evidence, which may be nil.
func evidenceItems(e *horn.Evidence) []trace.Item {
	if e == nil {
		return nil
	}
	members := func(label string, atoms []term.Term) trace.Item {
		if len(atoms) == 0 {
			return engine.Item(label, notation.Symbol("∅"))
		}
		texts := make([]trace.Text, len(atoms))
		for i, atom := range atoms {
			texts[i] = notation.Fact(atom)
		}
		return engine.Members(trace.Say(label), texts)
	}
	return []trace.Item{members("A model, which has every success", e.Bound()), members("A set that supports itself", e.Support())}
}

func (s *setsNarrator) tellSets(base *horn.Base) func() trace.Text {
	return func() trace.Text {
		said := trace.Say("The success set has @, the finite failure set @ and the infinite failure set @.",
			engine.Count(len(s.sets[horn.Success]), "atom"), len(s.sets[horn.FiniteFailure]), len(s.sets[horn.InfiniteFailure]))
		switch {
		case s.open > 0:
			return trace.Join(said, trace.Say(" The iterates outgrew their budget with no verdict on @.", engine.Count(s.open, "other")))
		case base.Universe.IsInfinite():
			return trace.Join(said, trace.Say(" Atoms deeper than @ are left out.", base.Depth))
		}
		return said
	}
}

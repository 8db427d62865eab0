package horn

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Prefix is the beginning of some streams of D_MP of a query.
type Prefix struct {
	Before *Prefix // nil for the empty prefix
	Length int
	// Last is the last entry, as an instance of the query's tuple, or nil for δ.
	Last term.Term
	// Ends is set if the prefix is itself a stream, and GoesOn if longer streams start with it.
	Ends, GoesOn bool
	// Note is for a recorder to keep its own data about the prefix.
	Note any

	set *streams
}

// prefixBytes includes the prefix's place among those that go on.
const prefixBytes = int(unsafe.Sizeof(Prefix{})) + 2*budget.PointerBytes

// A DenotationRecorder is told of each step of [UnfoldDMP].
type DenotationRecorder interface {
	// BeginDepth and EndDepth enclose the prefixes of length n, for n from 1 on.
	BeginDepth(n int)
	EndDepth()
	// ReachedPrefix tells of a new prefix.
	ReachedPrefix(*Prefix)
	// Extended says that all the prefixes that are one entry longer have been reached.
	Extended(*Prefix)
}

// UnfoldDMP computes the approximants of D_MP of a query, one depth after
// another, until every stream has ended. The recorder may be nil.
func UnfoldDMP(m *budget.Meter, q *Query, recorder DenotationRecorder) {
	if recorder == nil {
		recorder = noRecorder{}
	}
	var next []*Prefix
	reach := func(p *Prefix, set *streams) {
		m.Hold(prefixBytes)
		if set != nil {
			p.set = set
			p.Last = set.last
			p.Ends = set.ends
			p.GoesOn = set.goesOn
		}
		recorder.ReachedPrefix(p)
		if p.GoesOn {
			next = append(next, p)
		}
	}
	d := newDMP(m)
	reach(&Prefix{}, d.query(q))
	for n := 1; len(next) > 0; n++ {
		open := next
		next = nil
		recorder.BeginDepth(n)
		for _, p := range open {
			d.force(p.set)
			for _, set := range p.set.next {
				reach(&Prefix{Before: p, Length: n}, set)
			}
			if p.set.fails {
				reach(&Prefix{Before: p, Length: n, Ends: true}, nil)
			}
			recorder.Extended(p)
		}
		recorder.EndDepth()
	}
}

// dMP is the [streamModel] of the n-th approximant of D_MP.
func dMP(m *budget.Meter, q *Query, n int, yield func(Stream)) {
	d := newDMP(m)
	var from func(s *streams, entries []term.Term)
	from = func(s *streams, entries []term.Term) {
		d.Meter.Enter()
		defer d.Meter.Leave()
		if s.ends {
			yield(Stream{entries, Succeeded})
		}
		if s.goesOn && len(entries) == n {
			yield(Stream{entries, Open})
			return
		}
		d.force(s)
		if s.fails {
			yield(Stream{entries, Failed})
		}
		for _, next := range s.next {
			from(next, append(entries, next.last))
		}
	}
	from(d.query(q), nil)
}

package term

import (
	"runtime"
	"runtime/debug"
	"testing"

	"fixlab/core/internal/budget"
)

// chain nests f(_, _) so many times in the given argument. The other argument is a new variable each time.
func chain(depth, argument int) Term {
	var t Term = &Var{ID: int32(depth)}
	for i := range depth {
		args := []Term{&Var{ID: int32(i)}, &Var{ID: int32(i)}}
		args[argument] = t
		t = NewFn("f", args...)
	}
	return t
}

func TestDeepPatternsNeedNoStack(t *testing.T) {
	const depth = 20_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	for argument := range 2 {
		pattern, s := chain(depth, argument), NewStore(budget.New(0, 0, nil))
		built := make(Frame, depth+1)
		instance := s.Build(pattern, built)
		if !Variant(s.Meter, pattern, instance) {
			t.Fatalf("nested in argument %d: the renamed pattern is no variant", argument)
		}
		matched := make(Frame, depth+1)
		if !s.Match(pattern, matched, instance) {
			t.Fatalf("nested in argument %d: no match", argument)
		}
		for i := range built {
			if matched[i] != built[i] {
				t.Fatalf("nested in argument %d: variable %d is %v, want %v", argument, i, matched[i], built[i])
			}
		}
		clash := make(Frame, depth+1)
		clash[0], clash[depth-1] = NewFn("a"), NewFn("b")
		s.Unify(built[0], built[depth-1])
		if s.Match(pattern, clash, instance) {
			t.Errorf("nested in argument %d: one variable matched a and b", argument)
		}
	}
}

func TestFollowingALongChainCountsAsWork(t *testing.T) {
	s := NewStore(budget.New(0, 0, nil))
	for id := range int32(1000) {
		s.Bind(&Var{ID: id + 1}, &Var{ID: id})
	}
	if s.Meter.Try(500, func() { s.Unify(&Var{ID: 1000}, NewFn("a")) }) {
		t.Error("1,000 bindings were followed for 500 units of work")
	}
}

func TestCountedBytesAreTheLiveOnes(t *testing.T) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	x, y := &Var{ID: 0}, &Var{ID: 1}
	pattern := NewFn("p", NewFn("f", x), NewFn("g", x, y), NewFn("h", x, y, x), x, y)
	s, before := NewStore(budget.New(0, 0, nil)), live()
	var set Set
	instances := Instances{Of: x}
	s.Restore(Over(1))
	start := s.Save()
	for i := range 10_000 {
		s.Restore(start)
		value := s.Build(pattern, Frame{nil, &Num{hash: uint32(2*i + 1)}})
		s.Bind(x, value)
		set.Add(s.Meter, value)
		instances.Add(s.Meter, s.Save())
	}
	if ratio := float64(live()-before) / float64(s.Meter.Held()); ratio < 0.8 || ratio > 1.2 {
		t.Errorf("live memory is %.2f times the count", ratio)
	}
	runtime.KeepAlive(set)
	runtime.KeepAlive(instances)
}

package builtin

import (
	"math"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/arith"
)

var randomPredicates = []entry{
	{"random", 1, randomFloat},
	{"random", 3, randomInRange},
	{"random_between", 3, randomBetween},
	{"random_member", 2, randomMember},
	{"random_select", 3, randomSelect},
	{"random_permutation", 2, randomPermutation},
	{"randseq", 3, randomSequence},
	{"randset", 3, randomSet},
	{"maybe", 0, maybeEvenly},
	{"maybe", 1, maybeWithProbability},
	{"maybe", 2, maybeWithOdds},
	{"set_random", 1, setRandom},
}

func (e *Env) chance() *arith.Chance { return (*arith.Chance)(&e.Seed) }

// below returns one of 0, 1, … n-1.
func (e *Env) below(n int) int { return int(e.chance().Below(int64(n))) }

func randomFloat(e *Env, args []sld.Cell) bool {
	return e.Unify(args[0], e.NewFloat(e.chance().Float()))
}

// randomInRange leaves out the upper bound. It gives an integer if both bounds are integers.
func randomInRange(e *Env, args []sld.Cell) bool {
	for _, bound := range args[:2] {
		if !bound.IsNumber() {
			e.wrongType("number", bound)
		}
	}
	low := arith.Of(e.Machine, args[0])
	width := e.evaluator.Subtract(arith.Of(e.Machine, args[1]), low)
	if width.IsFloat() {
		return e.unifyNumber(args[2], e.evaluator.Add(low, arith.Float(width.Float()*e.chance().Float())))
	}
	return e.unifyNumber(args[2], e.evaluator.Add(low, e.evaluator.RandomBelow(width)))
}

func randomBetween(e *Env, args []sld.Cell) bool {
	low, high := e.integerValue(args[0]), e.integerValue(args[1])
	count := e.evaluator.Add(e.evaluator.Subtract(high, low), arith.Int(1))
	return count.Sign() > 0 && e.unifyNumber(args[2], e.evaluator.Add(low, e.evaluator.RandomBelow(count)))
}

func randomMember(e *Env, args []sld.Cell) bool {
	items := e.mustBeList(args[1])
	return len(items) > 0 && e.Unify(args[0], items[e.below(len(items))])
}

func randomSelect(e *Env, args []sld.Cell) bool {
	if _, tail := e.Items(args[1]); tail.Kind() == sld.Variable {
		rest := e.mustBeList(args[2])
		return e.Unify(args[1], e.List(slices.Insert(rest, e.below(len(rest)+1), args[0]), sld.Nil))
	}
	items := e.mustBeList(args[1])
	if len(items) == 0 {
		return false
	}
	i := e.below(len(items))
	return e.Unify(args[0], items[i]) && e.Unify(args[2], e.List(slices.Delete(items, i, i+1), sld.Nil))
}

func randomPermutation(e *Env, args []sld.Cell) bool {
	from, to := args[0], args[1]
	if _, tail := e.Items(from); tail.Kind() == sld.Variable {
		from, to = to, from
	}
	items := e.mustBeList(from)
	for i := range items {
		j := e.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
	return e.Unify(to, e.List(items, sld.Nil))
}

func (e *Env) nonNegative(c sld.Cell) int64 {
	if c.Kind() != sld.Integer || c.Int() < 0 {
		e.wrongType("nonneg", c)
	}
	return c.Int()
}

// sampleBytes is what [Env.sample] needs for each number: a place in a slice, and an entry of a map.
const sampleBytes = 8 * budget.PointerBytes

// sample draws as many different numbers as args[0] says, from 1 to args[1]. It begins a shuffle of them all,
// and records only the places that have changed.
func (e *Env) sample(args []sld.Cell) ([]int64, bool) {
	count, most := e.nonNegative(args[0]), e.nonNegative(args[1])
	if count > most {
		return nil, false
	}
	e.Meter().Fit(int(min(count, math.MaxInt32)) * sampleBytes)
	var drawn []int64
	shifts := map[int64]int64{} // the number at a place is the place plus its shift
	for place := int64(1); place <= count; place++ {
		e.Meter().Tick()
		other := place + e.chance().Below(most-place+1)
		drawn = append(drawn, other+shifts[other])
		shifts[other] = place + shifts[place] - other
	}
	return drawn, true
}

func (e *Env) integerList(numbers []int64) sld.Cell {
	list := sld.Nil
	for _, n := range slices.Backward(numbers) {
		list = e.New(sld.Cons, e.NewInt(n), list)
	}
	return list
}

func randomSequence(e *Env, args []sld.Cell) bool {
	drawn, ok := e.sample(args)
	return ok && e.Unify(args[2], e.integerList(drawn))
}

func randomSet(e *Env, args []sld.Cell) bool {
	drawn, ok := e.sample(args)
	slices.Sort(drawn)
	return ok && e.Unify(args[2], e.integerList(drawn))
}

func maybeEvenly(e *Env, _ []sld.Cell) bool { return e.below(2) == 0 }

func maybeWithProbability(e *Env, args []sld.Cell) bool {
	e.mustBeBound(args[0])
	if args[0].IsNumber() {
		if p := arith.Of(e.Machine, args[0]).Float(); 0 <= p && p <= 1 {
			return e.chance().Float() < p
		}
	}
	e.Raise(e.Compound("type_error", e.Compound("between", e.NewFloat(0), e.NewFloat(1)), args[0]))
	return false
}

func maybeWithOdds(e *Env, args []sld.Cell) bool {
	wins, all := e.nonNegative(args[0]), e.nonNegative(args[1])
	if wins > all {
		e.DomainError("not_less_than_zero", e.Compound("-", args[1], args[0]))
	}
	return !atMost(arith.Int(wins), e.evaluator.RandomBelow(arith.Int(all)))
}

func setRandom(e *Env, args []sld.Cell) bool {
	option := args[0]
	if option.Kind() != sld.Compound {
		e.wrongType("random_option", option)
	}
	if !e.Is(option, "seed", 1) {
		e.DomainError("random_option", option)
	}
	switch seed := e.Arg(option, 0); {
	case e.Is(seed, "random", 0):
		// The numbers to come are as unforeseen as they can be, for they must follow from the run's seed.
	case seed.IsNumber():
		e.Seed = math.Float64bits(arith.Of(e.Machine, seed).Float())
	default:
		e.wrongType("seed", seed)
	}
	return true
}

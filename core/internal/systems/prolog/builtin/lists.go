package builtin

import (
	"slices"

	"fixlab/core/internal/sld"
)

// listPredicates are the predicates on lists that must be fast. The others are in package library.
var listPredicates = []entry{
	{"length", 2, listLength},
	{"memberchk", 2, memberCheck},
	{"sort", 2, func(e *Env, args []sld.Cell) bool { return e.sortList(args[0], args[1], ordering{distinct: true}) }},
	{"msort", 2, func(e *Env, args []sld.Cell) bool { return e.sortList(args[0], args[1], ordering{}) }},
	{"keysort", 2, keySort},
	{"sort", 4, sortByKey},
}

var listHelpers = []entry{
	{"must_be_closed", 3, mustBeClosed},
	{"skip_items", 3, skipItems},
}

// skipItems is skip_items(+Count, ?List, ?Rest): List is Count items and then Rest. It fails for a negative Count.
func skipItems(e *Env, args []sld.Cell) bool {
	if e.Compare(args[0], sld.Small(0)) < 0 {
		return false
	}
	count, list, meter := e.mustBeSize(args[0]), args[1], e.Meter()
	for ; count > 0 && e.isCons(list); count-- {
		meter.Tick()
		list = e.Arg(list, 1)
	}
	return (count == 0 || list.Kind() == sld.Variable) && e.Unify(list, e.freshList(count, args[2]))
}

// mustBeClosed is must_be_closed(+List, -Tail, +Goal). SWI-Prolog defines some predicates by rules that never bind
// their list. If List does not end in [], this raises their error: no rule matches Goal, in which Tail stands.
func mustBeClosed(e *Env, args []sld.Cell) bool {
	_, tail := e.skipList(args[0])
	if tail != sld.Nil && e.Unify(args[1], tail) {
		e.throwError(e.Compound("existence_error", e.Atom("matching_rule"), args[2]))
	}
	return true
}

func listLength(e *Env, args []sld.Cell) bool {
	known, tail := e.skipList(args[0])
	given := args[1].Kind() != sld.Variable
	wanted := 0
	if given {
		wanted = e.mustBeSize(args[1])
	}
	switch {
	case tail == sld.Nil:
		return e.Unify(args[1], sld.Small(known))
	case tail.Kind() != sld.Variable:
		e.TypeError("list", args[0])
	case given:
		return wanted >= known && e.Unify(tail, e.freshList(wanted-known, sld.Nil))
	case tail == args[1]:
		return false
	}
	extra := -1
	return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
		extra++
		_, tail := e.skipList(args[0])
		return e.Unify(tail, e.freshList(extra, sld.Nil)) && e.Unify(args[1], sld.Small(known+extra)), true
	})
}

// freshList returns a list of n new variables before a tail.
func (e *Env) freshList(n int, tail sld.Cell) sld.Cell {
	e.Meter().Fit(n * freshItemBytes)
	list := tail
	for range n {
		e.Meter().Tick()
		list = e.New(sld.Cons, e.NewVar(), list)
	}
	return list
}

func memberCheck(e *Env, args []sld.Cell) bool {
	item, list := args[0], args[1]
	meter := e.Meter()
	for ; e.isCons(list); list = e.Arg(list, 1) {
		meter.Tick()
		if e.Unifiable(item, e.Arg(list, 0)) {
			return e.Unify(item, e.Arg(list, 0))
		}
	}
	e.mustBeginAsList(list)
	return list != sld.Nil && e.Unify(list, e.New(sld.Cons, item, e.NewVar()))
}

// An ordering says how to sort. Every sort is stable.
type ordering struct {
	key        func(item sld.Cell) sld.Cell // nil: the item itself
	descending bool
	distinct   bool // of items with identical keys, only the first is kept
}

type keyedItem struct{ key, item sld.Cell }

func (e *Env) sortList(list, result sld.Cell, o ordering) bool {
	return e.Unify(result, e.List(e.sortItems(e.mustBeList(list), o), sld.Nil))
}

// sortItems sorts in place, and returns the items that are kept.
func (e *Env) sortItems(items []sld.Cell, o ordering) []sld.Cell {
	keyed := make([]keyedItem, len(items))
	for i, item := range items {
		keyed[i] = keyedItem{item, item}
		if o.key != nil {
			keyed[i].key = o.key(item)
		}
	}
	meter := e.Meter()
	compare := func(a, b keyedItem) int {
		meter.Tick()
		if o.descending {
			return e.Compare(b.key, a.key)
		}
		return e.Compare(a.key, b.key)
	}
	mergeSort(keyed, make([]keyedItem, len(keyed)/2), compare)
	if o.distinct {
		keyed = slices.CompactFunc(keyed, func(a, b keyedItem) bool { return compare(a, b) == 0 })
	}
	for i, k := range keyed {
		items[i] = k.item
	}
	return items[:len(keyed)]
}

// mergeSort is stable, and needs spare room for half of the items.
// It compares far less often than slices.SortStableFunc, and comparing terms is what costs.
func mergeSort(items, spare []keyedItem, compare func(a, b keyedItem) int) {
	if len(items) < 2 {
		return
	}
	half := len(items) / 2
	mergeSort(items[:half], spare, compare)
	mergeSort(items[half:], spare, compare)
	spare = append(spare[:0], items[:half]...)
	left, right := spare, items[half:]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && compare(right[0], left[0]) < 0 {
			items[i], right = right[0], right[1:]
		} else {
			items[i], left = left[0], left[1:]
		}
	}
}

func keySort(e *Env, args []sld.Cell) bool {
	return e.sortList(args[0], args[1], ordering{key: e.pairKey})
}

func (e *Env) pairKey(pair sld.Cell) sld.Cell {
	e.mustBeBound(pair)
	if !e.Is(pair, "-", 2) {
		e.TypeError("pair", pair)
	}
	return e.Arg(pair, 0)
}

func sortByKey(e *Env, args []sld.Cell) bool {
	o := ordering{key: e.sortKey(args[0])}
	switch e.mustBeAtom(args[1]) {
	case "@<", "<":
		o.distinct = true
	case "@=<", "=<":
	case "@>", ">":
		o.descending, o.distinct = true, true
	case "@>=", ">=":
		o.descending = true
	default:
		e.DomainError("order", args[1])
	}
	return e.sortList(args[2], args[3], o)
}

// sortKey reads the key of sort/4: 0 for the whole item, the number of an argument, or a path of such numbers.
func (e *Env) sortKey(key sld.Cell) func(sld.Cell) sld.Cell {
	if key == sld.Small(0) {
		return nil
	}
	path := []sld.Cell{key}
	if e.isCons(key) {
		path = e.mustBeList(key)
	}
	for _, n := range path {
		e.mustBeInteger(n)
		if e.Compare(n, sld.Small(1)) < 0 {
			e.DomainError("not_less_than_one", n)
		}
	}
	return func(item sld.Cell) sld.Cell {
		for _, n := range path {
			e.mustBeCompound(item)
			if e.mustBeSize(n) > e.Arity(e.FunctorOf(item)) {
				e.Raise(e.Compound("existence_error", e.Atom("argument"), n, item))
			}
			item = e.Arg(item, int(n.Int())-1)
		}
		return item
	}
}

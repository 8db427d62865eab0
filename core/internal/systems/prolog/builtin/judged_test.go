package builtin_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"fixlab/core/internal/systems/prolog/prologtest"
)

func judgedFiles(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/judged/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases", err)
	}
	return paths
}

func TestEachModeAgreesWithSwipl(t *testing.T) {
	for _, path := range judgedFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { prologtest.Judge(t, prologtest.ReadCases(t, path)) })
	}
}

// shapes are goals with holes: #t for a term, #l a list, #s an ordered set, #p a list of pairs, #n a small integer.
var shapes = []string{
	"#t = #t", `#t \= #t`, "#t =@= #t", "?=(#t, #t)", "subsumes_term(#t, #t)", "dif(#t, #t), #t = #t", "#t =.. L",
	"functor(#t, #t, #n)", "arg(#n, #t, #t)", "copy_term(#t, #t)", "term_variables(#t, Vs)", "length(#t, #n)",
	"append(#l, #t, #l)", "select(#t, #l, R)", "selectchk(#t, #l, R)", "delete(#l, #t, R)", "memberchk(#t, #l)",
	"nth0(#n, #l, E)", "nth1(#n, #l, E, R)", "nth1(I, #l, #t)", "flatten(#l, F)", "permutation(#l, #l)", "list_to_set(#l, S)",
	"subtract(#l, #l, R)", "union(#l, #l, R)", "intersection(#l, #l, R)", "subset(#l, #l)", "sub_term(#t, #t)",
	"sort(1, @>=, #p, S)", "sort(2, @<, #p, S)", "keysort(#p, S), group_pairs_by_key(S, G)", "msort(#p, S), clumped(S, C)",
	"predsort([O, K-_, L-_]>>compare(O, K, L), #p, S)", "max_member(M, #p)", "min_member(M, #p)",
	"bagof(V, member(K-V, #p), L)", "setof(K, member(K-V, #p), L)", "bagof(I, nth1(I, #l, #t), L)",
	"aggregate_all(max(K, V), member(K-V, #p), R)", "aggregate(min(V), member(K-V, #p), R)",
	"ord_union(#s, #s, U, New)", "ord_intersection(#s, #s, I, Rest)", "ord_intersect(#s, #s, I)", "ord_subtract(#s, #s, D)",
	"ord_symdiff(#s, #s, D)", "ord_subset(#s, #s)", "ord_disjoint(#s, #s)", "ord_intersect(#s, #s)", "ord_memberchk(#n, #s)",
	"ord_add_element(#s, #n, S)", "ord_del_element(#s, #n, S)", "ord_selectchk(#n, #s, S)", "merge(#s, #s, M)", "merge_set(#s, #s, M)",
	"empty_assoc(E), foldl([K-V, T, U]>>put_assoc(K, T, V, U), #p, E, F), del_assoc(#n, F, W, G), del_assoc(#n, G, _, H)",
	"list_to_heap(#p, H), heap_to_list(H, L), heap_size(H, N), min_of_heap(H, P, K), get_from_heap(H, _, _, R)",
	"empty_heap(E), add_to_heap(E, #n, a, G), singleton_heap(H, #n, b), merge_heaps(G, H, M)",
	"sort(1, @<, #p, S), list_to_assoc(S, T), del_min_assoc(T, K, V, U), del_max_assoc(U, L, W, R)",
}

type filler struct{ *rand.Rand }

func (f filler) term(depth int) string {
	leaves := []string{"A", "B", "C", "a", "b", "1", "1.0", "[]", `"s"`}
	switch shape := f.IntN(6); {
	case depth == 0 || shape > 2:
		return leaves[f.IntN(len(leaves))]
	case shape == 0:
		return f.list(3, func(int) string { return f.term(depth - 1) })
	}
	return fmt.Sprintf("f(%s, %s)", f.term(depth-1), f.term(depth-1))
}

func (f filler) list(most int, item func(i int) string) string {
	items := make([]string, f.IntN(most+1))
	for i := range items {
		items[i] = item(i)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (f filler) fill(shape string) string {
	parts := strings.Split(shape, "#")
	for i, part := range parts[1:] {
		var filling string
		switch part[0] {
		case 't':
			filling = f.term(2)
		case 'l':
			filling = f.list(4, func(int) string { return f.term(1) })
		case 's':
			filling = f.list(4, func(i int) string { return fmt.Sprint(2*i + f.IntN(2)) })
		case 'p':
			filling = f.list(24, func(int) string { return fmt.Sprintf("%d-%d", f.IntN(14), f.IntN(3)) })
		default:
			filling = fmt.Sprint(f.IntN(8))
		}
		parts[i+1] = filling + part[1:]
	}
	return strings.Join(parts, "")
}

func TestRandomArgumentsAgreeWithSwipl(t *testing.T) {
	f := filler{rand.New(rand.NewPCG(1972, 1))}
	var cases []prologtest.Case
	for _, shape := range shapes {
		for range 25 {
			cases = append(cases, prologtest.Case{Goal: f.fill(shape)})
		}
	}
	prologtest.Judge(t, cases)
}

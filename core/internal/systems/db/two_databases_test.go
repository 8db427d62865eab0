package db

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/internal/systems/harrop"
	"fixlab/internal/seeded"
)

// farTowns returns a random database of roads, and the towns that cannot be reached from town 0, found by a plain search.
func farTowns(t *rapid.T) (program string, far [3]bool) {
	var b strings.Builder
	b.WriteString(":- dynamic road/2.\ntown(0). town(1). town(2). near(0).\nnear(Y) :- near(X), road(X, Y).\nfar(X) :- town(X), not near(X).\n")
	town := rapid.IntRange(0, len(far)-1)
	roads := make([][2]int, rapid.IntRange(0, 4).Draw(t, "roads"))
	for i := range roads {
		roads[i] = [2]int{town.Draw(t, "from"), town.Draw(t, "to")}
		fmt.Fprintf(&b, "road(%d, %d).\n", roads[i][0], roads[i][1])
	}
	far = [3]bool{false, true, true}
	for range far {
		for _, road := range roads {
			far[road[1]] = far[road[1]] && far[road[0]]
		}
	}
	return b.String(), far
}

func TestTwoDatabasesAgreeJustWhereAPlainSearchDoes(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		first, farInFirst := farTowns(t)
		second, farInSecond := farTowns(t)
		a, b := dbtest.Load(first, "far(X)"), dbtest.Load(second, "far(X)")
		c, goesOn := NewTwoDatabases(harrop.NewTwoPrograms(a.Meter, solver.New(a.Meter), a.Program, b.Program)).Contrast(8)
		if !c.Final || goesOn || (c.Witness == nil) != (farInFirst == farInSecond) {
			t.Fatalf("final is %v and the witness %v, for\n%s\nand\n%s", c.Final, c.Witness, first, second)
		}
	})
}

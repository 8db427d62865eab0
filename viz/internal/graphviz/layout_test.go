package graphviz

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomGraph(seed uint64, nodeCount, edgeCount int) (nodes []Node, edges []Edge) {
	r := rand.New(rand.NewPCG(seed, 0))
	for range nodeCount {
		nodes = append(nodes, Node{Width: 40 + float64(r.IntN(80)), Height: 30, Band: 2 * r.IntN(3)})
	}
	for range edgeCount {
		from, to := r.IntN(nodeCount), r.IntN(nodeCount)
		if nodes[from].Band > nodes[to].Band {
			from, to = to, from
		}
		edges = append(edges, Edge{from, to})
	}
	return nodes, edges
}

func TestBandsAreApartAndEdgesMeetTheirNodes(t *testing.T) {
	for seed := range uint64(6) {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			nodes, edges := randomGraph(seed, 1+2*int(seed), 3*int(seed))
			l, err := LayOut(nodes, edges)
			if err != nil {
				t.Fatal(err)
			}
			for i, a := range nodes {
				for j, b := range nodes {
					if a.Band > b.Band && l.Centres[i].Y+a.Height > l.Centres[j].Y {
						t.Errorf("node %d is not above node %d", i, j)
					}
				}
			}
			near := func(p Point, node int) bool {
				return math.Abs(p.X-l.Centres[node].X) < nodes[node].Width/2+14 && math.Abs(p.Y-l.Centres[node].Y) < nodes[node].Height/2+14
			}
			for i, e := range edges {
				if path := l.Paths[i]; !near(path[0], e.From) || !near(path[len(path)-1], e.To) {
					t.Errorf("edge %v has the path %v", e, path)
				}
			}
			if again, _ := LayOut(nodes, edges); again != l {
				t.Error("the layout was not remembered")
			}
		})
	}
}

func TestALargeGraphIsRefused(t *testing.T) {
	if _, err := LayOut(make([]Node, MostNodes+1), nil); err == nil {
		t.Error("it was laid out")
	}
}

func BenchmarkLayOut(b *testing.B) {
	for name, size := range map[string][2]int{"small": {8, 14}, "largest": {MostNodes, MostEdges}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := dot(describe(randomGraph(1, size[0], size[1]))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

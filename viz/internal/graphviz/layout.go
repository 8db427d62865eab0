package graphviz

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Node is a box. Every node lies above all those of a lower Band.
type Node struct {
	Width, Height float64
	Band          int
}

// An Edge joins two nodes, by their indexes.
type Edge struct{ From, To int }

// A Point is in pixels, from the top left.
type Point struct{ X, Y float64 }

// A Layout must not be changed: it is shared.
type Layout struct {
	Width, Height float64
	Centres       []Point
	// Paths holds for each edge its start and then three points for each cubic curve. It stops an arrowhead short of its node.
	Paths [][]Point
}

// The largest graph that is laid out.
const (
	MostNodes = 40
	MostEdges = 72
)

const (
	inch          = 72 // pixels
	cachedLayouts = 256
)

var cache = struct {
	sync.Mutex
	bySource map[string]func() (*Layout, error)
}{bySource: map[string]func() (*Layout, error){}}

// LayOut places a graph with its edges pointing up. It is safe for concurrent use.
func LayOut(nodes []Node, edges []Edge) (*Layout, error) {
	if len(nodes) > MostNodes || len(edges) > MostEdges {
		return nil, errors.New("graphviz: the graph is too large")
	}
	source := describe(nodes, edges)
	cache.Lock()
	layout := cache.bySource[source]
	if layout == nil {
		if len(cache.bySource) == cachedLayouts {
			clear(cache.bySource)
		}
		layout = sync.OnceValues(func() (*Layout, error) {
			plain, err := dot(source)
			if err != nil {
				return nil, err
			}
			return read(plain, len(nodes), len(edges))
		})
		cache.bySource[source] = layout
	}
	cache.Unlock()
	return layout()
}

// describe writes a graph in DOT. An edge carries its number as its style, which the plain format repeats.
func describe(nodes []Node, edges []Edge) string {
	var b strings.Builder
	b.WriteString(`digraph { rankdir=BT; nodesep=0.35; ranksep=0.3; nslimit=4; mclimit=0.5;
node [shape=box, label="", fixedsize=true]; edge [minlen=2, arrowsize=0.9];
`)
	above := map[int]int{} // for each band, the next one that has a node
	for _, n := range nodes {
		for _, other := range nodes {
			if next, ok := above[n.Band]; other.Band > n.Band && (!ok || other.Band < next) {
				above[n.Band] = other.Band
			}
		}
	}
	for i, n := range nodes {
		fmt.Fprintf(&b, "%d [width=%.2f, height=%.2f];\n", i, n.Width/inch, n.Height/inch)
	}
	for i, e := range edges {
		fmt.Fprintf(&b, "%d -> %d [style=%d];\n", e.From, e.To, i)
	}
	// An invisible node between two bands keeps them apart.
	const invisible = "[style=invis, weight=0, minlen=1];\n"
	for i, n := range nodes {
		if next, ok := above[n.Band]; ok {
			fmt.Fprintf(&b, "b%d [width=0.01, height=0.2]; %d -> b%[1]d "+invisible, next, i)
		}
		if slices.ContainsFunc(nodes, func(other Node) bool { return other.Band < n.Band }) {
			fmt.Fprintf(&b, "b%d -> %d "+invisible, n.Band, i)
		}
	}
	return b.String() + "}"
}

// read parses Graphviz's plain format.
func read(plain string, nodes, edges int) (*Layout, error) {
	l := &Layout{Centres: make([]Point, nodes), Paths: make([][]Point, edges)}
	for line := range strings.Lines(strings.ReplaceAll(plain, "\\\n", "")) {
		fields := strings.Fields(line)
		if len(fields) < 4 {
			continue
		}
		length := func(i int) float64 {
			x, _ := strconv.ParseFloat(fields[i], 64)
			return x * inch
		}
		switch fields[0] {
		case "graph":
			l.Width, l.Height = length(2), length(3)
		case "node":
			if i, err := strconv.Atoi(fields[1]); err == nil {
				l.Centres[i] = Point{length(2), l.Height - length(3)}
			}
		case "edge":
			i, err := strconv.Atoi(fields[len(fields)-2])
			for at := 4; err == nil && at < len(fields)-2; at += 2 {
				l.Paths[i] = append(l.Paths[i], Point{length(at), l.Height - length(at+1)})
			}
		}
	}
	if slices.ContainsFunc(l.Paths, func(path []Point) bool { return len(path) < 4 }) {
		return nil, errors.New("graphviz: an edge has no route")
	}
	return l, nil
}

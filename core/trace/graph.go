package trace

// A Graph shows which predicates depend on which. It is made with all its parts,
// so that it can be laid out once. Its changes are the *Dependency, *Band and
// *Cycle among them, as each comes to be shown. As a figure it is shown whole.
type Graph struct {
	Vertices     []*Vertex
	Dependencies []*Dependency
	// Bands holds the strata from the first. It is empty if there is a Cycle.
	Bands []*Band
	Cycle *Cycle
	// Lit, in a figure, is the stratum to highlight, from 1.
	Lit int

	added []*Dependency
}

// A Vertex is a predicate.
type Vertex struct {
	Label Text
	// Stratum counts from 1, and is 0 if there is no stratification.
	Stratum int
}

// A Dependency is an edge, between two indexes of a graph's Vertices.
type Dependency struct {
	Stamp
	From, To          int
	Negative, InQuery bool
}

// A Band is a stratum.
type Band struct {
	Stamp
	Stratum int
}

// A Cycle goes through a negation. It also marks the one edge that a reader's own strata break.
// The edges of its graph that have not been shown yet come at the same step.
type Cycle struct {
	Stamp
	Dependencies []*Dependency
}

// Added returns the edges that are there at a step.
func (g *Graph) Added(step int) []*Dependency { return Until(g.added, step) }

func (g *Graph) add(step int, change any) {
	switch c := change.(type) {
	case *Dependency:
		c.Step = step
		g.added = append(g.added, c)
	case *Band:
		c.Step = step
	case *Cycle:
		c.Step = step
		for _, d := range g.Dependencies[len(g.added):] {
			g.add(step, d)
		}
	}
}

package trace

// A Plot is a figure: the solutions of a constraint in one or two variables.
type Plot struct {
	Kind PlotKind
	// Y has no name if there is only one variable.
	X, Y Axis
	// Areas are polygons of solutions, without their edges.
	Areas [][]Point
	// Regions takes the place of Areas in a plot of several constraints. They may overlap.
	Regions []Region
	Edges   []PlotEdge
	Dots    []PlotDot
	// Exits are where the solutions go on beyond the window.
	Exits []Exit
	// Mark, if not nil, is a point to show. Pick, if not empty, is the input that a click sets.
	Mark *Point
	Pick string
	// Note, if not nil, is written under the plot.
	Note Text
}

// A Region is the areas of one constraint among several, with the place of its name.
type Region struct {
	Name  Text
	At    Point
	Areas [][]Point
}

// A PlotKind says which axes are continuous.
type PlotKind string

// The kinds of plot. Lines has a number line at each tick of Y, and Grid a dot for each pair of ticks.
const (
	Plane PlotKind = "plane"
	Lines PlotKind = "lines"
	Grid  PlotKind = "grid"
)

// A Point is a place in a plot's window, from (0, 0) at the lower left to (1, 1).
type Point struct{ X, Y float64 }

// An Axis is one variable. If it is continuous, the window goes from Low to High.
type Axis struct {
	Name      string
	Low, High float64
	Ticks     []Tick
}

// A Tick is a place on an axis, between 0 and 1. Its label may be nil.
type Tick struct {
	At    float64
	Label Text
	// Origin marks the number 0.
	Origin bool
}

// A PlotEdge is a curve. If it is Closed, its points are solutions. If not, they only border on solutions.
type PlotEdge struct {
	Points []Point
	Closed bool
}

// A PlotDot is a single point, which is a solution if Closed.
type PlotDot struct {
	Point
	Closed bool
	// Values spells a point of a grid: X = 1, Y = a.
	Values string
}

// An Exit is a place on the window's frame, with a direction of length 1 that leads out.
type Exit struct{ At, Direction Point }

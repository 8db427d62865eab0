package viz

import "math"

type netPoint struct{ x, y float64 }

func (p netPoint) String() string {
	return itoa(int(math.Round(p.x))) + " " + itoa(int(math.Round(p.y)))
}

func (p netPoint) towards(q netPoint, distance float64) netPoint {
	share := distance / math.Hypot(q.x-p.x, q.y-p.y)
	return netPoint{p.x + share*(q.x-p.x), p.y + share*(q.y-p.y)}
}

// arrange gives the nodes their positions, and each name the side of its place that is freest.
func (l *netLayout) arrange() {
	var edges [][2]int
	for _, a := range l.arcs {
		if !a.bent || a.from.place {
			edges = append(edges, [2]int{a.from.index, a.to.index})
		}
	}
	for i, s := range onGrid(len(l.nodes), edges) {
		l.nodes[i].netPoint = netPoint{float64(s.x) * netStepX, float64(s.y) * netStepY}
	}
	var far netPoint
	for _, n := range l.nodes {
		left, right := n.x-placeRim, n.x+placeRim
		if n.place {
			from := l.putName(n)
			left, right = min(left, from), max(right, from+n.name.width)
		}
		l.corner, far = netPoint{min(l.corner.x, left-12), -placeRim - 30}, netPoint{max(far.x, right+12), max(far.y, n.y+placeRim+30)}
	}
	if l.otherPlaces+l.otherTransitions > 0 {
		l.corner.y -= 30 // room for the note that says so
	}
	l.size = netPoint{far.x - l.corner.x, far.y - l.corner.y}
}

// nameSides lists where a name may go, the best first: its direction, its offset, and how much of it lies to the left of that.
var nameSides = []struct {
	way, at netPoint
	anchor  string
	before  float64
}{
	{netPoint{0, 1}, netPoint{0, placeRim + 20}, "middle", 0.5}, {netPoint{0, -1}, netPoint{0, -placeRim - 9}, "middle", 0.5},
	{netPoint{-1, 0}, netPoint{-placeRim - 7, 6}, "end", 1}, {netPoint{1, 0}, netPoint{placeRim + 7, 6}, "start", 0},
	{netPoint{0.7, 0.7}, netPoint{16, placeRim + 13}, "start", 0}, {netPoint{-0.7, 0.7}, netPoint{-16, placeRim + 13}, "end", 1},
	{netPoint{0.7, -0.7}, netPoint{16, -placeRim - 2}, "start", 0}, {netPoint{-0.7, -0.7}, netPoint{-16, -placeRim - 2}, "end", 1},
}

// putName returns the left end of the name.
func (l *netLayout) putName(n *netNode) (left float64) {
	least := math.Inf(1)
	for _, side := range nameSides {
		from := n.x + side.at.x - side.before*n.name.width
		crowding := 0.0
		for _, a := range l.arcs {
			for _, ends := range [][2]*netNode{{a.from, a.to}, {a.to, a.from}} {
				if ends[0] == n {
					way := n.towards(ends[1].netPoint, 1)
					crowding = max(crowding, (way.x-n.x)*side.way.x+(way.y-n.y)*side.way.y-0.3)
				}
			}
		}
		for _, other := range l.nodes {
			if other != n && math.Abs(other.y-n.y-side.at.y) < 40 && from < other.x+placeRim && other.x-placeRim < from+n.name.width {
				crowding++
			}
		}
		if crowding < least {
			least, left, n.nameAt, n.anchor = crowding, from, side.at, side.anchor
		}
	}
	return left
}

// dots returns where the tokens of a place lie, if they are few enough to draw.
func (n *netNode) dots() []netPoint {
	if n.tokens == 1 {
		return []netPoint{{}}
	}
	dots := make([]netPoint, n.tokens)
	for i := range dots {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / float64(n.tokens))
		radius := 4.5 + 1.6*float64(n.tokens)
		dots[i] = netPoint{radius * sin, radius * cos}
	}
	return dots
}

// rim returns the point just outside a node on the way to another point.
func (n *netNode) rim(to netPoint) netPoint {
	if n.transition == nil {
		return n.towards(to, placeRim+2)
	}
	dx, dy := math.Abs(to.x-n.x), math.Abs(to.y-n.y)
	return n.towards(to, (barRim+2)*math.Hypot(dx, dy)/max(dx, dy))
}

// aside returns the point that lies so far to the left of the arc's middle.
func (a *netArc) aside(distance float64) netPoint {
	way := a.from.towards(a.to.netPoint, distance)
	return netPoint{(a.from.x+a.to.x)/2 + way.y - a.from.y, (a.from.y+a.to.y)/2 - way.x + a.from.x}
}

func (a *netArc) control() netPoint {
	if a.bent {
		return a.aside(22)
	}
	return a.aside(0)
}

func curve(from, control, to netPoint) string {
	return "M" + from.String() + "Q" + control.String() + " " + to.String()
}

func (a *netArc) shaft() string {
	c := a.control()
	return curve(a.from.rim(c), c, a.to.rim(c).towards(c, 6))
}

func (a *netArc) head() string {
	tip := a.to.rim(a.control())
	base := tip.towards(a.control(), 11)
	dx, dy := (base.y-tip.y)*0.4, (tip.x-base.x)*0.4
	return "M" + tip.String() + "L" + netPoint{base.x + dx, base.y + dy}.String() + "L" + netPoint{base.x - dx, base.y - dy}.String() + "Z"
}

// track is the way of a token, from centre to centre.
func (a *netArc) track() string { return curve(a.from.netPoint, a.control(), a.to.netPoint) }

func (a *netArc) weightAt() netPoint {
	if a.bent {
		return a.aside(28)
	}
	return a.aside(13)
}

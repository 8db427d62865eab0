package export

// A Proof is a conclusion under its premises.
type Proof struct {
	Conclusion, Rule Line
	// Bars is 1, 2 for several steps in one, or 0 if no rule leads from the premises.
	Bars     int
	Premises []*Proof
}

const (
	premiseGap = 24.0
	proofLevel = 28.0
)

func (p *Proof) canvas() *Canvas {
	c := &Canvas{}
	p.place(c, 0)
	return c
}

// place draws the proof from x = 0 on. It returns its width, and where its conclusion begins and ends.
func (p *Proof) place(c *Canvas, y float64) (width, from, to float64) {
	shapes, labels := len(c.Shapes), len(c.Labels)
	for i, premise := range p.Premises {
		left := width + premiseGap*float64(min(i, 1))
		firstShape, firstLabel := len(c.Shapes), len(c.Labels)
		w, a, b := premise.place(c, y-proofLevel)
		c.shift(firstShape, firstLabel, left)
		width, to = left+w, left+b
		if i == 0 {
			from = a
		}
	}
	middle, half := (from+to)/2, max(to-from, p.Conclusion.Width)/2
	for i := range p.Bars {
		c.Draw(Pen{Stroke: Ink, Width: 0.8}, []Point{{middle - half, y - 2 - 2.5*float64(i)}, {middle + half, y - 2 - 2.5*float64(i)}})
	}
	c.write(Point{middle, y}, 0.5, p.Conclusion)
	c.write(Point{middle + half + 4, y - 11}, 0, p.Rule)
	overhang := max(0, half-middle)
	c.shift(shapes, labels, overhang)
	middle += overhang
	return max(width+overhang, middle+half+4+p.Rule.Width), middle - p.Conclusion.Width/2, middle + p.Conclusion.Width/2
}

// shift moves curves and labels to the right, from the given indexes on.
func (c *Canvas) shift(shapes, labels int, by float64) {
	for _, s := range c.Shapes[shapes:] {
		for i := range s.Curves[0] {
			s.Curves[0][i].X += by
		}
	}
	for i := range c.Labels[labels:] {
		c.Labels[labels+i].At.X += by
	}
}

// graph adds the proof to g as a tree, and returns its root.
func (p *Proof) graph(g *Graph) *Node {
	n := g.Add(&Node{Lines: []Line{p.Conclusion}, Pen: Pen{Stroke: Muted}})
	if p.Bars > 0 {
		n.Caption = []Line{p.Rule}
	}
	for _, premise := range p.Premises {
		g.Edges = append(g.Edges, &Edge{From: n, To: premise.graph(g), Pen: Pen{Stroke: Muted, Dashed: p.Bars == 0}})
	}
	return n
}

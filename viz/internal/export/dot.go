package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Graphviz reads escapes and HTML entities even in a plain string.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func dotLabel(lines []Line) string {
	var texts []string
	for _, l := range lines {
		texts = append(texts, dotEscapes.Replace(l.plain()))
	}
	return `"` + strings.Join(texts, `\n`) + `"`
}

func (p Pen) dot(styles ...string) string {
	if p.Dashed {
		styles = append(styles, "dashed")
	}
	return fmt.Sprintf(`color="%s", penwidth=%s, style="%s"`, p.Stroke.css(), num(cmp.Or(p.Width, 1)), cmp.Or(strings.Join(styles, ","), "solid"))
}

// DOT returns the document's graph or proof with the notes, or "" if it has neither.
func (d *Document) DOT() string {
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case *Graph:
			return block.dot(d)
		case *Proof:
			return block.dot(d)
		case *Table:
			if block.Tree != nil {
				return block.Tree.dot(d)
			}
		}
	}
	return ""
}

func (p *Proof) dot(d *Document) string {
	g := &Graph{Direction: "BT"}
	p.graph(g)
	return g.dot(d)
}

func (g *Graph) dot(d *Document) string {
	var b strings.Builder
	fmt.Fprintf(&b, "// %s\ndigraph {\n  rankdir=%s; ordering=out; fontsize=11; label=%s;\n  edge [fontsize=12];\n", d.Title, cmp.Or(g.Direction, "TB"), dotLabel(slices.Concat(g.Notes, d.Notes)))
	var groups []string
	for _, n := range g.Nodes {
		shape := "shape=box, height=0.3, label=" + dotLabel(slices.Concat(n.Lines, n.Caption))
		if n.Radius > 0 {
			shape = "shape=circle, label=" + dotLabel(n.Lines) + ", xlabel=" + dotLabel(n.Caption)
		}
		fmt.Fprintf(&b, "  n%d [%s, %s, fillcolor=\"%s\"];\n", n.index, shape, n.dot("rounded", "filled"), cmp.Or(n.Fill, White).css())
		if n.Group != "" && !slices.Contains(groups, n.Group) {
			groups = append(groups, n.Group)
		}
	}
	for i, group := range groups {
		fmt.Fprintf(&b, "  subgraph cluster%d { label=\"%s\"; color=\"%s\";", i, dotEscapes.Replace(group), Faint.css())
		for _, n := range g.Nodes {
			if n.Group == group {
				fmt.Fprintf(&b, " n%d;", n.index)
			}
		}
		b.WriteString(" }\n")
	}
	for _, e := range g.Edges {
		arrow := "none"
		if e.Arrow {
			arrow = "forward"
		}
		if e.Aside {
			arrow += ", constraint=false"
		}
		fmt.Fprintf(&b, "  n%d -> n%d [label=%s, %s, dir=%s];\n", e.From.index, e.To.index, dotLabel(e.Label), e.dot(), arrow)
	}
	return b.String() + "}\n"
}

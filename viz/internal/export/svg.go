package export

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
)

// serif lists fonts that readers have, and that are no wider than lines are measured to be.
const serif = "'STIX Two Text', 'Times New Roman', Times, 'Liberation Serif', 'Nimbus Roman', serif"

func num(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }

// SVG returns the document as an image that needs no other file.
func (d *Document) SVG() string {
	const margin = 14
	var body strings.Builder
	width, y := 0.0, float64(margin)
	for _, block := range d.withNotes() {
		c := block.canvas()
		corner, size := c.bounds()
		fmt.Fprintf(&body, "<g transform=\"translate(%s %s)\">\n", num(margin-corner.X), num(y-corner.Y))
		for _, s := range c.Shapes {
			body.WriteString(s.svg())
		}
		for _, l := range c.Labels {
			body.WriteString(l.svg())
		}
		body.WriteString("</g>\n")
		// The right margin grows with the width, since the reader's font may be a wide one.
		width = max(width, 1.06*size.X+2*margin)
		y = y + size.Y + margin
	}
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s" font-family="%s" stroke-linejoin="round" role="img">
<title>%s</title>
<rect width="100%%" height="100%%" fill="#FFFFFF"/>
%s</svg>
`, num(math.Ceil(width)), num(math.Ceil(y)), serif, html.EscapeString(d.Title), body.String())
}

func (d *Document) withNotes() []Block {
	return append(slices.Clip(d.Blocks), &Table{Caption: d.Notes})
}

func (s Shape) svg() string {
	paint := fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%s"`, s.Fill.css(), s.Stroke.css(), num(cmp.Or(s.Width, 1)))
	if s.Dashed {
		paint += ` stroke-dasharray="5 4"`
	}
	if s.Curves == nil {
		return fmt.Sprintf("<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"%s\" %s/>\n",
			num(s.Centre.X-s.Size.X/2), num(s.Centre.Y-s.Size.Y/2), num(s.Size.X), num(s.Size.Y), num(s.Radius), paint)
	}
	var d strings.Builder
	for _, curve := range s.Curves {
		for i, p := range curve {
			command := " " // repeats the one before
			switch {
			case i == 0:
				command = "M"
			case i == 1 && s.Cubic:
				command = "C"
			case i == 1:
				command = "L"
			}
			d.WriteString(command + num(p.X) + " " + num(p.Y))
		}
	}
	return fmt.Sprintf("<path d=\"%s\" %s/>\n", d.String(), paint)
}

// baselineShifts are downwards, in ems.
var baselineShifts = [...]float64{trace.Subscript: 0.22, trace.Superscript: -0.38}

func (l Label) svg() string {
	if len(l.Pieces) == 0 {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<text x="%s" y="%s" font-size="%s" fill="%s" xml:space="preserve"`, num(l.At.X), num(l.At.Y), num(l.Size), cmp.Or(l.Colour, Ink).css())
	if l.Before > 0 {
		b.WriteString(` text-anchor="middle"`)
	}
	if l.Struck {
		b.WriteString(` text-decoration="line-through"`)
	}
	if l.Turned {
		fmt.Fprintf(&b, ` transform="rotate(-90 %s %s)"`, num(l.At.X), num(l.At.Y))
	}
	b.WriteString(">")
	baseline := 0.0
	for _, p := range l.Pieces {
		attributes := ""
		shift := baselineShifts[p.Kind] * l.Size
		if p.Kind == trace.Variable {
			attributes = ` font-style="italic"`
		} else if shift != 0 {
			attributes = ` font-size="` + num(0.7*l.Size) + `"`
		}
		if shift != baseline {
			attributes += ` dy="` + num(shift-baseline) + `"`
			baseline = shift
		}
		b.WriteString("<tspan" + attributes + ">" + html.EscapeString(p.Text) + "</tspan>")
	}
	return b.String() + "</text>\n"
}

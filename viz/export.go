package viz

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"sort"
	"strings"
	"unicode"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// The size of an export. It keeps a page within what TeX can set.
const (
	exportLines = 500 // of text, one below another
	exportClip  = 400 // characters in one text
	exportWrap  = 64  // characters in one line
	// exportSpread bounds the width of a table or a proof, in pixels.
	exportSpread = 11_000
	smallSize    = 12.0
)

// Export writes the scene as a whole file, in the format "latex", "svg" or "dot".
// Figure 0 is the picture, and those from 1 are the figures beside it.
//
// A large picture is cut, and a note in the file says what is left out. If the
// format or the figure does not fit, the error says which do, and nothing is written.
func (s Scene) Export(w io.Writer, format string, figure int) error {
	write, known := map[string]func(*export.Document) string{
		"latex": (*export.Document).LaTeX, "svg": (*export.Document).SVG, "dot": (*export.Document).DOT,
	}[format]
	if !known {
		return fmt.Errorf("there is no format %q; there are latex, svg and dot", format)
	}
	e := &exporter{Scene: s, room: exportLines}
	e.Title = "Step " + itoa(s.Step) + " of a run in fixlab"
	if err := e.fill(figure); err != nil {
		return err
	}
	text := write(&e.Document)
	if text == "" {
		return errors.New("this picture is no graph or tree, so it has no DOT form, only LaTeX and SVG")
	}
	_, err := io.WriteString(w, text)
	return err
}

// An exporter gathers the blocks of one export.
type exporter struct {
	Scene
	export.Document
	room    int // the lines that may still be added to tables
	clipped bool
}

// exporters holds, for each type of picture or figure, how to export it.
var exporters = map[reflect.Type]func(*exporter, any){}

// exports registers how to export a *T.
func exports[T any](add func(*exporter, *T)) {
	exporters[reflect.TypeFor[*T]()] = func(e *exporter, drawing any) { add(e, drawing.(*T)) }
}

func (e *exporter) fill(figure int) error {
	var drawing any = e.Trace.Picture
	if figure != 0 {
		var figures []trace.Figure
		if i := sort.SearchInts(e.Trace.Figures, e.Subject()+1); i > 0 {
			figures = e.Trace.Events[e.Trace.Figures[i-1]].Figures()
		}
		if figure < 0 || figure > len(figures) {
			return fmt.Errorf("there is no figure %d; step %d has %s", figure, e.Step, plural(len(figures), "figure", "figures"))
		}
		drawing = figures[figure-1].Drawing
		e.Blocks = append(e.Blocks, &export.Table{Caption: e.lines(figures[figure-1].Title)})
	}
	if add := exporters[reflect.TypeOf(drawing)]; add != nil {
		add(e, drawing)
	} else if drawing != nil {
		return errors.New("this picture cannot be exported")
	}
	if e.clipped {
		e.note(trace.Say("A long text is cut short at …"))
	}
	if figure == 0 {
		e.note(trace.Join(trace.Say("Step @. ", e.Step), e.Trace.Events[e.Step].Says()))
	}
	return nil
}

func (e *exporter) note(t trace.Text) {
	e.Notes = append(e.Notes, tinted(export.Muted, e.wrapped(t, 100, smallSize)...)...)
}

// leftOut notes that so many things are, if any.
func (e *exporter) leftOut(count int, one, many string) {
	if count > 0 {
		e.note(trace.Say("Left out: @.", plural(count, one, many)))
	}
}

// fits takes the room for so many lines, if there is any.
func (e *exporter) fits(lines int) bool {
	if e.room <= 0 {
		return false
	}
	e.room -= max(1, lines)
	return true
}

func tinted(colour export.Colour, lines ...export.Line) []export.Line {
	for i := range lines {
		lines[i].Colour = colour
	}
	return lines
}

// lineOf measures a label for a font that is not known, and drops the characters that XML forbids.
func lineOf(l label) export.Line {
	line := export.Line{Size: l.size, Width: 1.16 * l.width}
	for _, p := range l.pieces {
		p.Text = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
				return unicode.ReplacementChar
			}
			return r
		}, p.Text)
		line.Pieces = append(line.Pieces, p)
	}
	return line
}

// line sets a text, which may be nil, on one line.
func (e *exporter) line(t trace.Text, clip int, size float64) export.Line {
	e.pace()
	e.clipped = e.clipped || t != nil && spoken(t, clip) != spoken(t, clip+2)
	return lineOf(newLabel(t, clip, size))
}

func (e *exporter) lines(t trace.Text) []export.Line {
	return e.wrapped(t, exportWrap, export.TextSize)
}

func (e *exporter) small(t trace.Text) []export.Line {
	return tinted(export.Muted, e.wrapped(t, exportWrap*2/3, smallSize)...)
}

// wrapped breaks a text at the first space after so many characters.
func (e *exporter) wrapped(t trace.Text, width int, size float64) (lines []export.Line) {
	var words []trace.Text
	length := 0
	end := func() {
		if length > 0 {
			lines = append(lines, lineOf(newLabel(trace.Join(words...), exportClip+1, size)))
		}
		words, length = nil, 0
	}
	for _, p := range e.line(t, exportClip, size).Pieces {
		for _, r := range p.Text {
			if length >= width && r == ' ' || length >= width*3/2 && !unicode.IsMark(r) {
				end()
				if r == ' ' {
					continue
				}
			}
			words, length = append(words, trace.Of(p.Kind, string(r))), length+1
		}
	}
	end()
	return lines
}

// joined returns those of the texts that are not nil, with a sign between each two.
func joined(sign string, texts ...trace.Text) trace.Text {
	var parts []trace.Text
	for _, t := range texts {
		if t != nil && parts != nil {
			parts = append(parts, symbol(sign))
		}
		if t != nil {
			parts = append(parts, t)
		}
	}
	return trace.Join(parts...)
}

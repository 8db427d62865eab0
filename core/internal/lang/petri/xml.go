package petri

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// An element is a node of an XML document.
type element struct {
	name       string
	attributes []xml.Attr
	children   []*element
	text       []byte
	// tag is the place of its opening tag, and span that of all of it.
	tag, span trace.Span
}

const elementBytes = int(unsafe.Sizeof(element{}))

// attribute returns "" if the element has no such attribute.
func (e *element) attribute(name string) string {
	if i := slices.IndexFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.attributes[i].Value
	}
	return ""
}

// child returns the first child with one of the names, or nil.
func (e *element) child(names ...string) *element {
	if i := slices.IndexFunc(e.children, func(c *element) bool { return slices.Contains(names, c.name) }); i >= 0 {
		return e.children[i]
	}
	return nil
}

func isXML(text string) bool {
	text = strings.TrimLeftFunc(text, syntax.IsLayout)
	return slices.ContainsFunc([]string{"<?xml", "<pnml", "<!--", "<!DOCTYPE"}, func(start string) bool { return strings.HasPrefix(text, start) })
}

// readXML returns the root of a document, or nil after an error. The cursor ends after the root and any comments that follow it.
func (b *builder) readXML(cursor *syntax.Cursor) *element {
	cursor.TakeWhile(syntax.IsLayout)
	decoder := xml.NewDecoder(strings.NewReader(cursor.Rest))
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // the text is UTF-8 by now
	open := []*element{{}}
	for {
		start, offset := cursor.Here(), decoder.InputOffset()
		token, err := decoder.Token()
		size := len(cursor.Take(int(decoder.InputOffset() - offset)))
		b.meter.Work(1 + size/4)
		b.meter.Hold(size)
		at, parent := start.To(cursor.Here()), open[len(open)-1]
		if err != nil {
			b.reportXML(err, at)
			return nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			b.meter.Hold(elementBytes + len(t.Attr)*int(unsafe.Sizeof(xml.Attr{})))
			e := &element{name: t.Name.Local, attributes: t.Attr, tag: at}
			parent.children = append(parent.children, e)
			open = append(open, e)
		case xml.CharData:
			parent.text = append(parent.text, t...)
		case xml.EndElement:
			parent.span = parent.tag.To(at)
			open = open[:len(open)-1]
			if len(open) == 1 {
				skipComments(cursor)
				return parent
			}
		}
	}
}

func (b *builder) reportXML(err error, at trace.Span) {
	problem := strings.TrimPrefix(err.Error(), "xml: ")
	if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
		problem = fault.Msg
	}
	if strings.HasSuffix(problem, "EOF") {
		problem = "the text ends too soon"
	}
	b.report.Errorf(at, "This is not well-formed XML: %s.", problem)
}

func skipComments(cursor *syntax.Cursor) {
	for {
		cursor.TakeWhile(syntax.IsLayout)
		if !strings.HasPrefix(cursor.Rest, "<!--") {
			return
		}
		comment, _, closed := strings.Cut(cursor.Rest, "-->")
		if !closed {
			return
		}
		cursor.Take(len(comment) + len("-->"))
	}
}

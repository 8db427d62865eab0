package content

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"go.yaml.in/yaml/v3"

	"fixlab/core"
)

// A Document is one markdown file.
type Document struct {
	// Name is the file's name without its folder and ending.
	Name    string `yaml:"-"`
	Title   string
	Summary string
	Order   int
	Blocks  []Block `yaml:"-"`

	file string
}

// A Block is prose or a stepper.
type Block struct {
	// HTML is safe: the markdown's own HTML is left out.
	HTML    string
	Stepper *Stepper
}

// A Stepper is a program to be shown at a step.
type Stepper struct {
	Program string `yaml:"-"`
	Query   string
	System  string
	View    string
	Depth   int
	Inputs  map[string]string
	// Steps, if not 0, is the limit on steps that the run starts with.
	Steps int
	// Step is nil for the last.
	Step *int
}

// Stepper returns the document's first stepper, or nil.
func (d *Document) Stepper() *Stepper {
	for _, b := range d.Blocks {
		if b.Stepper != nil {
			return b.Stepper
		}
	}
	return nil
}

// Prose returns all of the document but its steppers.
func (d *Document) Prose() string {
	var all strings.Builder
	for _, b := range d.Blocks {
		all.WriteString(b.HTML)
	}
	return all.String()
}

func (d *Document) fault(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", d.file, line, fmt.Sprintf(format, args...))
}

var markdown = goldmark.New(
	goldmark.WithExtensions(extension.Table, extension.Typographer, mathExtension{}),
	goldmark.WithParserOptions(parser.WithAutoHeadingID()),
)

// readDocument returns a document even with an error, so that every fault can be reported at once.
func readDocument(fsys fs.FS, file string) (*Document, error) {
	d := &Document{Name: nameOf(file), file: file}
	data, err := fs.ReadFile(fsys, file)
	if err != nil {
		return d, err
	}
	whole := core.Decode(data)
	header, body, found := strings.Cut(strings.TrimPrefix(whole, "---\n"), "\n---\n")
	if !found || !strings.HasPrefix(whole, "---\n") {
		return d, d.fault(1, "the file must start with its title between two lines of ---")
	}
	var faults []error
	if err := decodeHeader(header, d); err != nil {
		faults = append(faults, d.fault(2, "%v", err))
	}
	source, offset := []byte(body), strings.Count(header, "\n")+3
	for n := markdown.Parser().Parse(text.NewReader(source)).FirstChild(); n != nil; n = n.NextSibling() {
		fence, ok := n.(*ast.FencedCodeBlock)
		if !ok || string(fence.Language(source)) != "stepper" {
			faults = append(faults, d.addProse(source, n))
			continue
		}
		stepper, err := readStepper(string(fence.Lines().Value(source)))
		if d.Blocks = append(d.Blocks, Block{Stepper: stepper}); err != nil {
			faults = append(faults, d.fault(offset+1+bytes.Count(source[:fence.Info.Segment.Start], []byte("\n")), "%v", err))
		}
	}
	return d, errors.Join(faults...)
}

func (d *Document) addProse(source []byte, n ast.Node) error {
	if len(d.Blocks) == 0 || d.Blocks[len(d.Blocks)-1].Stepper != nil {
		d.Blocks = append(d.Blocks, Block{})
	}
	var out strings.Builder
	err := markdown.Renderer().Render(&out, source, n)
	d.Blocks[len(d.Blocks)-1].HTML += out.String()
	return err
}

// readStepper reads a block: settings and a line of ---, if it has any, and then the program.
func readStepper(block string) (*Stepper, error) {
	header, program, found := strings.Cut("\n"+block, "\n---\n")
	if !found {
		return &Stepper{Program: block}, nil
	}
	s := &Stepper{Program: program}
	return s, decodeHeader(header, s)
}

func decodeHeader(header string, into any) error {
	decoder := yaml.NewDecoder(strings.NewReader(header))
	decoder.KnownFields(true)
	if err := decoder.Decode(into); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

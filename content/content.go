// Package content holds fixlab's lessons, examples and explanations of rules, and reads them from markdown.
//
// docs/authoring.md describes the files.
package content

import (
	"cmp"
	"embed"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed home.md examples lessons rules
var builtIn embed.FS

// A Library is a set of documents.
type Library struct {
	Home                     *Document
	Examples, Lessons, Rules Shelf
}

// A Shelf is documents of one kind, in their order.
type Shelf []*Document

// Find returns the document of that name, or nil.
func (s Shelf) Find(name string) *Document {
	if i := slices.IndexFunc(s, func(d *Document) bool { return d.Name == name }); i >= 0 {
		return s[i]
	}
	return nil
}

// BuiltIn reads the documents that come with fixlab.
func BuiltIn() (*Library, error) {
	var faults []error
	read := func(file string) *Document {
		d, err := readDocument(builtIn, file)
		faults = append(faults, err)
		return d
	}
	shelf := func(folder string) (s Shelf) {
		files, err := fs.Glob(builtIn, folder+"/*.md")
		faults = append(faults, err)
		for _, file := range files {
			s = append(s, read(file))
		}
		slices.SortStableFunc(s, func(a, b *Document) int { return cmp.Compare(a.Order, b.Order) })
		return s
	}
	l := &Library{Home: read("home.md"), Examples: shelf("examples"), Lessons: shelf("lessons"), Rules: shelf("rules")}
	for _, d := range l.Examples {
		if d.Stepper() == nil {
			faults = append(faults, d.fault(1, "an example needs a stepper block"))
		}
	}
	return l, errors.Join(faults...)
}

func nameOf(file string) string { return strings.TrimSuffix(path.Base(file), ".md") }

// Package style_test holds the project's Go to the two rules that no linter checks.
package style_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	hiddenStatement = "the header runs a statement that its condition does not read: put it on a line of its own"
	booleanMap      = "a map from bool stands in for a condition: write an if"
)

// faults returns the rule that each offending node breaks.
func faults(file *ast.File) map[token.Pos]string {
	found := map[token.Pos]string{}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.IfStmt:
			if !declaresFor(n.Init, n.Cond) {
				found[n.Pos()] = hiddenStatement
			}
		case *ast.SwitchStmt:
			if !declaresFor(n.Init, conditions(n)...) {
				found[n.Pos()] = hiddenStatement
			}
		case *ast.TypeSwitchStmt:
			if !declaresFor(n.Init, n.Assign) {
				found[n.Pos()] = hiddenStatement
			}
		case *ast.MapType:
			if key, ok := n.Key.(*ast.Ident); ok && key.Name == "bool" {
				found[n.Pos()] = booleanMap
			}
		}
		return true
	})
	return found
}

func conditions(s *ast.SwitchStmt) (all []ast.Node) {
	if s.Tag != nil {
		all = append(all, s.Tag)
	}
	for _, clause := range s.Body.List {
		for _, condition := range clause.(*ast.CaseClause).List {
			all = append(all, condition)
		}
	}
	return all
}

// declaresFor reports whether a header has no statement, or declares something that a condition reads.
func declaresFor(header ast.Stmt, conditions ...ast.Node) bool {
	if header == nil {
		return true
	}
	declaration, ok := header.(*ast.AssignStmt)
	if !ok || declaration.Tok != token.DEFINE {
		return false
	}
	for _, condition := range conditions {
		for n := range ast.Preorder(condition) {
			name, ok := n.(*ast.Ident)
			if ok && slices.ContainsFunc(declaration.Lhs, func(left ast.Expr) bool { return left.(*ast.Ident).Name == name.Name }) {
				return true
			}
		}
	}
	return false
}

func TestTheRulesTellPlainFromPacked(t *testing.T) {
	for statement, want := range map[string]string{
		"if err := f(); err != nil {}":       "",
		"switch n := f(); { case n > 0: }":   "",
		"_ = map[string]bool{}":              "",
		"if t.level++; t.full() {}":          hiddenStatement,
		"if m.Tick(); changed {}":            hiddenStatement,
		"if n := f(); changed { g(n) }":      hiddenStatement,
		"if a {} else if n = f(); n > 0 {}":  hiddenStatement,
		"switch m.Tick(); t := t.(type) {}":  hiddenStatement,
		"_ = map[bool]int{true: 4}[changed]": booleanMap,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+statement+"}", 0)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, fault := range faults(file) {
			got += fault
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", statement, got, want)
		}
	}
}

func TestAllGoIsPlain(t *testing.T) {
	files, read := token.NewFileSet(), 0
	err := filepath.WalkDir(filepath.Join("..", ".."), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git"):
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go"):
			return nil
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		read++
		for at, fault := range faults(file) {
			t.Errorf("%s: %s", files.Position(at), fault)
		}
		return nil
	})
	if err != nil || read == 0 {
		t.Fatalf("read %d files: %v", read, err)
	}
}

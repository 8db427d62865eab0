package builtin

import (
	"slices"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/sld"
)

// loadingPredicates would load other files or steer the debugger. Here they change nothing that a query can see.
var loadingPredicates = []entry{
	{"consult", 1, loadFiles},
	{"ensure_loaded", 1, loadFiles},
	{"reconsult", 1, loadFiles},
	{"include", 1, loadFiles},
	{"load_files", 1, loadFiles},
	{"load_files", 2, loadFiles},
	{"use_module", 1, loadFiles},
	{"use_module", 2, loadFiles},
	{"[|]", 2, func(e *Env, args []sld.Cell) bool { return loadFiles(e, []sld.Cell{e.New(sld.Cons, args...)}) }},
	{"module", 2, succeed},
	{"meta_predicate", 1, succeed},
	{"public", 1, succeed},
	{"mode", 1, succeed},
	{"style_check", 1, succeed},
	{"garbage_collect", 0, succeed},
	{"set_prolog_stack", 2, succeed},
	{"trace", 0, succeed},
	{"notrace", 0, succeed},
	{"debug", 0, succeed},
	{"nodebug", 0, succeed},
	{"spy", 1, succeed},
	{"nospy", 1, succeed},
	{"nospyall", 0, succeed},
	{"leash", 1, succeed},
	{"visible", 1, succeed},
	// These write only to the error stream, which a run does not show.
	{"debug", 1, succeed},
	{"nodebug", 1, succeed},
	{"debug", 3, succeed},
}

// loadFiles notes each library that is named, and reports any other file as skipped.
func loadFiles(e *Env, args []sld.Cell) bool {
	files := args[:1]
	if e.isCons(args[0]) || args[0] == sld.Nil {
		files = e.mustBeList(args[0])
	}
	for _, file := range files {
		e.mustBeBound(file)
		if !e.Is(file, "library", 1) {
			if e.Skipped != nil {
				e.Skipped(e.path(file))
			}
		} else if name := strings.TrimPrefix(e.path(e.Arg(file, 0)), "clp/"); !e.hasImported(name) {
			e.Meter().Hold(globalBytes + len(name))
			e.imported[name] = struct{}{}
		}
	}
	return true
}

// path returns the name of a file that is given as text or as Directory/File. Other parts are left out.
func (e *Env) path(file sld.Cell) string {
	var parts []string
	for ; e.Is(file, "/", 2); file = e.Arg(file, 0) {
		e.Meter().Tick()
		parts = append(parts, e.pathPart(e.Arg(file, 1)))
	}
	parts = append(parts, e.pathPart(file))
	slices.Reverse(parts)
	return strings.Join(parts, "/")
}

func (e *Env) pathPart(part sld.Cell) string {
	if part.Kind() != sld.Atom && part.Kind() != sld.String {
		return "…"
	}
	return syntax.Brief(e.Text(part))
}

func (e *Env) hasImported(library string) bool {
	_, found := e.imported[library]
	return found
}

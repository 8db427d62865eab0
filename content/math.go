package content

import (
	"bytes"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// mathExtension keeps $TeX$ and $$TeX$$ away from markdown, in a span for the page to typeset.
type mathExtension struct{}

var kindMath = ast.NewNodeKind("Math")

type mathNode struct {
	ast.BaseInline
	tex     []byte
	display bool
}

func (*mathNode) Kind() ast.NodeKind { return kindMath }

func (n *mathNode) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (e mathExtension) Extend(m goldmark.Markdown) {
	m.Parser().AddOptions(parser.WithInlineParsers(util.Prioritized(e, 50)))
	m.Renderer().AddOptions(renderer.WithNodeRenderers(util.Prioritized(e, 50)))
}

func (mathExtension) Trigger() []byte { return []byte("$") }

// Parse reads mathematics that ends on its line. As in Pandoc, a space just
// inside a single $ means that it is a price and not mathematics.
func (mathExtension) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	fence := []byte("$")
	if bytes.HasPrefix(line, []byte("$$")) {
		fence = line[:2]
	}
	tex, _, closed := bytes.Cut(line[len(fence):], fence)
	if !closed || len(tex) == 0 || len(fence) == 1 && len(bytes.TrimSpace(tex)) < len(tex) {
		return nil
	}
	block.Advance(len(tex) + 2*len(fence))
	return &mathNode{tex: tex, display: len(fence) == 2}
}

func (mathExtension) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(kindMath, func(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		n, class := node.(*mathNode), "math"
		if n.display {
			class += " display"
		}
		_, err := w.WriteString(`<span class="` + class + `">` + string(util.EscapeHTML(n.tex)) + "</span>")
		return ast.WalkContinue, err
	})
}

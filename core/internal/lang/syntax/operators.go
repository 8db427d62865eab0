package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// An Operator says how tightly an operator binds: the higher the looser. Left
// and Right are the loosest that its operands may be without brackets.
type Operator struct{ Priority, Left, Right int }

func xfx(p int) Operator { return Operator{p, p - 1, p - 1} }
func xfy(p int) Operator { return Operator{p, p - 1, p} }
func yfx(p int) Operator { return Operator{p, p, p - 1} }

// Infix holds the binary operators under their plain spellings.
var Infix = map[string]Operator{
	":-": xfx(1200), "o-": xfx(1200), "=>": xfy(1150), ";": xfy(1100), "|": xfy(1100), ",": xfy(1000),
	"=": xfx(700), `\=`: xfx(700), "<": xfx(700), "=<": xfx(700), ">": xfx(700), ">=": xfx(700), "in": xfx(700),
	"..": xfx(600), "+": yfx(500), "-": yfx(500), "*": yfx(400), "/": yfx(400), "**": xfy(200),

	// Prolog's other operators build trees. As goals, package check refuses them by name.
	"-->": xfx(1200), "->": xfy(1050), "*->": xfy(1050),
	"=..": xfx(700), "@<": xfx(700), "@>": xfx(700), "@=<": xfx(700), "@>=": xfx(700),
	"#=": xfx(700), `#\=`: xfx(700), "#<": xfx(700), "#>": xfx(700), "#=<": xfx(700), "#>=": xfx(700),
	`\/`: yfx(500), "//": yfx(400), "mod": yfx(400), "rem": yfx(400), "div": yfx(400),
	"<<": yfx(400), ">>": yfx(400), ":": xfy(200),

	// Only data has these names. In a formula they are other spellings of the operators above.
	"<-": xfx(1200), `/\`: xfy(1000), "is": xfx(700), "==": xfx(700), "=:=": xfx(700),
	`\==`: xfx(700), `=\=`: xfx(700), "/=": xfx(700), "!=": xfx(700), "<=": xfx(700), "^": xfy(200),
}

// Prefix holds the priorities of the prefix operators.
var Prefix = map[string]int{"not": 900, "-": 200, "+": 200}

// spellings maps the other ways to write a token to the plain one.
var spellings = map[string]string{
	"←": ":-", "<-": ":-", ":−": ":-", ":–": ":-", "?−": "?-", "?–": "?-",
	"∘−": "o-", "∘-": "o-", "◦−": "o-", "◦-": "o-", "⟜": "o-",
	"⇒": "=>", "∨": ";", "⅋": "|", "∧": ",", `/\`: ",", `\+`: "not", "¬": "not",
	"∀": "forall", "∃": "exists", "⊤": "top", "⊥": "bot",
	"≈": "=", "=:=": "=", "==": "=",
	"≠": `\=`, "/=": `\=`, "!=": `\=`, `=\=`: `\=`, `\==`: `\=`,
	"<=": "=<", "≤": "=<", "≥": ">=", "∈": "in",
	"−": "-", "–": "-", "×": "*", "^": "**",
	"?-": "?-", "!": "!",
}

func startsVariable(r rune) bool { return r == '_' || unicode.IsUpper(r) || unicode.IsTitle(r) }

// inName also admits subscript digits, so that X₁ can be typed back.
func inName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

// Quote spells a symbol so that it reads back as itself.
func Quote(name string) string {
	plain := name != "" && name != "not"
	for i, r := range name {
		plain = plain && inName(r) && (i > 0 || unicode.IsLetter(r) && !startsVariable(r))
	}
	normal := utf8.RuneCountInString(name) == len(name) || norm.NFC.IsNormalString(name)
	if plain && normal || name == "[]" {
		return name
	}
	var b strings.Builder
	b.WriteByte('\'')
	for _, r := range name {
		switch {
		case r == '\'' || r == '\\':
			b.WriteByte('\\')
			b.WriteRune(r)
		case r == '\n':
			b.WriteString(`\n`)
		case !unicode.IsPrint(r) || r == unicode.ReplacementChar || PlainForm(r) != r || !normal && r > unicode.MaxASCII:
			fmt.Fprintf(&b, `\x%x\`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('\'')
	return b.String()
}

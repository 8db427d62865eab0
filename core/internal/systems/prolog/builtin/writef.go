package builtin

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"fixlab/core/internal/sld"
)

var writefPredicates = []entry{
	{"writef", 1, toCurrent(writef)},
	{"writef", 2, toCurrent(writef)},
	{"swritef", 2, writefToString},
	{"swritef", 3, writefToString},
}

// writef is the formatter of Edinburgh Prolog. What it cannot obey, it writes as it stands.
func writef(e *Env, out *stream, args []sld.Cell) {
	format := e.needText(args[0])
	var values []sld.Cell
	if len(args) > 1 {
		values, _ = e.Items(args[1])
	}
	for {
		at := strings.IndexAny(format, `%\`)
		if at < 0 {
			out.put(format)
			return
		}
		out.put(format[:at])
		mark, rest := format[at:at+1], format[at+1:]
		if mark == "%" {
			format, values = e.writefDirective(out, rest, values)
		} else {
			format = e.writefEscape(out, rest)
		}
		if len(format) == len(rest) {
			out.put(mark)
		}
	}
}

// cutCount takes up to so many digits from the start of a text. The count is notGiven if there are none.
func cutCount(text string, most int) (count int, rest string) {
	end := 0
	for end < min(most, len(text)) && '0' <= text[end] && text[end] <= '9' {
		end++
	}
	count, err := strconv.Atoi(text[:end])
	if err != nil {
		return notGiven, text
	}
	return count, text[end:]
}

// writefEscape obeys what follows a backslash, and returns the rest of the format.
func (e *Env) writefEscape(out *stream, format string) string {
	if code, rest := cutCount(format, 3); code != notGiven {
		out.put(string(rune(code)))
		return rest
	}
	const letters, meanings = `nlrt\%`, "\n\n\n\t\\%"
	if format == "" || !strings.Contains(letters, format[:1]) {
		return format
	}
	out.put(string(meanings[strings.Index(letters, format[:1])]))
	return format[1:]
}

// writefDirective obeys what follows a %, and returns the rest of the format and of the values.
func (e *Env) writefDirective(out *stream, format string, values []sld.Cell) (string, []sld.Cell) {
	width, rest := cutCount(format, 9)
	if width == notGiven && strings.HasPrefix(rest, "f") {
		return rest[1:], values
	}
	if rest == "" || len(values) == 0 {
		return format, values
	}
	switch letter := strings.ToLower(rest[:1]); {
	case width != notGiven && strings.ContainsAny(letter, "lrc"):
		justify(out, e.termText(values[0], writeStyle), width, letter)
	case width != notGiven:
		return format, values
	case rest[0] == 'w':
		e.writeTerm(out, values[0], writeStyle)
	case rest[0] == 'd' || rest[0] == 'p':
		e.writeTerm(out, values[0], printStyle)
	case rest[0] == 's':
		out.put(e.needText(values[0]))
	case rest[0] == 'n':
		putCharacter(e, out, values)
	case rest[0] == 'r' && len(values) > 1:
		for range e.integerValue(values[1]).Clamp() {
			e.Meter().Tick()
			e.writeTerm(out, values[0], writeStyle)
		}
		values = values[1:]
	default:
		return format, values
	}
	return rest[1:], values[1:]
}

// justify writes a text to the left, the right or the centre of a field. On an open side it leaves at least one space.
func justify(out *stream, text string, width int, side string) {
	room := width - utf8.RuneCountInString(text)
	before, after := 0, 0
	switch side {
	case "l":
		after = max(room, 1)
	case "r":
		before = max(room, 1)
	default:
		after = max(room/2, 1)
		before = max(room-after, 1)
	}
	out.repeat(' ', before)
	out.put(text)
	out.repeat(' ', after)
}

func writefToString(e *Env, args []sld.Cell) bool {
	buffer := e.newBuffer()
	defer buffer.close()
	writef(e, buffer, args[1:])
	return e.Unify(args[0], e.NewString(buffer.close()))
}

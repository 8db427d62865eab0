package petri

import (
	"maps"
	"strings"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// A specReader reads the .spec format. Each method reports whether it read its part without an error.
//
//	vars    x y
//	rules   x >= 1 -> x' = x - 1, y' = y + 2;
//	init    x >= 1, y = 0
//	target  y >= 3
type specReader struct {
	*builder
	cursor    syntax.Cursor
	tok, last token
	places    map[string]int
	names     []string // of the places, as they were declared
}

func readSpec(b *builder, text string) {
	r := &specReader{builder: b, cursor: syntax.NewCursor(text, false), places: map[string]int{}}
	r.advance()
	if r.vars() && r.rules() && r.initial() && r.targets() && r.tok.text != "invariants" && r.tok.text != "" {
		r.unexpected("`invariants` or the end of the text")
	}
}

func (r *specReader) advance() token {
	r.meter.Tick()
	r.last, r.tok = r.tok, scan(&r.cursor)
	return r.last
}

func (r *specReader) accept(text string) bool {
	if r.tok.text != text {
		return false
	}
	r.advance()
	return true
}

func (r *specReader) expect(text string) bool { return r.accept(text) || r.unexpected("`"+text+"`") }

// unexpected reports that something else should come next, and returns false.
func (r *specReader) unexpected(wanted string) bool {
	if r.tok.text == "" {
		r.report.Errorf(r.last.span, "The text ends here, where the net needs %s.", wanted)
	} else {
		r.report.Errorf(r.tok.span, "The net needs %s here, and not `%s`.", wanted, syntax.Brief(r.tok.text))
	}
	return false
}

// refuse reports what has been read since a token as beyond plain nets, and returns false.
func (r *specReader) refuse(from token, sentence string) bool {
	r.report.Errorf(from.span.To(r.last.span), sentence, syntax.Brief(from.text)).
		Advise(onlyPlainArcs)
	return false
}

// list reads items with commas between them.
func (r *specReader) list(item func() bool) bool {
	for item() {
		if !r.accept(",") {
			return true
		}
	}
	return false
}

func (r *specReader) place() (place int, ok bool) {
	if !r.tok.isName() {
		return 0, r.unexpected("the name of a place")
	}
	name := r.advance()
	place, ok = r.places[name.text]
	if !ok {
		r.report.Errorf(name.span, "There is no place `%s`.", syntax.Brief(name.text)).
			Advise("List it after `vars`.")
	}
	return place, ok
}

func (r *specReader) number() (n int, ok bool) {
	if !r.tok.isNumber() {
		return 0, r.unexpected("a number")
	}
	t := r.advance()
	return r.tokens(t.text, t.span)
}

func (r *specReader) vars() bool {
	r.advance()
	for r.tok.isName() {
		name := r.advance()
		if _, known := r.places[name.text]; known {
			r.report.Errorf(name.span, "The place `%s` is listed twice.", syntax.Brief(name.text))
		}
		r.places[name.text] = r.addPlace(name.text)
		r.names = append(r.names, name.text)
		r.accept(",")
	}
	return r.expect("rules")
}

// An interval bounds the tokens on a place.
type interval struct {
	place, least, most int
	bounded            bool // most holds
}

// constraint reads `x >= n`, `x = n`, `x in [m, n]` or the like.
func (r *specReader) constraint() (c interval, ok bool) {
	c.place, ok = r.place()
	if !ok {
		return c, false
	}
	switch op := r.tok.text; op {
	case "in":
		r.advance()
		return r.between(c)
	case ">=", ">", "=", "<=", "<":
		r.advance()
		n, ok := r.number()
		switch op {
		case ">":
			n++
		case "<":
			n--
		}
		if !strings.HasPrefix(op, "<") {
			c.least = n
		}
		c.most, c.bounded = n, !strings.HasPrefix(op, ">")
		return c, ok
	default:
		return c, r.unexpected("a comparison, such as `>= 1`")
	}
}

func (r *specReader) between(c interval) (_ interval, ok bool) {
	c.bounded = true
	if !r.expect("[") {
		return c, false
	}
	c.least, ok = r.number()
	if !ok || !r.expect(",") {
		return c, false
	}
	c.most, ok = r.number()
	return c, ok && r.expect("]")
}

// rules goes on after a rule with an error, so that all the arcs that are refused come at once.
func (r *specReader) rules() bool {
	for !r.tok.endsSection() {
		if r.rule() {
			continue
		}
		for !r.tok.endsSection() && !r.accept(";") {
			r.advance()
		}
	}
	return r.expect("init")
}

func (r *specReader) rule() bool {
	start, takes, change := r.tok, marking{}, marking{}
	if r.tok.text != "->" && !r.list(func() bool { return r.guard(takes) }) || !r.expect("->") {
		return false
	}
	if r.tok.text != ";" && !r.list(func() bool { return r.update(change) }) {
		return false
	}
	if !r.tok.endsSection() && !r.expect(";") {
		return false
	}
	gives := maps.Clone(takes)
	for place, n := range change {
		takes[place] = max(takes[place], -n) // no place goes below zero, whatever the guard says
		gives[place] = takes[place] + n
	}
	r.addTransition(takes, gives, start.span.To(r.last.span))
	return true
}

func (r *specReader) guard(takes marking) bool {
	if _, isPlace := r.places["true"]; !isPlace && r.accept("true") {
		return true
	}
	start := r.tok
	c, ok := r.constraint()
	switch {
	case !ok:
		return false
	case c.bounded && c.most == 0:
		return r.refuse(start, "This guard tests `%s` for zero.")
	case c.bounded:
		return r.refuse(start, "This guard puts an upper bound on `%s`, as a test for zero does.")
	}
	takes[c.place] = max(takes[c.place], c.least)
	return true
}

// update reads `x' = x + n`. It reads any other sum too, so as to say what kind of arc that is.
func (r *specReader) update(change marking) bool {
	start := r.tok
	place, ok := r.place()
	if !ok || !r.expect("'") || !r.expect("=") {
		return false
	}
	constant, summands, ok := r.sum()
	if !ok {
		return false
	}
	own := summands[place]
	delete(summands, place)
	_, again := change[place]
	switch {
	case len(summands) > 0:
		return r.refuse(start, "This arc transfers all the tokens of another place to `%s`.")
	case own == 0:
		return r.refuse(start, "This arc resets `%s`, whatever it held.")
	case own != 1:
		return r.refuse(start, "This arc multiplies the tokens of `%s`.")
	case again:
		r.report.Errorf(start.span.To(r.last.span), "This rule has changed `%s` already.", syntax.Brief(start.text))
		return false
	}
	change[place] = constant
	return true
}

// sum returns the constant of a sum, and the coefficient of each place in it.
func (r *specReader) sum() (constant int, summands map[int]int, ok bool) {
	summands = map[int]int{}
	for sign := 1; ; {
		var n int
		if r.tok.isNumber() {
			n, ok = r.number()
			constant += sign * n
		} else {
			n, ok = r.place()
			summands[n] += sign
		}
		switch {
		case ok && r.accept("+"):
			sign = 1
		case ok && r.accept("-"):
			sign = -1
		default:
			return constant, summands, ok
		}
	}
}

// initial reads the first marking. More tokens never stop a run, so of an interval it takes the
// upper end, and where there is none it adds a transition that makes tokens out of nothing.
func (r *specReader) initial() bool {
	heading, tokens := r.last, marking{}
	item := func() bool {
		start := r.tok
		c, ok := r.constraint()
		if !ok {
			return false
		}
		at := start.span.To(r.last.span)
		switch _, again := tokens[c.place]; {
		case again:
			r.report.Errorf(at, "The first tokens of `%s` have been given already.", syntax.Brief(start.text))
		case !c.bounded:
			tokens[c.place] = c.least
			r.addTransition(nil, marking{c.place: 1}, at)
		case c.most < c.least:
			r.report.Errorf(at, "No number of tokens on `%s` meets this.", syntax.Brief(start.text))
		default:
			tokens[c.place] = c.most
		}
		return true
	}
	if !r.tok.endsSection() && !r.list(item) {
		return false
	}
	r.accept(";")
	r.setInitial(tokens, heading.span.To(r.last.span))
	r.warnOfUnmarked(tokens, heading.span)
	return r.expect("target")
}

func (r *specReader) warnOfUnmarked(tokens marking, at trace.Span) {
	for place, name := range r.names {
		if _, given := tokens[place]; !given && !r.report.Failed() {
			r.report.Warnf(at, "A place that `init` leaves out, such as `%s`, starts empty.", syntax.Brief(name)).
				Advise("For any number of tokens, write `%s >= 0`.", syntax.Brief(name))
			return
		}
	}
}

// targets reads the markings to cover. A constraint with no comma before it starts another.
func (r *specReader) targets() bool {
	for {
		start, tokens := r.tok, marking{}
		if !r.list(func() bool { return r.goal(tokens) }) {
			return false
		}
		r.addTarget(tokens, start.span.To(r.last.span))
		r.accept(";")
		if r.tok.endsSection() {
			return true
		}
	}
}

func (r *specReader) goal(tokens marking) bool {
	start := r.tok
	c, ok := r.constraint()
	if ok && c.bounded {
		r.report.Errorf(start.span.To(r.last.span), "This target puts an upper bound on `%s`, which asks for reachability.", syntax.Brief(start.text)).
			Advise("Only coverability is decided: write `>=`.")
		return false
	}
	tokens[c.place] = max(tokens[c.place], c.least)
	return ok
}

package edinburgh

import (
	"strings"
	"unicode/utf8"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The measures of a listing, in characters.
const (
	lineWidth  = 78
	indentStep = 4
)

// Portray returns a clause as portray_clause/1 and listing/1 lay it out, with its full stop and the end of its line.
// Of the options it uses Syntax, Subst, Var and Meter. If Var is nil, the variables are A, B, … and one that occurs once is _.
func Portray(clause term.Term, o Options) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		options := Options{
			Syntax: o.Syntax, Subst: o.Subst, Var: o.Var, Meter: o.Meter,
			Quoted: true, NumberVars: true, SpaceArguments: true, UnicodeEscapes: true,
		}
		if options.Meter == nil {
			options.Meter = budget.New(0, 0, nil)
		}
		l := &layout{}
		l.writer = newWriter(options, n, func(p trace.Piece) bool {
			l.column += utf8.RuneCountInString(p.Text)
			return put(p)
		})
		if l.Var == nil {
			l.Var = Lettered(clause, options)
		}
		l.clause(l.follow(clause))
		l.token(".")
		l.raw("\n")
		return !l.stopped
	}
}

// A layout writes a clause with one goal to a line, and breaks the terms that do not fit on theirs.
type layout struct {
	writer
	column int
}

// Lettered names the variables of a term A, B, … in the order in which they occur, and one that occurs once _.
// Of the options it uses Subst, and Meter, which it needs.
func Lettered(clause term.Term, o Options) func(*term.Var) trace.Text {
	w := writer{Options: o}
	var order []int32
	counts := map[int32]int{}
	for todo := []term.Term{clause}; len(todo) > 0; {
		w.Meter.Tick()
		t := w.follow(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		if v, ok := t.(*term.Var); ok {
			if counts[v.ID] == 0 {
				order = append(order, v.ID)
			}
			counts[v.ID]++
		} else if !term.Ground(t) {
			args := arguments(t)
			for i := range args {
				todo = append(todo, args[len(args)-1-i])
			}
		}
	}
	names := map[int32]string{}
	for _, id := range order {
		if counts[id] > 1 {
			names[id] = NumberedName(int64(len(names)))
		}
	}
	return func(v *term.Var) trace.Text {
		if name, ok := names[v.ID]; ok {
			return trace.Of(trace.Variable, name)
		}
		return trace.Of(trace.Variable, "_")
	}
}

func (l *layout) newLine(indent int) {
	l.Meter.Work(indent)
	l.raw("\n" + strings.Repeat(" ", indent))
	l.column = indent
}

// parts returns the two arguments of a binary term, with the substitution applied to their tops.
func (l *layout) parts(t term.Term) (left, right term.Term) {
	return l.follow(arguments(t)[0]), l.follow(arguments(t)[1])
}

func (l *layout) clause(t term.Term) {
	switch {
	case is(t, ":-", 2), is(t, "-->", 2), is(t, "=>", 2):
		head, body := l.parts(t)
		if is(t, ":-", 2) && is(body, "true", 0) {
			l.data(head, TopPriority)
			return
		}
		l.data(head, TopPriority-1)
		l.raw(" " + t.(*term.Fn).Name)
		l.newLine(indentStep)
		l.goals(body, indentStep, TopPriority-1)
	case is(t, ":-", 1), is(t, "?-", 1):
		l.raw(t.(*term.Fn).Name + " ")
		l.goals(l.follow(arguments(t)[0]), l.column, TopPriority-1)
	default:
		l.goals(t, 0, TopPriority)
	}
}

// isBranching reports whether t is a disjunction or a conditional.
func isBranching(t term.Term) bool { return is(t, ";", 2) || is(t, "->", 2) || is(t, "*->", 2) }

// isTooLoose reports whether t is named as an operator whose priority is over the given one.
func (l *layout) isTooLoose(t term.Term, priority int) bool {
	f, ok := t.(*term.Fn)
	return ok && l.Syntax.operators[f.Name].priority() > priority
}

// goals writes a body, whose later lines start at the given column.
func (l *layout) goals(body term.Term, indent, priority int) {
	l.Meter.Enter()
	defer l.Meter.Leave()
	for is(body, ",", 2) && priority > ArgumentPriority && !l.stopped {
		first, rest := l.parts(body)
		if is(first, ",", 2) {
			inner, second := l.parts(first)
			first, rest = inner, term.NewFn(",", second, rest)
		}
		l.goals(first, indent, ArgumentPriority)
		l.raw(",")
		l.newLine(indent)
		body, priority = rest, ArgumentPriority+1
	}
	switch {
	case l.stopped:
	case isBranching(body):
		l.raw("(   ")
		l.branches(body, indent)
		l.newLine(indent)
		l.raw(")")
	case l.isTooLoose(body, priority):
		l.raw("( ")
		l.goals(body, indent+2, TopPriority)
		l.newLine(indent)
		l.raw(")")
	case is(body, `\+`, 1):
		l.raw(`\+ `)
		l.goals(l.follow(arguments(body)[0]), indent+3, int(l.Syntax.operators[`\+`][prefix].right))
	default:
		l.goal(body, priority)
	}
}

// branches writes what is inside the brackets of a disjunction or a conditional. Its operators stand at the given column.
func (l *layout) branches(t term.Term, indent int) {
	priority := TopPriority
	for isBranching(t) && !l.stopped {
		name := t.(*term.Fn).Name
		first, rest := l.parts(t)
		if name == ";" && isBranching(first) && !is(first, ";", 2) {
			condition, then := l.parts(first)
			arrow := first.(*term.Fn).Name
			l.branch(condition, indent, arrow)
			l.goals(then, indent+indentStep, int(l.Syntax.operators[arrow][infix].right))
			l.margin(indent, name)
		} else {
			l.branch(first, indent, name)
		}
		t, priority = rest, int(l.Syntax.operators[name][infix].right)
		if l.isTooLoose(t, priority) {
			break
		}
	}
	l.goals(t, indent+indentStep, priority)
}

// branch writes the left side of an operator of control, and then the operator.
func (l *layout) branch(body term.Term, indent int, name string) {
	l.goals(body, indent+indentStep, int(l.Syntax.operators[name][infix].left))
	l.margin(indent, name)
}

func (l *layout) margin(indent int, name string) {
	l.newLine(indent)
	l.raw(name + strings.Repeat(" ", indentStep-len(name)))
}

// A predicate is named by its name and arity.
type predicate struct {
	name  string
	arity int
}

// goalArguments marks with g the arguments of built-ins that are laid out as bodies.
var goalArguments = map[predicate]string{
	{"not", 1}: "g", {"once", 1}: "g", {"ignore", 1}: "g", {"call", 1}: "g", {"time", 1}: "g",
	{"initialization", 1}: "g", {"initialization", 2}: "g-", {"forall", 2}: "gg", {"catch", 3}: "g-g",
	{"findall", 3}: "-g-", {"findall", 4}: "-g--", {"aggregate_all", 3}: "-g-", {"limit", 2}: "-g",
	{"call_cleanup", 2}: "gg", {"setup_call_cleanup", 3}: "ggg", {"with_output_to", 2}: "-g",
	{"bagof", 3}: "---", {"setof", 3}: "---",
}

// goal writes one goal. If one of its arguments is a body of several goals, each argument gets its own line.
func (l *layout) goal(t term.Term, priority int) {
	f, ok := t.(*term.Fn)
	if !ok {
		l.data(t, priority)
		return
	}
	marks := goalArguments[predicate{f.Name, len(f.Args)}]
	for i, mark := range marks {
		arg := l.follow(f.Args[i])
		if mark == 'g' && (isBranching(arg) || is(arg, ",", 2)) {
			l.stacked(f, marks)
			return
		}
	}
	if marks != "" {
		priority = ArgumentPriority
	}
	l.data(f, priority)
}

// stacked writes a compound with its arguments one below the other. marks may be empty.
func (l *layout) stacked(f *term.Fn, marks string) {
	l.raw(l.spelling(f.Name) + "(")
	indent := l.column
	for i, arg := range f.Args {
		if i > 0 {
			l.raw(",")
			l.newLine(indent)
		}
		if marks != "" && marks[i] == 'g' {
			l.goals(l.follow(arg), indent, ArgumentPriority)
		} else {
			l.data(l.follow(arg), ArgumentPriority)
		}
	}
	l.raw(")")
}

// data writes a term on one line if it fits there, or is an operator's.
func (l *layout) data(t term.Term, priority int) {
	l.Meter.Enter()
	defer l.Meter.Leave()
	f, ok := t.(*term.Fn)
	switch {
	case l.stopped:
	case is(t, "{}", 1):
		indent := l.column
		l.raw("{ ")
		l.goals(l.follow(f.Args[0]), indent+2, ArgumentPriority+1)
		l.newLine(indent)
		l.raw("}")
	case !ok || !l.overflows(f):
		l.write(t, priority)
	case is(f, term.Cons, 2):
		l.stackedList(f)
	default:
		l.stacked(f, "")
	}
}

// overflows reports whether f is to be broken over lines. A short term never is, however far to the right it starts.
func (l *layout) overflows(f *term.Fn) bool {
	if len(f.Args) == 0 || is(f, "$VAR", 1) {
		return false
	}
	if op, _ := l.operatorOf(f); op.priority > 0 {
		return false
	}
	length := 0
	plain := Options{Syntax: l.Syntax, Subst: l.Subst, Var: l.Var, Meter: l.Meter, Quoted: true, NumberVars: true, SpaceArguments: true}
	Write(f, plain)(l.notation, func(p trace.Piece) bool {
		length += utf8.RuneCountInString(p.Text)
		return length <= lineWidth
	})
	length = min(length, lineWidth)
	return l.column+length > lineWidth && length > lineWidth/4
}

// stackedList writes a list with one item to a line.
func (l *layout) stackedList(t term.Term) {
	indent := l.column
	l.raw("[ ")
	for !l.stopped {
		item, rest := l.parts(t)
		l.data(item, ArgumentPriority)
		t = rest
		if !is(t, term.Cons, 2) {
			break
		}
		l.raw(",")
		l.newLine(indent + 2)
	}
	if !is(t, term.Nil, 0) {
		l.newLine(indent)
		l.raw("| ")
		l.data(t, ArgumentPriority)
	}
	l.newLine(indent)
	l.raw("]")
}

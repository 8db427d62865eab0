package check

import (
	"slices"
	"strings"

	"fixlab/core/internal/lang/syntax"
)

func (c *checker) directive(d *syntax.Node) {
	switch {
	case d.Is("system", 1):
		c.system(d)
	case d.Is("domain", 2):
		c.domain(d.Args[0], d.Args[1])
	case d.Is("type", 1):
		c.declareType(d.Args[0])
	case d.Name == "global" && len(d.Args) > 0:
		c.use(globalVariable, d)
		c.declareGlobals(d.Args)
	case d.Is("table", 1):
		c.Tabled = true
		c.tableModes(d.Args[0])
	case d.Is("dynamic", 1):
		for n := range d.All() {
			if n.Is("/", 2) && n.Args[1].Kind == syntax.Number && n.Args[1].Value.IsInt() {
				c.declared[syntax.Predicate{Name: n.Args[0].Name, Arity: int(n.Args[1].Value.Num().Int64())}] = true
			}
		}
	case d.Name == "discontiguous", d.Name == "use_module", d.Name == "module":
	case d.Is("op", 3):
		c.UsesProlog = true
		c.report.Errorf(d.Span, "Operators cannot be declared.").
			Advise("Write the term with its name first, as in `likes(A, B)`.")
	default:
		c.UsesProlog = true
		c.report.Errorf(d.Span, "This is not a known directive.").
			Advise("There are `system(S)`, `domain(Name, Values)`, `type(p(Sorts))`, `global(X)`, `table`, `dynamic`, `discontiguous`, " +
				"`use_module` and `module`. A query starts with `?-`.")
	}
}

func (c *checker) system(d *syntax.Node) {
	i := slices.IndexFunc(c.names, func(n Name) bool { return d.Args[0].Is(n.Name, 0) })
	switch {
	case i < 0:
		var names []string
		for _, n := range c.names {
			names = append(names, n.Name)
		}
		last := len(names) - 1
		c.report.Errorf(d.Args[0].Span, "This is not a system.").
			Advise("They are %s and %s.", strings.Join(names[:last], ", "), names[last])
	case c.Declared != "" && c.Declared != c.names[i].Name:
		c.report.Errorf(d.Span, "The system is already %s, by %s.", c.Declared, where(c.Reason))
	default:
		c.Declared, c.System, c.Reason = c.names[i].Name, c.names[i].Language, d.Span
	}
}

// tableModes warns of a mode such as max, by which Prolog would keep only some answers.
func (c *checker) tableModes(tabled *syntax.Node) {
	for _, spec := range tabled.Split(",") {
		if spec.Op != "" || spec.Kind != syntax.Compound {
			continue
		}
		for _, mode := range spec.Args {
			if mode.Kind == syntax.Compound && mode.Name != "index" && mode.Name != "+" {
				c.TableMode = mode.Span
				c.report.Warnf(mode.Span, "The mode `%s` has no effect here: a table keeps every answer of `%s`.", syntax.Brief(mode.Name), syntax.Brief(spec.Predicate().String())).
					Advise("To keep the best, add a rule which says with `not` that there is no better one.")
			}
		}
	}
}

func (c *checker) declareGlobals(args []*syntax.Node) {
	c.Meter.Enter()
	defer c.Meter.Leave()
	for _, arg := range args {
		switch {
		case arg.Kind == syntax.List && arg.Tail == nil:
			c.declareGlobals(arg.Args)
		case arg.Kind != syntax.Variable || arg.Name == "_":
			c.report.Errorf(arg.Span, "`global` takes a named variable, as in `:- global(G).`")
		case !c.globals[arg.Name]:
			c.globals[arg.Name] = true
			c.Globals = append(c.Globals, arg.Name)
		}
	}
}

func isSymbol(n *syntax.Node) bool { return n.Kind == syntax.Compound && len(n.Args) == 0 }

func (c *checker) domain(name, values *syntax.Node) {
	switch {
	case !isSymbol(name) || name.Name == "real" || name.Name == "term":
		c.report.Errorf(name.Span, "A domain's name is a symbol other than `real` and `term`, as in `:- domain(city, [mad, par]).`")
	case c.Domain(name.Name) != nil:
		c.report.Errorf(name.Span, "The domain `%s` is declared twice.", syntax.Brief(name.Name))
	default:
		d := ReadDomain(values)
		if d == nil {
			c.report.Errorf(values.Span, "A domain is a list of values without variables, such as `[mad, par]`, or a range of integers, such as `1..6`.")
			d = &Domain{}
		}
		d.Name = name.Name
		c.Domains = append(c.Domains, d)
		c.domains[d.Name] = d
	}
}

// ReadDomain reads a list of ground values or a range of integers. It returns nil for anything else.
func ReadDomain(n *syntax.Node) *Domain {
	whole := func(n *syntax.Node) bool { return n.Kind == syntax.Number && n.Value.IsInt() }
	if n.Is("..", 2) && whole(n.Args[0]) && whole(n.Args[1]) {
		return &Domain{Low: n.Args[0].Value.Num(), High: n.Args[1].Value.Num()}
	}
	if !n.Is("[]", 0) && (n.Kind != syntax.List || n.Tail != nil) {
		return nil
	}
	for part := range n.All() {
		if part.Kind == syntax.Variable {
			return nil
		}
	}
	return &Domain{Values: n.Args}
}

func (c *checker) declareType(n *syntax.Node) {
	if n.Kind != syntax.Compound || slices.ContainsFunc(n.Args, func(sort *syntax.Node) bool { return !isSymbol(sort) }) {
		c.report.Errorf(n.Span, "`type` takes a predicate with a sort for each argument, as in `:- type(flight(city, city, real)).`")
		return
	}
	if c.typed[n.Predicate()] {
		c.report.Errorf(n.Span, "The type of %s is declared twice.", n.Predicate())
	}
	c.Types = append(c.Types, n)
	c.declared[n.Predicate()], c.typed[n.Predicate()] = true, true
}

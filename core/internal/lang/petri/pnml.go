package petri

import (
	"cmp"
	"slices"
	"strings"

	"fixlab/core/internal/lang/syntax"
)

// A pnmlReader reads a place/transition net in PNML, with the spellings that common editors write.
type pnmlReader struct {
	*builder
	nodes                     map[string]*element // the places, transitions and references, by id
	places, transitions, arcs []*element
	index                     map[*element]int // of each place
	takes, gives              map[*element]marking
}

func readPNML(b *builder, text string, limits syntax.Limits) {
	cursor := syntax.NewCursor(text, false)
	root := b.readXML(&cursor)
	if root == nil {
		return
	}
	r := &pnmlReader{builder: b, nodes: map[string]*element{}, index: map[*element]int{}, takes: map[*element]marking{}, gives: map[*element]marking{}}
	net := r.onlyNet(root)
	if net == nil {
		return
	}
	r.collect(net)
	r.setInitial(r.readPlaces(), net.tag)
	for _, arc := range r.arcs {
		r.readArc(arc)
	}
	for _, t := range r.transitions {
		r.addTransition(r.takes[t], r.gives[t], t.span)
	}
	r.readFinalMarkings(net)
	r.readRest(cursor, limits)
	if len(r.Clauses) == len(r.transitions) && !r.report.Failed() {
		r.report.Warnf(net.tag, "This net has no marking to cover, so no run reaches `top`.").
			Advise("Write one after `</pnml>`, as in `%s o- top.`", r.sampleTarget())
	}
}

func (r *pnmlReader) sampleTarget() string {
	if len(r.atoms) == 0 {
		return "bot"
	}
	return syntax.Quote(syntax.Brief(r.atoms[len(r.atoms)-1]))
}

func (r *pnmlReader) onlyNet(root *element) *element {
	nets := slices.DeleteFunc(slices.Clone(root.children), func(e *element) bool { return e.name != "net" })
	switch {
	case root.name != "pnml" || len(nets) == 0:
		r.report.Errorf(root.tag, "This XML holds no Petri net.").
			Advise("PNML has a `<net>` inside `<pnml>`.")
	case len(nets) > 1:
		r.report.Errorf(nets[1].tag, "This is a second net.").
			Advise("Give one net to a file.")
	case nets[0].child("declaration") != nil:
		r.refuseColours(nets[0].child("declaration"))
	default:
		return nets[0]
	}
	return nil
}

func (r *pnmlReader) refuseColours(e *element) {
	r.report.Errorf(e.tag, "This belongs to a coloured net, whose tokens carry values.").
		Advise("Unfold it into a place/transition net first.")
}

// collect finds the nodes and arcs of a net and of its pages, in the order of the text.
func (r *pnmlReader) collect(net *element) {
	for todo := []*element{net}; len(todo) > 0; {
		r.meter.Tick()
		e := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch e.name {
		case "net", "page":
			for _, child := range slices.Backward(e.children) {
				todo = append(todo, child)
			}
		case "place":
			r.places = append(r.places, e)
			r.identify(e)
		case "transition":
			r.transitions = append(r.transitions, e)
			r.takes[e], r.gives[e] = marking{}, marking{}
			r.identify(e)
		case "referencePlace", "referenceTransition":
			r.identify(e)
		case "arc":
			r.arcs = append(r.arcs, e)
		}
		if label := e.child("hlinitialMarking", "hlinscription", "condition"); label != nil {
			r.refuseColours(label)
		}
	}
}

func (r *pnmlReader) identify(e *element) {
	r.meter.Hold(elementBytes)
	switch id := e.attribute("id"); {
	case id == "":
		r.report.Errorf(e.tag, "This %s has no `id`.", e.name)
	case r.nodes[id] != nil:
		r.report.Errorf(e.tag, "The id `%s` is taken, on line %d.", syntax.Brief(id), r.nodes[id].tag.Line)
	default:
		r.nodes[id] = e
	}
}

// content returns what a label says, or "" for none.
func content(label *element) string {
	if label == nil {
		return ""
	}
	return cmp.Or(strings.TrimSpace(string(cmp.Or(label.child("text", "value"), label).text)), label.attribute("value"))
}

// count returns the number in a label, or the default if there is no label.
func (r *pnmlReader) count(label *element, otherwise int) int {
	text := strings.TrimPrefix(content(label), "Default,") // some editors name the one colour of a plain net
	if text == "" {
		return otherwise
	}
	n, _ := r.tokens(text, label.span)
	return n
}

// readPlaces returns the initial marking. Places go by their names if each has one of its own, and else by their ids.
func (r *pnmlReader) readPlaces() marking {
	names := map[string]bool{}
	for _, e := range r.places {
		names[content(e.child("name"))] = true
	}
	byName := !names[""] && len(names) == len(r.places)
	initial := marking{}
	for _, e := range r.places {
		name := e.attribute("id")
		if byName {
			name = content(e.child("name"))
		}
		r.index[e] = r.addPlace(name)
		initial[r.index[e]] = r.count(e.child("initialMarking"), 0)
		if capacity := e.child("capacity"); r.count(capacity, 0) > 0 {
			r.report.Errorf(capacity.span, "A capacity puts an upper bound on a place, as a test for zero does.").
				Advise("Add a place that holds the free room instead.")
		}
	}
	return initial
}

// resolve returns the place or transition that an attribute names, through any references. It returns nil after an error.
func (r *pnmlReader) resolve(e *element, attribute string) *element {
	id := e.attribute(attribute)
	for range len(r.nodes) + 1 {
		r.meter.Tick()
		node := r.nodes[id]
		switch {
		case node == nil:
			r.report.Errorf(e.tag, "The `%s` of this %s is `%s`, and no place or transition has that id.", attribute, e.name, syntax.Brief(id))
			return nil
		case node.name == "place" || node.name == "transition":
			return node
		}
		id = node.attribute("ref")
	}
	r.report.Errorf(e.tag, "The `%s` of this %s leads to references that go round in a circle.", attribute, e.name)
	return nil
}

// refusedArcs says what each kind of arc does that a clause cannot.
var refusedArcs = map[string]string{
	"inhibitor": "tests a place for zero",
	"reset":     "resets a place",
	"transfer":  "transfers all the tokens of a place",
}

func (r *pnmlReader) readArc(arc *element) {
	place, transition := r.resolve(arc, "source"), r.resolve(arc, "target")
	if place == nil || transition == nil {
		return
	}
	if place.name == transition.name {
		r.report.Errorf(arc.tag, "This arc joins two %ss.", place.name).
			Advise("An arc joins a place and a transition.")
		return
	}
	side := r.takes
	if place.name == "transition" {
		place, transition, side = transition, place, r.gives
	}
	weight := r.count(arc.child("inscription"), 1)
	switch kind := strings.ToLower(cmp.Or(content(arc.child("type", "arctype")), arc.attribute("type"))); kind {
	case "", "normal", "regular":
		side[transition][r.index[place]] += weight
	case "read", "test":
		r.takes[transition][r.index[place]] += weight
		r.gives[transition][r.index[place]] += weight
	default:
		r.report.Errorf(arc.tag, "This arc %s.", cmp.Or(refusedArcs[kind], "is of the kind `"+syntax.Brief(kind)+"`")).
			Advise(onlyPlainArcs)
	}
}

// readFinalMarkings takes the final markings of a workflow net as those to cover.
func (r *pnmlReader) readFinalMarkings(net *element) {
	finals := net.child("finalmarkings")
	if finals == nil {
		return
	}
	for _, final := range finals.children {
		tokens := marking{}
		for _, e := range final.children {
			switch place := r.resolve(e, "idref"); {
			case place == nil:
			case place.name != "place":
				r.report.Errorf(e.tag, "A marking puts tokens on places, and this is a transition.")
			case r.count(e, 0) > 0:
				tokens[r.index[place]] += r.count(e, 0)
			}
		}
		if len(tokens) > 0 { // editors write an empty one where none was set
			r.addTarget(tokens, final.span)
		}
	}
}

// readRest reads the clauses and queries after the XML, since PNML itself cannot say what to cover.
func (r *pnmlReader) readRest(cursor syntax.Cursor, limits syntax.Limits) {
	at := cursor.Here()
	inPlace := strings.Repeat("\n", at.Line-1) + strings.Repeat(" ", at.Column-1) + cursor.Rest
	rest := syntax.Parse(inPlace, limits, r.report)
	for _, clause := range rest.Clauses {
		r.warnOfStrangers(clause)
	}
	r.Clauses = append(r.Clauses, rest.Clauses...)
	r.Directives = append(r.Directives, rest.Directives...)
	r.Queries = append(r.Queries, rest.Queries...)
}

// warnOfStrangers looks at a target for atoms that are no places. A slip there would make any net safe.
func (r *pnmlReader) warnOfStrangers(clause *syntax.Node) {
	if !clause.Is("o-", 2) || !clause.Args[1].Is("top", 0) {
		return
	}
	for _, atom := range clause.Args[0].Split("|") {
		r.meter.Tick()
		if !r.taken[atom.Name] && !atom.Is("bot", 0) {
			r.report.Warnf(atom.Span, "The net has no place `%s`.", syntax.Brief(atom.Name)).
				Advise("Its places have names like `%s`.", r.sampleTarget())
		}
	}
}

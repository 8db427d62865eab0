package hh

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// A World is a Δ that the query has reached: the one around it, with one more clause.
// A variable of that clause is replaced by its value if it had a ground one, and is
// otherwise a parameter. So the same assumption leads to the same world, whoever makes it.
type World struct {
	*harrop.Context
	// Around is nil in the world of the program alone.
	Around *World

	parameters []*term.Var // those of Around first
	key        term.Term   // which clause was assumed, and its variables' values or parameters
	keys       term.Set    // those of the worlds in inner
	inner      []*World
	families   map[familyKey]*Family
}

// A Frame is a world as one evaluation sees it.
type Frame struct {
	*World
	// Assumption is the innermost assumed constraint, or nil.
	Assumption *Assumption

	actuals []term.Term // for the world's parameters
	// rigid holds the variables of the ∀ goals around, which nothing may constrain.
	rigid []*term.Var
}

// An Assumption is the C of C ⇒ G, with the values that were known when it was assumed.
// It is only for a recorder: forcing keeps C in its store.
type Assumption struct {
	Constraint *solver.Formula
	Values     term.Subst
}

// A world and a family each have a map, which starts with room for eight entries.
const (
	termBytes   = int(unsafe.Sizeof(term.Term(nil)))
	worldBytes  = int(unsafe.Sizeof(World{}) + 8*(unsafe.Sizeof(familyKey{})+unsafe.Sizeof(&Family{})))
	familyBytes = int(unsafe.Sizeof(Family{}) + 2*unsafe.Sizeof(familyKey{}))
)

// assume returns the frame with one more clause, which is a copy for this evaluation.
func (f *Forcing) assume(in Frame, c *harrop.Clause, store *solver.Store) Frame {
	values := make([]term.Term, len(c.Images))
	for i, image := range c.Images {
		values[i] = store.Resolve(image)
	}
	if f.sources[c.Source] == nil {
		f.sources[c.Source] = term.NewFn(strconv.Itoa(len(f.sources)))
	}
	identity := f.sources[c.Source]
	if f.has(in, identity, values, store) {
		return in
	}
	key := []term.Term{identity}
	in.actuals = slices.Clip(in.actuals)
	known := len(in.actuals)
	for i, value := range values {
		if !term.Ground(value) {
			value = &term.Var{ID: int32(i)}
			in.actuals = append(in.actuals, c.Images[i])
		}
		key = append(key, value)
	}
	if len(in.actuals) > known {
		f.Meter.Work(known)
		f.Meter.Hold(termBytes * cap(in.actuals))
	}
	i, added := in.keys.Add(f.Meter, term.Tuple(key...))
	if added {
		in.inner = append(in.inner, f.newWorld(in.World, c.Source, key))
	}
	in.World = in.inner[i]
	return in
}

// has reports whether the frame has that very clause already, since Δ is a set.
func (f *Forcing) has(in Frame, identity term.Term, values []term.Term, store *solver.Store) bool {
	for w := in.World; w.Around != nil; w = w.Around {
		key := w.key.(*term.Fn).Args
		f.Meter.Tick()
		if key[0].Hash() != identity.Hash() {
			continue
		}
		theirs := slices.Clone(key)
		next := len(w.Around.parameters)
		for i, value := range theirs {
			if !term.Ground(value) {
				theirs[i] = store.Resolve(in.actuals[next])
				next++
			}
		}
		ours := term.Tuple(append([]term.Term{identity}, values...)...)
		if term.Variant(f.Meter, term.Tuple(ours, term.Tuple(theirs...)), term.Tuple(ours, ours)) {
			return true
		}
	}
	return false
}

func (f *Forcing) newWorld(outer *World, c *harrop.Clause, key []term.Term) *World {
	f.Meter.Work(len(outer.parameters))
	f.Meter.Hold(worldBytes + term.FnBytes(len(key)))
	f.Charge(c)
	f.kept++
	taken := namesOf(outer.parameters)
	w := &World{Around: outer, parameters: slices.Clip(outer.parameters), key: term.Tuple(key...)}
	sub := f.RenamingAs(0)
	for i, v := range c.Free {
		value := key[i+1]
		if !term.Ground(value) {
			parameter := f.Var(taken.unused(v.Name), f.Sort(v)).NamedAfter(v.Name)
			value = parameter
			w.parameters = append(w.parameters, parameter)
		}
		sub.Set(v, value)
	}
	if len(w.parameters) > len(outer.parameters) {
		f.Meter.Hold(budget.PointerBytes * cap(w.parameters))
	}
	f.worlds++
	w.Context = f.Assume(outer.Context, []*harrop.Clause{c.Under(sub)}, f.NewStore(), f.worlds)
	return w
}

// names holds the names that are taken, each with the highest number that has been put after it.
type names map[string]int

func namesOf(vars []*term.Var) names {
	taken := make(names, len(vars))
	for _, v := range vars {
		taken[v.Name] = 0
	}
	return taken
}

// unused takes and returns the stem, with a number after it if that is taken already.
func (taken names) unused(stem string) string {
	if stem[0] == '_' {
		stem = "V"
	}
	for name := stem; ; name = stem + strconv.Itoa(taken[stem]) {
		if _, clash := taken[name]; !clash {
			taken[name] = 0
			return name
		}
		taken[stem]++
	}
}

type familyKey struct {
	syntax.Predicate
	rigid string // the sorts of the rigid variables
}

// A Family holds the calls to one predicate in one world. A call, and each of its
// answers, is a constraint on the family's variables.
type Family struct {
	World *World
	Atom  *term.Fn
	// Vars holds the atom's variables, then the world's parameters, then Rigid ones that stand for those of ∀ goals.
	Vars  []*term.Var
	Rigid int

	asked harrop.AnswerSet
	calls []*Call // for each of those asked
}

// family finds or makes the family for a predicate in a world, under the given variables of ∀ goals.
func (f *Forcing) family(w *World, p syntax.Predicate, rigid []*term.Var) *Family {
	var sorts strings.Builder
	for _, v := range rigid {
		sorts.WriteString(f.Sort(v).String() + " ")
	}
	key := familyKey{Predicate: p, rigid: sorts.String()}
	if w.families[key] != nil {
		return w.families[key]
	}
	count := p.Arity + len(w.parameters) + len(rigid)
	f.Meter.Work(count)
	f.Meter.Hold(familyBytes + budget.PointerBytes*count + term.FnBytes(p.Arity))
	f.kept++
	args := make([]term.Term, p.Arity)
	vars := make([]*term.Var, 0, count)
	taken := namesOf(w.parameters)
	for i, sort := range f.Sorts.Places(p) {
		stem := f.placeName(p, i)
		v := f.Var(taken.unused(stem), sort).NamedAfter(stem)
		args[i] = v
		vars = append(vars, v)
	}
	vars = append(vars, w.parameters...)
	for _, v := range rigid {
		vars = append(vars, f.Var(taken.unused(v.Name), f.Sort(v)).NamedAfter(v.Name))
	}
	if w.families == nil {
		w.families = map[familyKey]*Family{}
	}
	w.families[key] = &Family{
		World: w, Atom: term.NewFn(p.Name, args...), Vars: vars, Rigid: len(rigid),
		asked: harrop.AnswerSet{Program: f.Program, Vars: vars, Thorough: true},
	}
	return w.families[key]
}

// placeName names an argument place after a variable that stands there in some head.
func (f *Forcing) placeName(p syntax.Predicate, place int) string {
	for c := range f.Defining(p) {
		if v, ok := c.Head.Args[place].(*term.Var); ok && v.Name[0] != '_' {
			return v.Name
		}
	}
	return syntax.Anonymous(place)[1:]
}

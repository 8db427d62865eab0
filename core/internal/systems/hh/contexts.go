package hh

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// A world is a Δ that the goal has reached. A variable of an assumed clause is
// replaced by its value if it had a ground one, and is otherwise a parameter.
// So the same assumption leads to the same world, whoever makes it.
type world struct {
	*harrop.Context
	outer      *world
	parameters []*term.Var // those of outer first
	assumption term.Term   // the last one: which clause, and its variables' values or parameters

	assumptions term.Set
	inner       []*world // for each of those
	families    map[familyKey]*family
}

// A frame is a world as one evaluation sees it.
type frame struct {
	*world
	actuals []term.Term // for its parameters
	// rigid holds the variables of the ∀ goals around, which nothing may constrain.
	rigid []*term.Var
	// supposed is the innermost assumed constraint, as it is shown, or nil.
	supposed *supposition
}

// A world and a family each have a map, which starts with room for eight entries.
const (
	termBytes   = int(unsafe.Sizeof(term.Term(nil)))
	worldBytes  = int(unsafe.Sizeof(world{}) + 8*(unsafe.Sizeof(familyKey{})+unsafe.Sizeof(&family{})))
	familyBytes = int(unsafe.Sizeof(family{}) + 2*unsafe.Sizeof(familyKey{}))
)

// assume returns the frame with one more clause, which is a copy for this evaluation.
func (f *forcing) assume(in frame, c *harrop.Clause, store *solver.Store) frame {
	values := make([]term.Term, len(c.Images))
	for i, image := range c.Images {
		values[i] = store.Resolve(image)
	}
	if f.sources[c.Source] == nil {
		f.sources[c.Source] = term.NewFn(strconv.Itoa(len(f.sources)))
	}
	identity := f.sources[c.Source]
	if f.holds(in, identity, values, store) {
		return in
	}
	key := []term.Term{identity}
	in.actuals = slices.Clip(in.actuals)
	known := len(in.actuals)
	for i, value := range values {
		if !term.Ground(value) {
			value, in.actuals = &term.Var{ID: int32(i)}, append(in.actuals, c.Images[i])
		}
		key = append(key, value)
	}
	if len(in.actuals) > known {
		f.Meter.Work(known)
		f.Meter.Hold(termBytes * cap(in.actuals))
	}
	i, added := in.assumptions.Add(f.Meter, term.Tuple(key...))
	if added {
		in.inner = append(in.inner, f.newWorld(in.world, c.Source, key))
	}
	in.world = in.inner[i]
	return in
}

// holds reports whether the frame has that very clause already. Δ is a set.
func (f *forcing) holds(in frame, identity term.Term, values []term.Term, store *solver.Store) bool {
	for w := in.world; w.outer != nil; w = w.outer {
		key := w.assumption.(*term.Fn).Args
		f.Meter.Tick()
		if key[0].Hash() != identity.Hash() {
			continue
		}
		theirs, next := slices.Clone(key), len(w.outer.parameters)
		for i, value := range theirs {
			if !term.Ground(value) {
				theirs[i], next = store.Resolve(in.actuals[next]), next+1
			}
		}
		ours := term.Tuple(append([]term.Term{identity}, values...)...)
		if term.Variant(f.Meter, term.Tuple(ours, term.Tuple(theirs...)), term.Tuple(ours, ours)) {
			return true
		}
	}
	return false
}

func (f *forcing) newWorld(outer *world, c *harrop.Clause, key []term.Term) *world {
	f.Meter.Work(len(outer.parameters))
	f.Meter.Hold(worldBytes + term.FnBytes(len(key)))
	f.Charge(c)
	f.kept++
	taken := namesOf(outer.parameters)
	w := &world{outer: outer, parameters: slices.Clip(outer.parameters), assumption: term.Tuple(key...)}
	sub := f.RenamingAs(0)
	for i, v := range c.Free {
		value := key[i+1]
		if !term.Ground(value) {
			parameter := f.Var(taken.unused(v.Name), f.Sort(v))
			value, w.parameters = parameter, append(w.parameters, parameter)
		}
		sub.Set(v, value)
	}
	if len(w.parameters) > len(outer.parameters) {
		f.Meter.Hold(pointerBytes * cap(w.parameters))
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

// A family holds the calls to one predicate in one world. A call, and each of its
// answers, is a constraint on the family's variables.
type family struct {
	world *world
	atom  *term.Fn
	vars  []*term.Var // the atom's, then the world's parameters, then the rigid ones
	rigid int
	asked harrop.AnswerSet
	calls []*call // for each of those asked
}

func (f *forcing) family(w *world, p syntax.Predicate, rigid []*term.Var) *family {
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
	f.Meter.Hold(familyBytes + pointerBytes*count + term.FnBytes(p.Arity))
	f.kept++
	args, vars, taken := make([]term.Term, p.Arity), make([]*term.Var, 0, count), namesOf(w.parameters)
	for i, sort := range f.Sorts.Places(p) {
		v := f.Var(taken.unused(f.placeName(p, i)), sort)
		args[i], vars = v, append(vars, v)
	}
	vars = append(vars, w.parameters...)
	for _, v := range rigid {
		vars = append(vars, f.Var(taken.unused(v.Name), f.Sort(v)))
	}
	if w.families == nil {
		w.families = map[familyKey]*family{}
	}
	w.families[key] = &family{
		world: w, atom: term.NewFn(p.Name, args...), vars: vars, rigid: len(rigid),
		asked: harrop.AnswerSet{Program: f.Program, Vars: vars, Thorough: true},
	}
	return w.families[key]
}

// placeName names an argument place after a variable that stands there in some head.
func (f *forcing) placeName(p syntax.Predicate, place int) string {
	for c := range f.Defining(p) {
		if v, ok := c.Head.Args[place].(*term.Var); ok && v.Name[0] != '_' {
			return v.Name
		}
	}
	return syntax.Anonymous(place)[1:]
}

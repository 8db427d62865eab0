package builtin

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
)

var flagPredicates = []entry{
	{"set_prolog_flag", 2, setPrologFlag},
	{"current_prolog_flag", 2, currentPrologFlag},
}

// A prologFlag is one of SWI-Prolog's flags that decide what a program means.
type prologFlag struct {
	name string
	// obeyed has the values that fixlab can honour, the initial one first. refused has the others that
	// SWI-Prolog allows. A flag with one value in all is read-only.
	obeyed, refused []string
}

// prologFlags are those that matter. Any other flag, such as gc or answer_write_options, is only remembered.
var prologFlags = []prologFlag{
	{"double_quotes", []string{"string", "codes", "chars", "atom"}, nil},
	{"back_quotes", []string{"codes", "chars", "string"}, []string{"symbol_char"}},
	{"unknown", []string{"error", "fail", "warning"}, nil},
	// The check is made in either case, and a run warns wherever that made a difference.
	{"occurs_check", []string{"true", "false"}, []string{"error"}},
	{"bounded", []string{"false"}, nil},
	{"dialect", []string{"swi"}, nil},
	{"integer_rounding_function", []string{"toward_zero"}, nil},
	{"max_arity", []string{"unbounded"}, nil},
	{"iso", []string{"false"}, []string{"true"}},
	{"prefer_rationals", []string{"false"}, []string{"true"}},
	{"rational_syntax", []string{"compatibility"}, []string{"natural"}},
	{"character_escapes", []string{"true"}, []string{"false"}},
	{"char_conversion", []string{"false"}, []string{"true"}},
	{"var_prefix", []string{"false"}, []string{"true"}},
	{"allow_variable_name_as_functor", []string{"false"}, []string{"true"}},
	{"protect_static_code", []string{"false"}, []string{"true"}},
	{"float_overflow", []string{"error"}, []string{"infinity"}},
	{"float_zero_div", []string{"error"}, []string{"infinity"}},
	{"float_undefined", []string{"error"}, []string{"nan"}},
	{"float_underflow", []string{"ignore"}, []string{"error"}},
	{"float_rounding", []string{"to_nearest"}, []string{"to_positive", "to_negative", "to_zero"}},
}

// flagSettings holds what a run has done to the flags, but for those on quotes, which its syntax holds.
type flagSettings struct {
	unknown    string // "" until it is set
	remembered []rememberedFlag
}

type rememberedFlag struct {
	name  string
	value *sld.Stored
}

const rememberedFlagBytes = 2 * int(unsafe.Sizeof(rememberedFlag{}))

// unknownFails reports whether the call of an unknown predicate is to fail, and not to raise an error.
func (f *flagSettings) unknownFails() bool { return f.unknown == "fail" || f.unknown == "warning" }

// failUnknown stands for a predicate that was unknown while that was no error. The flag may have changed since.
func (e *Env) failUnknown(id Indicator) bool {
	if _, refused := e.refusal(id); refused || !e.flags.unknownFails() {
		e.reject(id)
	}
	return false
}

func (e *Env) flagValue(f prologFlag) string {
	switch {
	case f.name == "double_quotes":
		return string(e.Syntax.DoubleQuotes)
	case f.name == "back_quotes":
		return string(e.Syntax.BackQuotes)
	case f.name == "unknown" && e.flags.unknown != "":
		return e.flags.unknown
	}
	return f.obeyed[0]
}

func setPrologFlag(e *Env, args []sld.Cell) bool {
	name := e.mustBeAtom(e.unqualified(args[0]))
	i := slices.IndexFunc(prologFlags, func(f prologFlag) bool { return f.name == name })
	if i < 0 {
		e.rememberFlag(name, args[1])
		return true
	}
	f := prologFlags[i]
	if len(f.obeyed)+len(f.refused) == 1 {
		e.permissionError("modify", "flag", args[0])
	}
	value := e.mustBeAtom(args[1])
	switch {
	case slices.Contains(f.refused, value):
		e.refuseCall()
	case !slices.Contains(f.obeyed, value):
		e.DomainError(name, args[1])
	case name == "double_quotes":
		e.Syntax.DoubleQuotes = edinburgh.Quotes(value)
	case name == "back_quotes":
		e.Syntax.BackQuotes = edinburgh.Quotes(value)
	case name == "unknown":
		e.flags.unknown = value
	}
	return true
}

func (e *Env) rememberFlag(name string, value sld.Cell) {
	if !e.Ground(value) {
		e.InstantiationError()
	}
	e.Meter().Work(len(e.flags.remembered))
	i := slices.IndexFunc(e.flags.remembered, func(f rememberedFlag) bool { return f.name == name })
	stored := e.Store(value)
	e.Meter().Pin(stored.Bytes())
	if i < 0 {
		e.Meter().Pin(rememberedFlagBytes)
		e.flags.remembered = append(e.flags.remembered, rememberedFlag{name, stored})
		return
	}
	e.Meter().Unpin(e.flags.remembered[i].value.Bytes())
	e.flags.remembered[i].value = stored
}

func currentPrologFlag(e *Env, args []sld.Cell) bool {
	name := e.unqualified(args[0])
	if name.Kind() != sld.Variable {
		e.mustBeAtom(name)
	}
	return e.each(len(prologFlags)+len(e.flags.remembered), func(args []sld.Cell, i int) bool {
		if i < len(prologFlags) {
			f := prologFlags[i]
			return e.Unify(e.unqualified(args[0]), e.Atom(f.name)) && e.Unify(args[1], e.Atom(e.flagValue(f)))
		}
		f := e.flags.remembered[i-len(prologFlags)]
		return e.Unify(e.unqualified(args[0]), e.Atom(f.name)) && e.Unify(args[1], e.Fetch(f.value))
	})
}

// Package prolog is Prolog as it runs, with SWI-Prolog 9 as the reference.
//
// [Load] reads a text sentence by sentence, since a directive may change how the rest is
// read. It checks what Prolog checks at loading, and runs nothing. The [Program] that it
// returns never changes, so many runs can share it.
//
// A [Run] has a machine of its own, from package sld, with the built-ins of package builtin.
// It first consults the program: it adds the clauses and runs the directives in the order
// of the text, and then the goals of initialization/1. Then it searches for the query's
// solutions. Whoever drives it says how many steps it may take at a time.
//
// The machine keeps only the present branch of the search. For a [Recorder], the run also
// builds the derivation tree, whose nodes never change and share most of their goals.
package prolog

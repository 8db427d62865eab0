// Package sld is the depth-first resolution machine: leftmost atom, clauses in
// their order, and unification with the occurs check.
//
// Make a [Machine], give it predicates and clauses, and range over [Machine.Solve],
// which yields once for each step. A [Recorder], if there is one, also learns the
// clause, the renaming and the unifier of each step. It has no effect on the search.
//
// # How it works
//
// Terms are cells in one array, the heap, as in Warren's abstract machine (heap.go).
// A variable is bound in place, and the trail lists the bindings to undo (unify.go).
//
// A clause is compiled to two flat lists of instructions (compile.go). One matches
// its head against an atom, and the other builds its body (execute.go). Nothing
// recurses, however deep a term is or however long a goal.
//
// A goal is a continuation: an atom on the heap, with a link to the goal that follows
// it. A step builds the body and links its last atom to the rest, which is shared.
//
// A step that leaves a clause untried pushes a choice point (machine.go). To backtrack
// is to pop one, undo the trail, and cut the heap back to its length at that time.
//
// A call to a predicate with many clauses looks them up in a hash index on arguments
// that it has bound. An index is made when a call first needs it (index.go).
//
// For a recorder, each step's new cells are copied to immutable terms, and its bindings
// extend a persistent substitution (record.go). So a step costs what it changed, and
// its goal can still be shown after the machine has backtracked.
//
// # Room for the rest of Prolog
//
// The machine runs definite clauses only. The rest would go in these places.
//
//   - Cut. The choice points are one stack, so a cut shortens it to a height. That
//     height, taken in resolve, would be an argument of the body's cut atom.
//   - If-then-else, negation and call/N. A goal's atom is an ordinary structure, so
//     they link atoms in front of the continuation, with a cut to a height among them.
//   - catch/3. It is a choice point with no clauses, to which a throw pops the stack.
//     A limit is a panic of the meter, and so passes it by.
//   - Built-ins. They are predicates with a function in place of clauses, which resolve
//     calls. One with several solutions keeps its state in a choice point's cursor.
//   - assert and retract. [Machine.Add] extends the indexes, and a cursor stays valid as
//     they grow. The logical update view needs a generation in each clause and choice
//     point. A clause that is added during a search must build its ground terms as it
//     does the others, since backtracking frees that part of the heap.
//   - Ports. Call and Redo are the two ways into resolve, and Fail is its failure. Exit
//     needs a marker atom after each body, linked in only for a recorder.
//   - Loops in constant memory. A determinate step leaves no choice point, no trail entry
//     for a new variable, and no link to its atom. What remains is to collect the heap
//     above the last choice point. Every cell has a tag, and the roots are the goal and
//     the trail. The collector must keep the order of cells, which is the age of variables.
package sld

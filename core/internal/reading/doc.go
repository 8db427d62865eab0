// Package reading holds the rules by which a text that names no system is read and run.
//
// The five systems of the papers read a text first. [Text] says what else there is to know
// of it: whether it has anything that Prolog lacks, and whether it is a normal program.
// Much plain Prolog has two readings, since `is`, `<` and `\=` are also constraints.
// A [Watch] follows a Prolog run, and tells whether it met anything on which they can part.
// [Compare] compares their answers. [Loops] finds early that a Prolog run would never end.
//
// A [Contest] chooses the run that answers the query, when no view is named either.
// All its budgets are counted, so the choice is the same on every machine.
package reading

// Package horn holds the models of Horn clause logic from de Boer, Kok, Palamidessi
// and Rutten, "From failure to success" (1992). Numbers of definitions and theorems
// are theirs. [Compile] turns a checked program into the definite clauses that every
// model takes. Package view shows the models at work.
//
//	Def. 4.1   fair transitions      FairInterleaving              fair.go
//	Def. 4.2   O_FI                  oFI                           operational.go
//	Sec. 4.2   O_SS, O_FFS, O_IFS    ThreeSets, Evidence           sets.go, evidence.go
//	Def. 4.3   parallel composition  composer                      compose.go
//	Def. 4.6   parallel transitions  MaximalParallelism            parallel.go
//	Def. 4.7   O_MP                  oMP                           operational.go
//	Def. 5.1   ∥_FI                  dfi.merge                     dfi.go
//	Def. 5.2   D_FI                  dfi.goal                      dfi.go
//	Def. 6.1   ∥_MP and ⇝_MP         dmp.merge, dmp.carry          dmp.go
//	Def. 6.2   D_MP                  dmp.atom, UnfoldDMP           dmp.go, unfold.go
//	Def. 7.3   T, and Dec            interpretation, LeastFixpoint consequence.go, fixpoint.go
//	Def. 8.1   β                     ConnectedDFI, Beta            dfi.go, abstractions.go
//	Def. 8.4   I                     Intermediate                  intermediate.go
//	Def. 8.5   α                     UnconnectedDFI                dfi.go
//	Def. 8.7   α_MP                  alphaMP                       abstractions.go
//	Def. 8.12  D_CS                  DCS                           dcs.go
//	Def. 8.18  μ and ν               reader, Members.Atom          consequence.go, theorems.go
//	Theorems 8.2 to 9.2              Comparison.Theorems           theorems.go
//
// The operational models search a tree of goals, which [BreadthFirst] walks level by
// level. The denotational models are built from their own equations. They share no
// transition with the operational ones, nor with T, and that is what makes checking the
// theorems a real test.
//
// [DepthFirst] is Prolog's order of search, on the machine of package sld, with the leftmost
// or the rightmost atom selected. [DepthFirstBy] takes any selection rule.
//
// [LeastHerbrandModel] iterates T_P on the ground atoms over a [Universe]. On a Datalog
// program, both it and [LeastFixpoint] run on the evaluator of package datalog.
package horn

package engine

import (
	"iter"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

// Search is [Events] for a view that draws a search tree. With the input [trace.EdgeInput], it runs the search
// unseen as far as that step, and shows the step's unification instead. That answers no query, so it ends
// as a run by hand does: waiting for the reader, whose one move is back to the tree.
func Search(run func(*Job, Emit)) func(*Job) iter.Seq[trace.Event] {
	return Events(func(job *Job, emit Emit) {
		if job.Inputs[trace.EdgeInput] == "" {
			run(job, emit)
			return
		}
		node := findEdge(job, run)
		if node == nil || node.Unification == nil {
			job.Refuse("The input `%s` must be the number of a step that unifies.", trace.EdgeInput)
			return
		}
		back := []trace.Move{{Label: trace.Say("↶ Back to the tree"), Inputs: map[string]string{trace.EdgeInput: ""}, Step: node.Step}}
		node.Unification(func(e trace.Event) {
			e.Moves = func() []trace.Move { return back }
			emit(e)
		})
		budget.Stop(budget.Choice)
	})
}

// findEdge returns the node that the step of the input adds, or nil if there is none.
func findEdge(job *Job, run func(*Job, Emit)) (node *trace.Node) {
	wanted, err := strconv.Atoi(job.Inputs[trace.EdgeInput])
	if err != nil || wanted < 1 {
		return nil
	}
	unseen := *job
	unseen.Traced = true
	unseen.Reported = false
	unseen.Results = nil
	step := 0
	limit := budget.Catch(func() {
		for e := range Events(run)(&unseen) {
			if step == wanted {
				node = ownNode(e)
				return
			}
			step++
		}
	})
	if limit != "" && limit != budget.Choice && limit != budget.Answers { // those two end a run by hand
		budget.Stop(limit)
	}
	if node != nil {
		node.Step = step
	}
	return node
}

// ownNode returns the last node that an event adds to a tree, or nil.
func ownNode(e trace.Event) *trace.Node {
	if nodes, several := e.Change.([]*trace.Node); several {
		return nodes[len(nodes)-1]
	}
	node, _ := e.Change.(*trace.Node)
	return node
}

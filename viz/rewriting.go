package viz

import "fixlab/core/trace"

const rewritingLines = 10

func init() { paints(layOutRewriting, rewritingPicture) }

type rewritingLayout struct {
	*trace.Rewriting
	from, to int
}

func layOutRewriting(r *trace.Rewriting, _ Scene) rewritingLayout {
	from, to := window(len(r.States), r.At, rewritingLines)
	return rewritingLayout{r, from, to}
}

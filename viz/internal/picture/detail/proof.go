package detail

import "fixlab/core/trace"

// subtrees cuts the lines of a forest before each root.
func subtrees(lines []trace.ProofLine) (trees [][]trace.ProofLine) {
	for len(lines) > 0 {
		end := 1
		for end < len(lines) && lines[end].Depth > lines[0].Depth {
			end++
		}
		trees = append(trees, lines[:end])
		lines = lines[end:]
	}
	return trees
}

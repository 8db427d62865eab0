package tidy

// Squeeze moves the nodes of a row as little as it can, by least squares, to keep them in order, gap apart,
// and within a width that starts at left. If they need more than that, they run over on the right.
//
// It pools adjacent violators: nodes that would overlap form a block, which stands where they want to on average.
func Squeeze(row []*Node, left, width, gap float64) {
	type block struct {
		count int
		// sum adds up how far each node wants to be from its packed place.
		sum float64
	}
	shift := func(b block) float64 { return b.sum / float64(b.count) }
	var blocks []block
	packed := 0.0
	for _, n := range row {
		wanted := n.X
		n.X = left + packed + n.Width/2
		packed += n.Width + gap
		b := block{1, wanted - n.X}
		for len(blocks) > 0 && shift(blocks[len(blocks)-1]) > shift(b) {
			before := blocks[len(blocks)-1]
			b = block{before.count + b.count, before.sum + b.sum}
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	slack := width - (packed - gap)
	for _, b := range blocks {
		for _, n := range row[:b.count] {
			n.X += max(0, min(shift(b), slack))
		}
		row = row[b.count:]
	}
}

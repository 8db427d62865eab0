package stepper

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestAnExcerptKeepsBothEnds(t *testing.T) {
	for _, piece := range []string{"a line\n", "€€x", strings.Repeat("€", excerptBytes) + "x"} {
		for _, count := range []int{0, 1, 1000, 3000} {
			var e Excerpt
			count = min(count, 100_000/len(piece))
			for range count {
				e.add(piece)
			}
			whole := strings.Repeat(piece, count)
			start, leftOut, end := e.Text()
			if !strings.HasPrefix(whole, start) || !strings.HasSuffix(whole, end) || len(start)+leftOut+len(end) != len(whole) {
				t.Errorf("%d of %.10q: %d, %d and %d bytes", count, piece, len(start), leftOut, len(end))
			}
			if len(start+end) > 2*excerptBytes || !utf8.ValidString(start) || !utf8.ValidString(end) {
				t.Errorf("%d of %.10q: too long, or cut within a character", count, piece)
			}
		}
	}
}

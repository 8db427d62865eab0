package lattice

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/scene"
)

var kind = picturetest.Kind[*trace.Lattice]{Draw: Draw, Export: Export}

func TestADiamondHasFourEdgesAndNamesWhatIsShaded(t *testing.T) {
	bottom := &trace.Element{Label: trace.Say("true")}
	left := &trace.Element{Label: trace.Say("a"), Covers: []*trace.Element{bottom}, Shaded: true}
	right := &trace.Element{Label: trace.Say("b"), Covers: []*trace.Element{bottom}, Ringed: true}
	top := &trace.Element{Label: trace.Say("false"), Covers: []*trace.Element{left, right}, Shaded: true}
	out := kind.Figure(t, &trace.Lattice{Levels: [][]*trace.Element{{bottom}, {left, right}, {top}}, Note: trace.Say("A note.")})
	picturetest.Has(t, out.Page, "Shaded: a; false;", "ringed", "A note.")
	picturetest.Has(t, out.DOT, "rankdir=BT", "n0 -> n1", "n0 -> n2", "n1 -> n3", "n2 -> n3", "dashed", "A note.")
	if edges := strings.Count(out.Page, "<path"); edges != 4 {
		t.Errorf("the page has %d edges", edges)
	}
}

func TestALevelThatIsTooWideIsStacked(t *testing.T) {
	l := &layout{boxOf: map[*trace.Element]*box{}}
	l.addLevel([]*trace.Element{{Label: trace.Say("City = amsterdam")}, {Label: trace.Say("City = eindhoven")}})
	if upper, lower := l.boxes[0], l.boxes[1]; l.width > scene.FigureWidth || lower.y < upper.y+boxHeight || upper.leftTrack >= lower.leftTrack {
		t.Errorf("%+v and %+v take %g", upper, lower, l.width)
	}
}

package figure

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func drawn(t *testing.T, f Figure) string {
	t.Helper()
	var svg strings.Builder
	hxtest.Must(t, f.WriteSVG(&svg))
	return svg.String()
}

func TestOnlyTheCategoriesWithRoomAreLabelled(t *testing.T) {
	for n, want := range map[int]int{10: 10, 500: 10} {
		f := Figure{Height: Frame + 10*RowHeight, Series: []Series{{Mark: Dots, X: []float64{1}, Y: []float64{0}}}}
		for i := range n {
			f.Y.Categories = append(f.Y.Categories, fmt.Sprint("<name>", i))
		}
		if got := strings.Count(drawn(t, f), "&lt;name&gt;"); got != want {
			t.Errorf("%d categories have %d labels, want %d", n, got, want)
		}
	}
}

func TestAHeatMapGivesItsLargestCellTheFullColour(t *testing.T) {
	names := Axis{Categories: []string{"a", "b"}}
	svg := drawn(t, Figure{X: names, Y: names, Series: []Series{{Mark: Cells, Ink: Green, X: []float64{0, 1}, Y: []float64{0, 1}, Z: []float64{0.125, 0.5}}}})
	if strings.Count(svg, "fill:#109678") != 1 || !strings.Contains(svg, ">0.50<") || !strings.Contains(svg, ">0.12<") {
		t.Errorf("got %s", svg)
	}
}

package report

import (
	"math"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/study"
	"github.com/hxsql/hxsql/model"
)

// The page as a whole is tested through the command.

func TestNumbers(t *testing.T) {
	for v, want := range map[float64]string{
		0: "0", 0.00123456: "0.001235", 12.3456: "12.35", -13738.4: "−13,738", 1.23456e-7: "1.235e-07",
	} {
		if got := number(4, &v); got != want {
			t.Errorf("%v: got %s, want %s", v, got, want)
		}
	}
}

func TestMeanIntensitySharesAGapAmongItsBins(t *testing.T) {
	r := study.Residuals{Time: []float64{1, 5, 6}, Tau: []float64{1, 4, 1}, ExpResidual: []float64{3, 8, 1}}
	got := meanIntensity("", r, []float64{0, 2, 4, 6})
	if want := []float64{(3 + 2) / 2., 4 / 2., (2 + 1) / 2.}; !slices.Equal(got.Y, want) {
		t.Errorf("got %v, want %v", got.Y, want)
	}
}

func TestTheCurveOfTheTrueLawMeetsTheBars(t *testing.T) {
	residuals := make([]float64, 100_000)
	for i := range residuals {
		residuals[i] = -math.Log((float64(i) + 0.5) / float64(len(residuals)))
	}
	series := histogramPanel("", residuals, logEdges(residuals), model.Exp{}, flexInk).figure.Series
	bars, curve := series[0].Y, series[1].Y
	if len(bars) != bins || !slices.EqualFunc(bars, curve, func(a, b float64) bool { return math.Abs(a-b) < 0.002 }) {
		t.Errorf("bars %v\ncurve %v", bars, curve)
	}
}

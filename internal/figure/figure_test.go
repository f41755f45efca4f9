package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestHistogramCountsEveryValueOnce(t *testing.T) {
	values := []float64{0, 1, 1.5, 2, 4, math.NaN(), math.Inf(1)}
	got := Histogram("", values, Edges(values, 4, Linear))
	if !slices.Equal(got.X, []float64{0, 1, 2, 3, 4}) || !slices.Equal(got.Y, []float64{1, 2, 1, 1}) {
		t.Errorf("edges %v and counts %v", got.X, got.Y)
	}
}

func TestLogEdgesSkipWhatIsNotPositive(t *testing.T) {
	got := Edges([]float64{-1, 0, 0.01, 100}, 2, Log)
	if len(got) != 3 || got[0] != 0.01 || math.Abs(got[1]-1) > 1e-12 || got[2] != 100 {
		t.Errorf("edges %v, want 0.01, 1 and 100", got)
	}
}

func TestQQOfExactQuantilesIsTheDiagonal(t *testing.T) {
	quantile := func(p float64) float64 { return -math.Log1p(-p) }
	for _, n := range []int{1, 7, maxQuantiles + 1, 50000} {
		sample := make([]float64, n)
		for i := range sample {
			sample[n-1-i] = quantile((float64(i) + 0.5) / float64(n))
		}
		got := QQ("", sample, quantile)
		if !slices.Equal(got.X, got.Y) || len(got.X) > maxQuantiles {
			t.Errorf("n = %d: %d points, or some off the diagonal", n, len(got.X))
		}
		if got.Y[0] != sample[n-1] || got.Y[len(got.Y)-1] != sample[0] {
			t.Errorf("n = %d: an extreme was thinned away", n)
		}
	}
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		scale  Scale
		lo, hi float64
		want   string
	}{
		{Linear, -0.01, 0.42, "0|0.1|0.2|0.3|0.4"},
		{Log, 0.9, 25, "1|2|5|10|20"},
		{LogSeconds, 5e-7, 200, "1 µs|100 µs|10 ms|1 s|100 s"},
		{Clock, 34200, 57600, "10:00|12:00|14:00|16:00"},
	} {
		var labels []string
		for _, tick := range c.scale.Ticks(c.lo, c.hi) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, "|"); got != c.want {
			t.Errorf("%v to %v: got %s, want %s", c.lo, c.hi, got, c.want)
		}
	}
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	const name = `<script>a'b"c&`
	f := Figure{Title: name, X: Axis{Label: name}, Series: []Series{{Name: name, X: []float64{1, 2}, Y: []float64{3, 4}}}}
	var svg bytes.Buffer
	if err := f.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	var doc struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &doc); err != nil {
		t.Fatal(err)
	}
	if n := strings.Count(strings.Join(doc.Texts, "\n"), name); n != 3 {
		t.Errorf("the name is %d of the texts %q, want 3", n, doc.Texts)
	}
}

func TestEveryMarkAndScaleDrawsAwkwardData(t *testing.T) {
	for _, values := range [][]float64{{5}, {5, 5, 5}, {-1, 0, math.NaN(), 2}, {1e-300, 1e300}, {1e18, 1e18 + 256}} {
		for mark := range Diagonal {
			for scale := Linear; scale <= Clock; scale++ {
				axis := Axis{Scale: scale}
				f := Figure{X: axis, Y: axis, Series: []Series{{Mark: Diagonal}, {Mark: mark, X: values, Y: values}}}
				var svg strings.Builder
				if err := f.WriteSVG(&svg); err != nil || strings.Contains(svg.String(), "NaN") {
					t.Errorf("%v as mark %d on scale %d: error %v, or a NaN drawn", values, mark, scale, err)
				}
			}
		}
	}
}

func TestPNGIsTwiceTheSize(t *testing.T) {
	f := Figure{Width: 300, Height: 200, Series: []Series{{X: []float64{1, 2}, Y: []float64{3, 4}}}}
	var out bytes.Buffer
	if err := f.WritePNG(&out); err != nil {
		t.Fatal(err)
	}
	if got, err := png.DecodeConfig(&out); err != nil || got.Width != 600 || got.Height != 400 {
		t.Errorf("%d by %d, error %v", got.Width, got.Height, err)
	}
}

func TestNothingToDraw(t *testing.T) {
	f := Figure{Y: Axis{Scale: Log}, Series: []Series{{X: []float64{1}, Y: []float64{0}}}}
	if err := f.WriteSVG(io.Discard); !errors.Is(err, ErrEmpty) {
		t.Errorf("got %v, want ErrEmpty", err)
	}
}

package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
)

// mostCurves is the most types that get a curve each: as many as there are colours.
const mostCurves = 4

// curvePanels draws what hx_fit adds to the paper's models, and theirs beside it.
func curvePanels(g study.Group, d study.Detail, dated bool) []panel {
	if !g.HX.Estimated() {
		return nil
	}
	fits := slices.DeleteFunc(fitsOf(g), func(f fit) bool { return f.Model == nil })
	slices.Reverse(fits) // hx_fit lies on top
	lags := lagsOf(fits, d.Stop-d.Start)
	return []panel{heatPanel(g.HX), kernelPanel(g.HX, fits, lags), causedPanel(fits, lags), baselinePanel(g.HX, fits, d, dated)}
}

// lagsOf returns lags that are evenly spaced in their log, from before any fit's excitation fades until all of it is spent.
func lagsOf(fits []fit, span float64) []float64 {
	const points, early, spent, leastRange = 80, 0.02, 0.999, 1000
	shortest, longest, tick := span, 0.0, 0.0
	for _, f := range fits {
		if f.Clock != nil {
			tick = *f.Clock
		}
		total := f.Model.Branching(span)
		for lag := span; lag > span*1e-15; lag /= 2 {
			share := f.Model.Branching(lag/2) / total
			if share < spent {
				longest = max(longest, lag)
			}
			if shortest = min(shortest, lag); !(share > early) {
				break
			}
		}
	}
	longest = cmp.Or(longest, span)
	shortest = max(shortest, tick/2) // the data says nothing of shorter lags
	return figure.Edges([]float64{min(shortest, longest/leastRange), longest}, points, figure.Log)
}

func curve(name string, ink figure.Ink, xs []float64, at func(float64) float64) figure.Series {
	s := figure.Series{Name: name, Ink: ink, X: xs, Y: make([]float64, len(xs))}
	for i, x := range xs {
		s.Y[i] = at(x)
	}
	return s
}

// typeName is a type's label, short enough for a legend.
func typeName(hx study.Fit, typ int) string {
	if typ < len(hx.Types) {
		return figure.Label(hx.Types[typ])
	}
	return strconv.Itoa(typ + 1)
}

func kernelPanel(hx study.Fit, fits []fit, lags []float64) panel {
	p := panel{Title: "Kernel", Hint: "What an event adds to the rate, by the time since.", figure: figure.Figure{
		X: figure.Axis{Label: "lag", Scale: figure.LogSeconds}, Y: figure.Axis{Label: "events a second", Scale: figure.Log},
	}}
	kernel := func(name string, ink figure.Ink, m *digest.Model, l digest.Link) {
		// An exponential falls without end, and is cut off where under a thousandth of an event is left.
		const negligible = 1e-3
		p.figure.Series = append(p.figure.Series, curve(name, ink, lags, func(lag float64) float64 {
			if v := m.Kernel(lag, l.Source, l.Target); v*lags[len(lags)-1] > negligible {
				return v
			}
			return math.NaN()
		}))
	}
	if hx.Model.Types() == 1 {
		for _, f := range fits {
			kernel(f.Role.Name, f.Role.ink, f.Model, digest.Link{})
		}
		return p
	}
	links := hx.Model.Links()
	for _, l := range links[:min(len(links), mostCurves)] {
		kernel(typeName(hx, l.Source)+" → "+typeName(hx, l.Target), figure.Auto, hx.Model, l)
	}
	p.Title = "Kernels of hx_fit's strongest links"
	return p
}

func causedPanel(fits []fit, lags []float64) panel {
	p := panel{Title: "Events caused within a lag", Hint: "Each curve rises to its branching ratio.", figure: figure.Figure{
		X: figure.Axis{Label: "lag", Scale: figure.LogSeconds}, Y: figure.Axis{Label: "events caused by one", FromZero: true},
	}}
	for _, f := range fits {
		p.figure.Series = append(p.figure.Series, curve(f.Role.Name, f.Role.ink, lags, f.Model.Branching))
	}
	return p
}

func baselinePanel(hx study.Fit, fits []fit, d study.Detail, dated bool) panel {
	const points = 400
	// The midpoints of bins, since a time at the very edge may round to outside the baseline.
	times := make([]float64, points)
	for i := range times {
		times[i] = d.Start + (float64(i)+0.5)/points*(d.Stop-d.Start)
	}
	p := panel{Title: "Baseline", Hint: "The rate of events that no other caused.", figure: figure.Figure{
		X: timeAxis(dated), Y: figure.Axis{Label: "events a second", FromZero: true},
	}}
	if types := hx.Model.Types(); types > 1 && types <= mostCurves {
		p.Title = "Baselines of hx_fit"
		for typ := range types {
			p.figure.Series = append(p.figure.Series, curve(typeName(hx, typ), figure.Auto, times, func(t float64) float64 { return hx.Model.Baseline(t, typ) }))
		}
		return p
	}
	for _, f := range fits {
		at := times
		if f.Role != hxRole { // which is constant
			at = []float64{times[0], times[points-1]}
		}
		p.figure.Series = append(p.figure.Series, curve(f.Role.Name, f.Role.ink, at, func(t float64) (sum float64) {
			for typ := range f.Model.Types() {
				sum += f.Model.Baseline(t, typ)
			}
			return sum
		}))
	}
	return p
}

// heatPanel draws the links between the types, or between those that are linked most strongly. It is empty for one type.
func heatPanel(hx study.Fit) panel {
	const mostTypes, height = 64, 360
	n := hx.Model.Types()
	if n == 1 {
		return panel{}
	}
	p := panel{Title: "Links between types", Hint: "The events of a column's type that one of a row's causes."}
	types, strength := make([]int, n), make([]float64, n)
	for i := range types {
		types[i] = i
	}
	links := hx.Model.Links()
	for _, l := range links {
		strength[l.Source] += l.Events
		strength[l.Target] += l.Events
	}
	if len(links) > 0 {
		p.Hint += " The darkest is " + number(2, &links[0].Events) + "."
	}
	if n > mostTypes {
		slices.SortStableFunc(types, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
		types = slices.Sorted(slices.Values(types[:mostTypes]))
		p.Hint += " These are the " + count(mostTypes) + " most linked of " + count(n) + " types."
	}
	names, cells := make([]string, len(types)), figure.Series{Mark: figure.Cells, Ink: hxInk}
	for y, source := range types {
		names[y] = typeName(hx, source)
		for x, target := range types {
			if z := hx.Model.Offspring(math.Inf(1), source, target); z > 0 || x == y || n <= 2*mostCurves {
				cells.X, cells.Y, cells.Z = append(cells.X, float64(x)), append(cells.Y, float64(y)), append(cells.Z, z)
			}
		}
	}
	p.figure = figure.Figure{X: figure.Axis{Label: "caused", Categories: names}, Y: figure.Axis{Label: "cause", Categories: names}, Series: []figure.Series{cells}}
	if n > 2*mostCurves {
		p.figure.Height = height
	}
	return p
}

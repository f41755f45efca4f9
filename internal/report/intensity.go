package report

import (
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
)

func intensityPanel(d study.Detail, dated bool) panel {
	const most, eventsPerBin = 65, 20
	times := d.Fit.Time
	edges := figure.Edges(times, min(most, 1+len(times)/eventsPerBin), figure.Linear)
	observed := figure.Histogram("observed", times, edges)
	for i := range observed.Y {
		observed.Y[i] /= edges[i+1] - edges[i]
	}
	return panel{
		Title: "Intensity through time", Hint: "The conditional intensity, averaged over the events' bins.",
		figure: figure.Figure{X: timeAxis(dated), Y: figure.Axis{Label: "events a second"}, Series: []figure.Series{
			styled(observed, figure.Bars, dataInk),
			styled(meanIntensity("Hawkes", d.Hawkes, edges), figure.Line, hawkesInk),
			styled(meanIntensity("flexible", d.Fit, edges), figure.Line, flexInk),
			styled(meanIntensity(hxRole.Name, d.HX, edges), figure.Line, hxInk),
		}},
	}
}

func timeAxis(dated bool) figure.Axis {
	if dated {
		return figure.Axis{Label: "time", Scale: figure.Clock}
	}
	return figure.Axis{Label: "seconds"}
}

// meanIntensity averages the intensity over each bin. Its integral over a gap
// is the gap's exp_residual, which is shared among bins by their overlap.
// A fit without a law has none, and its NaNs are not drawn.
func meanIntensity(name string, r study.Residuals, edges []float64) figure.Series {
	s := figure.Series{Name: name}
	if r.Tau == nil {
		return s
	}
	first := 0 // the first gap that ends within the bin or after it
	for b := 1; b < len(edges); b++ {
		lo, hi, integral := edges[b-1], edges[b], 0.0
		for first < len(r.Time) && r.Time[first] <= lo {
			first++
		}
		for i := first; i < len(r.Time) && r.Time[i]-r.Tau[i] < hi; i++ {
			outside := max(0, lo-(r.Time[i]-r.Tau[i])) + max(0, r.Time[i]-hi)
			integral += r.ExpResidual[i] * max(0, 1-outside/r.Tau[i])
		}
		s.X, s.Y = append(s.X, (lo+hi)/2), append(s.Y, integral/(hi-lo))
	}
	return s
}

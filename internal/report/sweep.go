package report

import (
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
)

// sweepPanels draws the estimates and the volatility against the sampling interval.
func sweepPanels(sweep []study.Interval, realized *float64) []panel {
	parameter := func(title, hint string, of func(study.Fit) *float64) panel {
		return sweepPanel(title, hint, sweep, func(m study.Models) (hawkes, flex *float64) { return of(m.Hawkes), of(m.Fit) })
	}
	volatility := sweepPanel("Volatility by interval", "In price units, over the data's span.", sweep,
		func(m study.Models) (hawkes, flex *float64) { return m.HawkesVol, m.FlexVol })
	if realized != nil && len(sweep) > 0 {
		ends := []float64{sweep[0].Dt, sweep[len(sweep)-1].Dt}
		volatility.figure.Series = append(volatility.figure.Series, curve("realised", dataInk, ends, func(float64) float64 { return *realized }))
	}
	return []panel{
		volatility,
		parameter("μ by interval", "The base rate, a second.", func(f study.Fit) *float64 { return f.Mu }),
		parameter("α by interval", "What an event adds to the rate.", func(f study.Fit) *float64 { return f.Alpha }),
		parameter("β by interval", "The rate at which that fades.", func(f study.Fit) *float64 { return f.Beta }),
	}
}

func sweepPanel(title, hint string, sweep []study.Interval, of func(study.Models) (hawkes, flex *float64)) panel {
	series := []figure.Series{
		{Name: "Hawkes", Mark: figure.Markers, Ink: hawkesInk},
		{Name: "flexible", Mark: figure.Markers, Ink: flexInk},
	}
	for _, at := range sweep {
		hawkes, flex := of(at.Models)
		for i, v := range []*float64{hawkes, flex} {
			if v != nil {
				series[i].X, series[i].Y = append(series[i].X, at.Dt), append(series[i].Y, *v)
			}
		}
	}
	return panel{Title: title, Hint: hint, figure: figure.Figure{
		X: figure.Axis{Label: "sampling interval, seconds", Scale: figure.Log}, Y: figure.Axis{FromZero: true}, Series: series,
	}}
}

package report

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
	"github.com/hxsql/hxsql/model"
)

const bins = 40

// residualPanels draws the models' residuals against their laws. The flexible
// model's law is nil if it has none.
func residualPanels(d study.Detail, law model.Law) []panel {
	qq := []figure.Series{
		{Mark: figure.Diagonal},
		styled(figure.QQ("Hawkes", d.Hawkes.Residual, model.Exp{}.Quantile), figure.Points, hawkesInk),
	}
	if law != nil {
		qq = append(qq, styled(figure.QQ("flexible", d.Fit.Residual, law.Quantile), figure.Points, flexInk))
	}
	qq = append(qq, styled(figure.QQ(hxRole.Name, d.HX.ExpResidual, model.Exp{}.Quantile), figure.Points, hxInk))
	edges := logEdges(d.HX.ExpResidual, d.Hawkes.Residual, d.Fit.Residual)
	return []panel{
		{
			Title: "Q-Q plot of the residuals", Hint: "A right model lies on the diagonal.",
			figure: figure.Figure{
				X:      figure.Axis{Label: "quantile of the model's law", Scale: figure.Log},
				Y:      figure.Axis{Label: "residual", Scale: figure.Log},
				Series: qq,
			},
		},
		histogramPanel("Exponential residuals of hx_fit", d.HX.ExpResidual, edges, model.Exp{}, hxInk),
		histogramPanel("Flexible residuals", d.Fit.Residual, edges, law, flexInk),
		histogramPanel("Hawkes residuals", d.Hawkes.Residual, edges, model.Exp{}, hawkesInk),
	}
}

func histogramPanel(title string, residuals, edges []float64, law model.Law, ink figure.Ink) panel {
	p := panel{Title: title, Hint: "This fit assumes no law.", figure: figure.Figure{
		X:      figure.Axis{Label: "residual", Scale: figure.Log},
		Y:      figure.Axis{Label: "% of residuals"},
		Series: []figure.Series{styled(percentages("residuals", residuals, edges), figure.Bars, dataInk)},
	}}
	if law != nil && len(residuals) > 0 {
		curve := figure.Series{Name: law.Name() + " law", Ink: ink}
		for i := 1; i < len(edges); i++ {
			curve.X = append(curve.X, math.Sqrt(edges[i-1]*edges[i]))
			curve.Y = append(curve.Y, 100*(law.CDF(edges[i])-law.CDF(edges[i-1])))
		}
		p.Hint, p.figure.Series = "The bars should follow the curve.", append(p.figure.Series, curve)
	}
	return p
}

func gapPanel(d study.Detail) panel {
	edges := logEdges(d.Fit.Tau, d.HXGaps, d.HawkesGaps, d.FHSGaps)
	return panel{
		Title: "Gaps, observed and simulated", Hint: "FHS redraws the flexible model's own residuals.",
		figure: figure.Figure{
			X: figure.Axis{Label: "time between events", Scale: figure.LogSeconds},
			Y: figure.Axis{Label: "% of gaps"},
			Series: []figure.Series{
				styled(percentages("observed", d.Fit.Tau, edges), figure.Bars, dataInk),
				styled(percentages("Hawkes", d.HawkesGaps, edges), figure.Steps, hawkesInk),
				styled(percentages("FHS", d.FHSGaps, edges), figure.Steps, flexInk),
				styled(percentages(hxRole.Name, d.HXGaps, edges), figure.Steps, hxInk),
			},
		},
	}
}

// logEdges returns bins for all the samples, less the smallest thousandth of
// each, which would stretch a log axis over empty decades.
func logEdges(samples ...[]float64) []float64 {
	var kept []float64
	for _, sample := range samples {
		if len(sample) > 0 {
			sorted := slices.Sorted(slices.Values(sample))
			kept = append(kept, sorted[len(sorted)/1000:]...)
		}
	}
	return figure.Edges(kept, bins, figure.Log)
}

// percentages is a histogram whose heights are shares of all the values.
func percentages(name string, values, edges []float64) figure.Series {
	if len(values) == 0 {
		return figure.Series{}
	}
	s := figure.Histogram(name, values, edges)
	for i := range s.Y {
		s.Y[i] *= 100 / float64(len(values))
	}
	return s
}

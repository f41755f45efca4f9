package shell

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/internal/figure"
)

// drawable returns the values that have a position on the scale.
func drawable(values []float64, scale figure.Scale) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool {
		return math.IsNaN(v) || math.IsInf(v, 0) || scale == figure.Log && v <= 0
	})
}

// pooled returns the columns with the rows of all groups.
func pooled(groups []group) []series {
	columns := slices.Clone(groups[0].columns)
	for i := range columns {
		columns[i].values = nil
		for _, g := range groups {
			columns[i].values = append(columns[i].values, g.columns[i].values...)
		}
	}
	return columns
}

// legend names one of the columns that a group draws. A lone column has its name on the axis instead.
func (g group) legend(c series, drawn []series) string {
	if len(drawn) == 1 {
		return g.label
	}
	return strings.TrimSpace(g.label + " " + c.name)
}

// axisLabel is the name of a lone column.
func axisLabel(drawn []series) string {
	if len(drawn) == 1 {
		return drawn[0].name
	}
	return ""
}

// against parts the columns into the first, if it has others to plot against it, and those to draw.
func (g group) against() (first *series, drawn []series) {
	if len(g.columns) == 1 {
		return nil, g.columns
	}
	return &g.columns[0], g.columns[1:]
}

// histogram counts each column of each group in the same bins.
func histogram(groups []group, scale figure.Scale) figure.Figure {
	columns := pooled(groups)
	f := figure.Figure{X: columns[0].axis(), Y: figure.Axis{Label: "count", FromZero: true}}
	if f.X.Label = axisLabel(columns); scale != figure.Linear {
		f.X.Scale = scale
	}
	var all []float64
	for _, c := range columns {
		all = append(all, c.values...)
	}
	edges := figure.Edges(all, 0, scale)
	for _, g := range groups {
		for _, c := range g.columns {
			counts := figure.Histogram(g.legend(c, columns), c.values, edges)
			if len(groups)*len(columns) > 1 {
				counts.Mark = figure.Steps
			}
			f.Series = append(f.Series, counts)
		}
	}
	return f
}

// quantiles plots a lone column against the unit exponential law, which
// exp_residual follows, and further columns against the first.
func quantiles(groups []group) figure.Figure {
	f := figure.Figure{X: figure.Axis{Label: "unit exponential"}}
	for _, g := range groups {
		quantile := func(p float64) float64 { return -math.Log1p(-p) }
		first, drawn := g.against()
		if first != nil {
			reference := drawable(first.values, figure.Linear)
			if len(reference) == 0 {
				continue
			}
			slices.Sort(reference)
			quantile = func(p float64) float64 { return stat.Quantile(p, stat.Empirical, reference, nil) }
			f.X = first.axis()
		}
		f.Y.Label = axisLabel(drawn)
		for _, c := range drawn {
			f.Series = append(f.Series, figure.QQ(g.legend(c, drawn), c.values, quantile))
		}
	}
	f.Series = append(f.Series, figure.Series{Mark: figure.Diagonal, Ink: figure.Grey})
	return f
}

// lines plots a lone column against the row number in its group, and further columns against the first.
func lines(groups []group) (f figure.Figure) {
	for _, g := range groups {
		x, drawn := g.against()
		if x == nil {
			x = &series{name: "row", values: make([]float64, len(drawn[0].values))}
			for i := range x.values {
				x.values[i] = float64(i + 1)
			}
		}
		f.X, f.Y.Label = x.axis(), axisLabel(drawn)
		for _, c := range drawn {
			f.Series = append(f.Series, figure.Series{Name: g.legend(c, drawn), Mark: figure.Line, X: x.values, Y: c.values})
		}
	}
	return f
}

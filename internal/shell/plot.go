package shell

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/terminal"
)

const plotHelp = `
  hist     a histogram of each column
  loghist  the same on a logarithmic axis
  qq       one column against the unit exponential law, or others against it
  line     one column against the row number, or others against it

FILE ends in .png or .svg; without it the plot is drawn in text.
Without a QUERY on the same line, the next query is drawn.
`

// A plotKind makes a figure of a query's columns.
type plotKind struct {
	name  string
	build func([]series) figure.Figure
}

var plotKinds = []plotKind{
	{"hist", func(columns []series) figure.Figure { return histogram(columns, figure.Linear) }},
	{"loghist", func(columns []series) figure.Figure { return histogram(columns, figure.Log) }},
	{"qq", quantiles},
	{"line", lines},
}

// imageFormats are the writers of a figure, by the extension of its file.
var imageFormats = map[string]func(figure.Figure, io.Writer) error{
	".png": figure.Figure.WritePNG,
	".svg": figure.Figure.WriteSVG,
}

func imageFormat(path string) func(figure.Figure, io.Writer) error {
	return imageFormats[strings.ToLower(filepath.Ext(path))]
}

func plotNames() []string {
	var names []string
	for _, kind := range plotKinds {
		names = append(names, kind.name)
	}
	return names
}

// A plot is a request to draw a query.
type plot struct {
	kind plotKind
	path string // of the image; "" draws in text
}

// setPlot draws the query on its line or, if there is none, the next one.
func (s *Shell) setPlot(ctx context.Context, args arguments) error {
	i := slices.Index(plotNames(), strings.ToLower(args[0].text))
	if i < 0 {
		return fmt.Errorf("unknown plot %s; the kinds are %s", args[0].text, strings.Join(plotNames(), ", "))
	}
	path, query := cutImage(args[1:])
	if path != "" && imageFormat(path) == nil {
		return fmt.Errorf("cannot draw into %s; name a .png or .svg file", path)
	}
	s.plot = &plot{plotKinds[i], path}
	if len(query) == 0 {
		return nil
	}
	return s.runSQL(ctx, query[0].rest)
}

// cutImage parts the name of a file, if one comes first, from the query.
func cutImage(args arguments) (path string, query arguments) {
	if len(args) == 0 || filepath.Ext(args[0].text) == "" {
		return "", args
	}
	return args.path(0), args[1:]
}

func (s *Shell) draw(ctx context.Context, p *plot, query string, stopProgress func()) error {
	columns, err := s.db.series(ctx, query)
	if err != nil {
		return err
	}
	f := p.kind.build(columns)
	stopProgress()
	for _, c := range columns {
		if n := len(c.values) - len(drawable(c.values, f.X.Scale)); n > 0 {
			fmt.Fprintf(s.stderr, "%s: %d of %d values have no place on the axis and are left out\n", c.name, n, len(c.values))
		}
	}
	if p.path != "" {
		return atomicfile.Write(p.path, func(w io.Writer) error { return imageFormat(p.path)(f, w) })
	}
	return s.emit(func(w io.Writer) error { return f.WriteText(w, s.textWidth(), terminal.PainterFor(w)) })
}

// drawable returns the values that have a position on the scale.
func drawable(values []float64, scale figure.Scale) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool {
		return math.IsNaN(v) || math.IsInf(v, 0) || scale == figure.Log && v <= 0
	})
}

// histogram counts each column in the same bins.
func histogram(columns []series, scale figure.Scale) figure.Figure {
	f := figure.Figure{X: columns[0].axis(), Y: figure.Axis{Label: "count", FromZero: true}}
	if scale != figure.Linear {
		f.X.Scale = scale
	}
	var all []float64
	for _, c := range columns {
		all = append(all, c.values...)
	}
	edges := figure.Edges(all, 0, scale)
	if len(columns) == 1 {
		f.Series = []figure.Series{figure.Histogram("", all, edges)}
		return f
	}
	f.X.Label = ""
	for _, c := range columns {
		outline := figure.Histogram(c.name, c.values, edges)
		outline.Mark = figure.Steps
		f.Series = append(f.Series, outline)
	}
	return f
}

// quantiles plots a lone column against the unit exponential law, which
// exp_residual follows, and further columns against the first.
func quantiles(columns []series) figure.Figure {
	f := figure.Figure{X: figure.Axis{Label: "unit exponential"}}
	quantile := func(p float64) float64 { return -math.Log1p(-p) }
	if len(columns) > 1 {
		reference := drawable(columns[0].values, figure.Linear)
		if len(reference) == 0 {
			return f
		}
		slices.Sort(reference)
		quantile = func(p float64) float64 { return stat.Quantile(p, stat.Empirical, reference, nil) }
		f.X, columns = columns[0].axis(), columns[1:]
	}
	for _, c := range columns {
		f.Series = append(f.Series, figure.QQ(c.name, c.values, quantile))
	}
	f = nameYAxis(f)
	f.Series = append(f.Series, figure.Series{Mark: figure.Diagonal, Ink: figure.Grey})
	return f
}

// lines plots a lone column against the row number, and further columns against the first.
func lines(columns []series) figure.Figure {
	x := columns[0]
	if len(columns) > 1 {
		columns = columns[1:]
	} else {
		x = series{name: "row", values: make([]float64, len(x.values))}
		for i := range x.values {
			x.values[i] = float64(i + 1)
		}
	}
	f := figure.Figure{X: x.axis()}
	for _, c := range columns {
		f.Series = append(f.Series, figure.Series{Name: c.name, Mark: figure.Line, X: x.values, Y: c.values})
	}
	return nameYAxis(f)
}

// nameYAxis moves the name of a lone series from the legend to its axis.
func nameYAxis(f figure.Figure) figure.Figure {
	if len(f.Series) == 1 {
		f.Y.Label, f.Series[0].Name = f.Series[0].Name, ""
	}
	return f
}

package shell

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/terminal"
)

const plotHelp = `
  hist     a histogram of each column
  loghist  the same on a logarithmic axis
  qq       one column against the unit exponential law, or others against it
  line     one column against the row number, or others against it

A column of text splits the rows: each of its values gets its own line.
FILE ends in .png or .svg; without it the plot is drawn in text.
Without a QUERY on the same line, the next query is drawn.
`

// A plotKind makes a figure of a query's columns.
type plotKind struct {
	name  string
	build func([]group) figure.Figure
}

var plotKinds = []plotKind{
	{"hist", func(groups []group) figure.Figure { return histogram(groups, figure.Linear) }},
	{"loghist", func(groups []group) figure.Figure { return histogram(groups, figure.Log) }},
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
	groups, err := s.db.groups(ctx, query)
	if err != nil {
		return err
	}
	f := p.kind.build(groups)
	stopProgress()
	for _, c := range pooled(groups) {
		if n := len(c.values) - len(drawable(c.values, f.X.Scale)); n > 0 {
			fmt.Fprintf(s.stderr, "%s: %d of %d values have no place on the axis and are left out\n", c.name, n, len(c.values))
		}
	}
	if p.path != "" {
		return atomicfile.Write(p.path, func(w io.Writer) error { return imageFormat(p.path)(f, w) })
	}
	return s.emit(func(w io.Writer) error { return f.WriteText(w, s.textWidth(), terminal.PainterFor(w)) })
}

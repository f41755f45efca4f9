package main

import (
	"database/sql"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/progress"
	"github.com/hxsql/hxsql/internal/report"
	"github.com/hxsql/hxsql/internal/study"
)

func reportCommand() *cli.Command {
	const paths = 500 // a standard error of 3%, which is enough for a figure
	return &cli.Command{
		Name:      "report",
		Usage:     "fit each group of tick files, and write an HTML page that says which model to believe",
		ArgsUsage: "FILE...",
		Description: "The files and the flags are those of hxsql fit.\n\n" +
			"   hxsql report quotes.csv --by sym,day --price mid -o report.html",
		Flags: append(studyFlags(paths, "give --dist, --kernel and --ties to hx_fit, which is always on the page, and not to the flexible model"),
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the page to this `FILE`", Value: "report.html"},
			&cli.UintFlag{Name: "figures", Usage: "draw at most this `NUMBER` of groups, spread over the symbols; all get a verdict", Value: 100},
		),
		Action: runReport,
	}
}

func runReport(c *cli.Context) error {
	output := c.String("output")
	if ending := strings.ToLower(filepath.Ext(output)); slices.Contains([]string{".pdf", ".png", ".svg", ".docx", ".md"}, ending) {
		return fmt.Errorf("a report is an HTML page, so it cannot be written as %s: end its name in .html", ending)
	}
	return withStudy(c, output, func(_ *sql.DB, s *study.Study) error {
		var percent atomic.Int64
		stop := progress.StartBar(c.App.ErrWriter, "fitting and drawing", func() float64 { return float64(percent.Load()) / 100 })
		opts := report.Options{
			Figures:  int(min(c.Uint("figures"), math.MaxInt)),
			Progress: func(share float64) { percent.Store(int64(100 * share)) },
		}
		err := atomicfile.Write(output, func(w io.Writer) error { return report.Write(c.Context, w, s, opts) })
		stop()
		printNotes(c, s)
		if err == nil {
			fmt.Fprintln(c.App.ErrWriter, "hxsql: wrote", output)
		}
		return err
	})
}

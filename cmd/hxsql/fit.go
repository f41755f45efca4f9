package main

import (
	"cmp"
	"database/sql"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/progress"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/study"
)

func fitCommand() *cli.Command {
	output := &cli.StringFlag{
		Name: "output", Aliases: []string{"o"},
		Usage: "write to this `FILE`, in the format of its ending: .csv, .tsv, .json, .jsonl, .md or .parquet",
	}
	return &cli.Command{
		Name:      "fit",
		Usage:     "fit each group of tick files, and print a row for each",
		ArgsUsage: "FILE...",
		Description: "A FILE is CSV or other text, JSON, Parquet, Arrow or xlsx, perhaps compressed, or a glob, or - for standard input.\n" +
			"The table is rounded and brief; every other format has all digits and the standard errors.\n\n" +
			"   hxsql fit trades.csv --by sym,day\n" +
			"   hxsql fit trades.csv --by sym,day --auto --type side --mark 'ln(size)'\n" +
			"   hxsql fit 'quotes/*.parquet' --by sym,day --price mid -o fits.csv",
		Flags:  slices.Concat(studyFlags(0, "use hx_fit, which allows for a moving base rate, many time scales and a clock that rounds"), outputFlags(), []cli.Flag{output}),
		Action: runFit,
	}
}

func runFit(c *cli.Context) error {
	opts, err := outputOptions(c)
	if err != nil {
		return err
	}
	for _, name := range append([]string{"type", "mark"}, hxOptionFlags...) {
		if c.IsSet(name) && !c.Bool("auto") {
			return usageError(c, "--%s needs --auto", name)
		}
	}
	output := c.String("output")
	return withStudy(c, output, func(db *sql.DB, s *study.Study) error {
		stop := progress.Start(c.App.ErrWriter, "fitting")
		err := s.Fit(c.Context)
		stop()
		if err != nil {
			return err
		}
		toStdout := output == "" || output == "-"
		result := s.Flat
		if toStdout && opts.Mode == render.Table {
			result = s.Brief
		}
		query, err := result(c.Context)
		if err != nil {
			return err
		}
		printNotes(c, s)
		if toStdout {
			return render.Query(c.Context, db, c.App.Writer, opts, query)
		}
		return saveRows(c, db, query, output, opts)
	})
}

// saveRows writes a file in the mode of a flag, or else of its ending, or else as CSV.
func saveRows(c *cli.Context, db *sql.DB, query, path string, opts render.Options) error {
	copyFormats := map[string]string{".parquet": "parquet", ".tsv": fmt.Sprintf("csv, DELIMITER '\t', HEADER %t", !opts.NoHeader)}
	if c.Bool("auto") { // bare, these lists have so many commas that a reader takes them for the delimiter
		copyFormats[".tsv"] += ", FORCE_QUOTE (baseline, links)"
	}
	modes := map[string]render.Mode{".json": render.JSON, ".jsonl": render.JSONLines, ".ndjson": render.JSONLines, ".md": render.Markdown}
	if ending := strings.ToLower(filepath.Ext(path)); opts.Mode == render.Table {
		if format, ok := copyFormats[ending]; ok {
			return atomicfile.Produce(path, func(draft string) error {
				_, err := db.ExecContext(c.Context, fmt.Sprintf("COPY (%s) TO %s (USE_TMP_FILE false, FORMAT %s)", query, quote.String(draft), format))
				return err
			})
		}
		opts.Mode = cmp.Or(modes[ending], render.CSV)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return render.Query(c.Context, db, w, opts, query) })
}

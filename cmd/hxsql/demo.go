package main

import (
	_ "embed"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/udf"
)

//go:embed demo.sql
var demoTicks string

const (
	demoOpening = `The table ticks holds two simulated days of three symbols. All have mu = 0.3,
alpha = 5 and beta = 10, and residuals from gamma laws of shape 0.5, 1 and 2.
One query fits the flexible model to each symbol and day:
`
	demoFits = `SELECT sym, day, flex_fit(ts) FROM ticks GROUP BY sym, day ORDER BY sym, day`

	demoBridge = `
A Hawkes process is the case of shape 1. Elsewhere it misses beta, and its
residuals lie far from their law (ks, the Kolmogorov-Smirnov distance):
`
	demoComparison = `SELECT sym, day, round(h.beta, 1) AS hawkes_beta, round(f.beta, 1) AS flex_beta,
       round(h.ks, 3) AS hawkes_ks, round(f.ks, 3) AS flex_ks
FROM (SELECT sym, day, hawkes_fit(ts) h, flex_fit(ts) f FROM ticks GROUP BY ALL)
ORDER BY sym, day`

	demoClosing = `
Next: hxsql fit FILE fits your own ticks, and hxsql opens the shell.`
)

func demoCommand() *cli.Command {
	return &cli.Command{
		Name:   "demo",
		Usage:  "simulate ticks, and fit Hawkes and the flexible model to them",
		Flags:  outputFlags(),
		Action: demo,
	}
}

func demo(c *cli.Context) error {
	format, err := outputOptions(c)
	if err != nil {
		return err
	}
	if c.NArg() > 0 {
		return usageError(c, "demo takes no arguments")
	}
	db, err := udf.Open("")
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.ExecContext(c.Context, demoTicks); err != nil {
		return err
	}
	w := c.App.Writer
	if format.Mode != render.Table { // a program reads this, so it gets one result and no prose
		return render.Query(c.Context, db, w, format, demoComparison)
	}
	for _, part := range []struct{ prose, query string }{{demoOpening, demoFits}, {demoBridge, demoComparison}} {
		fmt.Fprintf(w, "%s\n%s;\n", part.prose, part.query)
		if err := render.Query(c.Context, db, w, format, part.query); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintln(w, demoClosing)
	return err
}

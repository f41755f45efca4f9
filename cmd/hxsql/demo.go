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

	demoMarket = `
Both take the base rate for constant, and a market's is not. The table market
holds two days that are busy at the open and the close, with a branching ratio
(the events that one event causes) of 0 and 0.5. flex_fit takes the day's shape
for excitation. hx_fit finds the shape, and the truth:
`
	demoBranching = `SELECT truth, flex_fit(ts).branching.round(2) AS flex_fit,
       hx_fit(ts).branching.round(2) AS hx_fit
FROM market GROUP BY truth ORDER BY truth`

	demoClosing = `
Next: hxsql fit FILE --auto fits your own ticks with hx_fit, hxsql report FILE
says which model to believe, and hxsql opens the shell.`
)

func demoCommand() *cli.Command {
	return &cli.Command{
		Name:   "demo",
		Usage:  "simulate ticks, and show where Hawkes, flex_fit and hx_fit differ",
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
	for _, part := range []struct{ prose, query string }{{demoOpening, demoFits}, {demoBridge, demoComparison}, {demoMarket, demoBranching}} {
		fmt.Fprintf(w, "%s\n%s;\n", part.prose, part.query)
		if err := render.Query(c.Context, db, w, format, part.query); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintln(w, demoClosing)
	return err
}

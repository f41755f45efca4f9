package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/spelling"
	"github.com/hxsql/hxsql/internal/study"
	"github.com/hxsql/hxsql/internal/ticks"
)

// studyFlags are the flags that fit and report share.
func studyFlags(paths int, autoUsage string) []cli.Flag {
	const reading, fitting, markets, prices = "Reading:", "Model:", "Model for real markets:", "Prices:"
	text := func(category, name, usage string) cli.Flag {
		return &cli.StringFlag{Category: category, Name: name, Usage: usage}
	}
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "by", Usage: "fit each group of these `COLUMNS`, such as sym,day; day and filename are derived"},

		text("", "where", "keep the rows for which this `SQL` is true, such as \"size >= 100\""),
		text("", "hours", "keep these trading `HOURS`, such as 09:30-16:00"),
		text("", "tz", "give times, days and hours in this `ZONE`, such as America/New_York"),

		text(reading, "time", "the `COLUMNS` of the time, by name or position from 1, if they are not obvious"),
		text(reading, "time-format", "the `PATTERN` of the time, such as \"%d.%m.%Y %H:%M:%S.%f\""),
		text(reading, "unit", "the `UNIT` of a time that is a number: s, ms, us or ns"),
		text(reading, "date-order", "the `ORDER` of dates such as 03/04/2024: dmy, mdy or ymd"),
		text(reading, "decimal", "the decimal `MARK` of numbers such as 1,234: \".\" or \",\""),
		text(reading, "encoding", "the `NAME` of a legacy code page, such as gbk"),
		&cli.StringSliceFlag{Category: reading, Name: "as-text", Usage: "read these `COLUMNS` as text"},
		&cli.StringSliceFlag{Category: reading, Name: "as-number", Usage: "read these `COLUMNS` as real numbers"},
		text(reading, "member", "read the members of an archive, or the sheets, that match this `GLOB`"),
		&cli.BoolFlag{Category: reading, Name: "ragged", Usage: "accept rows that are shorter or longer than the header", DisableDefaultText: true},
		&cli.BoolFlag{Category: reading, Name: "ignore-errors", Usage: "skip and count the rows that cannot be read", DisableDefaultText: true},

		text(fitting, "dist", "the residuals' `LAW`: exp (Hawkes), gamma (the default without --auto), weibull, lognormal, tzexp, mixture or auto"),
		text(fitting, "kernel", "the `KERNEL`: exp (the default), multiexp, power or gamma; with --auto free (the default), exp, multiexp or omori"),
		text(fitting, "method", "the `ESTIMATOR`: mle (the default) or gmm"),
		text(fitting, "ties", "the `RULE` for rows of one instant: merge (the default), spread or error; with --auto keep in place of spread"),
		text(fitting, "se", "the `KIND` of standard error: robust for the sandwich"),
		&cli.IntFlag{Category: fitting, Name: "scales", Usage: "the `NUMBER` of time scales of multiexp", DefaultText: "2"},
		&cli.IntFlag{Category: fitting, Name: "components", Usage: "the `NUMBER` of components of a mixture", DefaultText: "3"},

		&cli.BoolFlag{Category: markets, Name: "auto", Usage: autoUsage, DisableDefaultText: true},
		text(markets, "type", "the `COLUMN` or expression, such as side, whose values are types of event that excite each other"),
		text(markets, "mark", "the `COLUMN` or expression, such as \"ln(size)\", that changes how much an event excites"),
		text(markets, "baseline", "the `INTERVAL` between the base rate's knots, or constant, or auto (the default)"),
		text(markets, "memory", "the slowest `INTERVAL` that counts as excitation, or auto (the default)"),
		text(markets, "clock", "the `INTERVAL` that times were rounded to, or exact, or auto (the default)"),
		text(markets, "penalty", "the `WEIGHT` that drops weak links between types, or auto"),

		text(prices, "price", "fit the moves of this `PRICE`, and give its volatility: a column, mid for that of the bid and ask, or an expression"),
		&cli.StringFlag{Category: prices, Name: "dt", Usage: "sample the price at this `INTERVAL`, such as 0.5 or 500ms; 0 keeps every change, and auto outlasts bid-ask bounce", Value: fmt.Sprint(study.DefaultDt)},
		text(prices, "seq", "the `COLUMN` that orders the prices of one instant"),
		&cli.IntFlag{Category: prices, Name: "paths", Usage: "simulate the flexible model's volatility with this `NUMBER` of paths", Value: paths},
		&cli.Int64Flag{Category: prices, Name: "seed", Usage: "the `SEED` of simulations"},
	}
}

// studySpec reads studyFlags.
func studySpec(c *cli.Context) (study.Spec, error) {
	spec := study.Spec{
		Read: ticks.Options{
			Time: ticks.List{c.String("time")}, TimeFormat: c.String("time-format"), Zone: c.String("tz"), Hours: c.String("hours"),
			Member: c.String("member"), Ragged: c.Bool("ragged"), Unit: c.String("unit"), DateOrder: spelling.Order(c.String("date-order")),
			Decimal: c.String("decimal"), Encoding: c.String("encoding"), IgnoreErrors: c.Bool("ignore-errors"),
			AsText: c.StringSlice("as-text"), AsNumber: c.StringSlice("as-number"),
		},
		By: c.StringSlice("by"), Where: c.String("where"), Price: c.String("price"), Seq: c.String("seq"),
		Paths: c.Int("paths"), Seed: c.Int64("seed"),
		Auto: c.Bool("auto"), Type: c.String("type"), Mark: c.String("mark"),
	}
	if spec.Auto && c.IsSet("method") {
		return spec, usageError(c, "--auto always maximises the likelihood: leave out --method")
	}
	spec.Model, spec.HX = modelOptions(c)
	for _, name := range []string{"dt", "seq", "paths"} {
		if c.IsSet(name) && spec.Price == "" {
			return spec, usageError(c, "--%s needs --price", name)
		}
	}
	var ok bool
	if strings.EqualFold(c.String("dt"), "auto") {
		spec.Dt = study.AutoDt
	} else if spec.Dt, ok = seconds(c.String("dt")); !ok {
		return spec, usageError(c, "--dt takes seconds, a duration such as 500ms, or auto, not %q", c.String("dt"))
	}
	return spec, nil
}

// hxOptionFlags are the options that only hx_fit has.
var hxOptionFlags = []string{"baseline", "memory", "clock", "penalty"}

// modelOptions returns the options of the paper's model and of hx_fit. Those that both have go to the one that --auto picks.
func modelOptions(c *cli.Context) (paper, hx study.Options) {
	paper, hx = study.Options{}, study.Options{}
	picked := paper
	if c.Bool("auto") {
		picked = hx
	}
	for _, name := range []string{"dist", "kernel", "method", "ties", "se"} {
		if c.IsSet(name) {
			picked[name] = quote.String(c.String(name))
		}
	}
	for _, name := range []string{"scales", "components"} {
		if c.IsSet(name) {
			picked[name] = strconv.Itoa(c.Int(name))
		}
	}
	if c.IsSet("se") { // errors that stand side by side are of one kind
		paper["se"], hx["se"] = picked["se"], picked["se"]
	}
	for _, name := range hxOptionFlags {
		if v, ok := seconds(c.String(name)); ok {
			hx[name] = strconv.FormatFloat(v, 'e', -1, 64)
		} else if c.IsSet(name) {
			hx[name] = quote.String(c.String(name))
		}
	}
	return paper, hx
}

// seconds reads a length of time.
func seconds(text string) (float64, bool) {
	if d, err := time.ParseDuration(text); err == nil {
		return d.Seconds(), d >= 0
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && v >= 0 && !math.IsInf(v, 0)
}

package main

import (
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestFlagsFirst(t *testing.T) {
	app := &cli.App{
		Flags: []cli.Flag{&cli.StringFlag{Name: "c"}, &cli.BoolFlag{Name: "json"}},
		Commands: []*cli.Command{{
			Name:  "fit",
			Flags: []cli.Flag{&cli.StringFlag{Name: "time", Aliases: []string{"t"}}, &cli.BoolFlag{Name: "json"}},
		}},
	}
	for given, want := range map[string]string{
		"my.db -json -c q":                "-json -c q -- my.db",
		"-c fit my.db":                    "-c fit -- my.db",
		"my.db fit":                       "-- my.db fit",
		"my.db -c":                        "-c",
		"fit a.csv --time ts -json b.csv": "fit --time ts -json -- a.csv b.csv",
		"-json fit a.csv -t -ts":          "fit -json -t -ts -- a.csv",
		"fit a.csv --time=ts b.csv":       "fit --time=ts -- a.csv b.csv",
		"fit - -- -odd.csv":               "fit -- - -odd.csv",
	} {
		if got := strings.Join(flagsFirst(app, strings.Fields(given)), " "); got != want {
			t.Errorf("%s: got %q, want %q", given, got, want)
		}
	}
}

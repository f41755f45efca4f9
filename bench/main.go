// Command bench measures hxsql's speed and prints each figure beside its target.
// Every time is a ratio within one run, so the figures carry over between machines.
//
//	go run ./bench [shapes[=NAME]] [market] [groups] [hx] [model] [sql] [maxima]
//
// With HXSQL_TICKS set to a folder that holds LOBSTER's AMZN sample, it times real quotes too.
// The part maxima, which runs only when named, checks the search on that folder's us_trades.parquet.
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/hxsql/hxsql/bench/internal/maxima"
	"github.com/hxsql/hxsql/bench/internal/passes"
	"github.com/hxsql/hxsql/bench/internal/throughsql"
	"github.com/hxsql/hxsql/bench/internal/timing"
)

func main() {
	log.SetFlags(0)
	var shape string
	parts := map[string]func(func(timing.Figure)) error{
		"shapes": func(report func(timing.Figure)) error { return throughsql.RunShapes(report, shape) },
		"market": throughsql.RunMarket,
		"groups": throughsql.RunGroups,
		"hx":     throughsql.RunHX,
		"model":  passes.Run,
		"sql":    throughsql.Run,
		"maxima": maxima.Run,
	}
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"shapes", "market", "groups", "hx", "model", "sql"}
	}
	for _, name := range names {
		name, shape, _ = strings.Cut(name, "=")
		run, ok := parts[name]
		if !ok {
			log.Fatalf("bench: there is no part %q: use shapes, market, groups, hx, model, sql or maxima", name)
		}
		if err := run(func(f timing.Figure) { fmt.Printf("%-76s %8.2f  %s\n", f.Name, f.Value, f.Target) }); err != nil {
			log.Fatal("bench: ", err)
		}
	}
}

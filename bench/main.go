// Command bench measures hxsql's speed and prints each figure beside its target.
// Every time is a ratio within one run, so the figures carry over between machines.
//
//	go run ./bench [hx] [model] [sql] [maxima]
//
// With HXSQL_TICKS set to a folder that holds LOBSTER's AMZN sample, it times real quotes too.
// The part maxima, which runs only when named, checks the search on that folder's us_trades.parquet.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/hxsql/hxsql/bench/internal/maxima"
	"github.com/hxsql/hxsql/bench/internal/passes"
	"github.com/hxsql/hxsql/bench/internal/throughsql"
	"github.com/hxsql/hxsql/bench/internal/timing"
)

func main() {
	log.SetFlags(0)
	parts := map[string]func(func(timing.Figure)) error{"model": passes.Run, "sql": throughsql.Run, "hx": throughsql.RunHX, "maxima": maxima.Run}
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"hx", "model", "sql"}
	}
	for _, name := range names {
		run, ok := parts[name]
		if !ok {
			log.Fatalf("bench: there is no part %q: use hx, model, sql or maxima", name)
		}
		if err := run(func(f timing.Figure) { fmt.Printf("%-76s %8.2f  %s\n", f.Name, f.Value, f.Target) }); err != nil {
			log.Fatal("bench: ", err)
		}
	}
}

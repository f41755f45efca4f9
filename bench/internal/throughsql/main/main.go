// Main prints the figures of package throughsql alone.
package main

import (
	"fmt"
	"log"

	"github.com/hxsql/hxsql/bench/internal/throughsql"
)

func main() {
	if err := throughsql.Run(func(f throughsql.Figure) { fmt.Printf("%-76s %7.2f  %s\n", f.Name, f.Value, f.Target) }); err != nil {
		log.Fatal(err)
	}
}

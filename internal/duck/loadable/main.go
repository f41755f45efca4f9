// Command loadable is the code of hxsql.duckdb_extension, which package dist
// builds as a shared library.
//
// It must not import the driver: with a second DuckDB in the process, objects of
// the host would reach code that has another heap and other globals. All calls
// go through the table that the host hands to entry.c.
package main

// #include <stdbool.h>
import "C"

import (
	"unsafe"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/duck"
)

//export hxLoadDynamic
func hxLoadDynamic(api, info, access unsafe.Pointer) C.bool {
	return C.bool(duck.Load(api, info, access, catalog.Functions))
}

func main() {}

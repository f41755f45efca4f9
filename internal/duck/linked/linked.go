// Package linked gives functions to the DuckDB that the driver links in, as a
// static extension.
package linked

// #include <stdbool.h>
// int hx_register_static(const char *name, const char *version);
import "C"

import (
	"errors"
	"unsafe"

	_ "github.com/duckdb/duckdb-go/v2" // the library

	"github.com/hxsql/hxsql/internal/duck"
)

var functions func() []duck.Function

// Register gives the functions to every database that is opened afterwards.
// A process calls it once.
func Register(name, version string, list func() []duck.Function) error {
	functions = list
	if C.hx_register_static(C.CString(name), C.CString(version)) != 0 {
		return errors.New("DuckDB refused the extension " + name)
	}
	return nil
}

//export hxLoadStatic
func hxLoadStatic(api, info, access unsafe.Pointer) C.bool {
	return C.bool(duck.Load(api, info, access, functions))
}

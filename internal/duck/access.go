package duck

// #include "bridge.h"
import "C"

// A function that opens files from Go passes by DuckDB's own checks, so it
// must look at this setting itself.
var accessOption = C.CString("enable_external_access")

func hasFileAccess(client C.duckdb_client_context) bool {
	value := C.hx_client_context_get_config_option(client, accessOption, nil)
	if value == nil {
		return false
	}
	defer C.hx_destroy_value(&value)
	return C.hx_get_int64(value) != 0
}

func binderHasFileAccess(info C.duckdb_bind_info) bool {
	var client C.duckdb_client_context
	C.hx_table_function_get_client_context(info, &client)
	defer C.hx_destroy_client_context(&client)
	return hasFileAccess(client)
}

// FileAccess reports whether enable_external_access is known to be on, which
// takes a function that SeesClient.
func (c Call) FileAccess() bool { return c.client != nil && hasFileAccess(c.client) }

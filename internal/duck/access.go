package duck

// #include "bridge.h"
import "C"

import "errors"

// Values of DuckDB's enums.
const (
	readFlag        = 1
	permissionError = 34
)

// permit returns the error with which DuckDB's settings refuse a path to a client, if they do.
// A function that opens files from Go passes by those checks, and not all of the settings
// can be read, so it has DuckDB try the path. One that does not exist, such as a glob, passes.
func permit(client C.duckdb_client_context, path string) error {
	if client == nil {
		return errors.New("the function cannot see the settings of its connection")
	}
	var texts scope
	defer texts.close()
	files, options := C.hx_client_context_get_file_system(client), C.hx_create_file_open_options()
	defer C.hx_destroy_file_system(&files)
	defer C.hx_destroy_file_open_options(&options)
	C.hx_file_open_options_set_flag(options, readFlag, true)
	var file C.duckdb_file_handle
	if C.hx_file_system_open(files, texts.text(path), options, &file) == success {
		C.hx_destroy_file_handle(&file)
		return nil
	}
	failure := C.hx_file_system_error_data(files)
	defer C.hx_destroy_error_data(&failure)
	if C.hx_error_data_error_type(failure) == permissionError {
		return errors.New(C.GoString(C.hx_error_data_message(failure)))
	}
	return nil
}

func binderPermit(info C.duckdb_bind_info) func(path string) error {
	return func(path string) error {
		var client C.duckdb_client_context
		C.hx_table_function_get_client_context(info, &client)
		defer C.hx_destroy_client_context(&client)
		return permit(client, path)
	}
}

// Permit fails for a path that DuckDB's settings refuse. It takes a function that SeesClient.
func (c Call) Permit(path string) error { return permit(c.client, path) }

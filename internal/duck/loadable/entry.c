#include <stdio.h>

#include "../api.h"
#include "_cgo_export.h"
#include "slots.h"

typedef void (*any_function)(void);

// Every host that loads C extensions has this first version of the table, and
// so can be asked what it is.
#define FIRST_API_VERSION "v1.2.0"

static bool host_is_recent(duckdb_extension_info info, const hx_access *access) {
	const any_function *table = access->get_api(info, FIRST_API_VERSION);
	if (!table) {
		return false; // the host has said why
	}
	const char *version = ((const char *(*)(void))table[slot_library_version])();
	int major;
	if (sscanf(version, "v%d", &major) == 1 && major >= 2) {
		return true;
	}
	char message[256];
	snprintf(message, sizeof message,
	         "hxsql needs DuckDB 2.0 or later, and this is %s, where its aggregates can crash the process. "
	         "Upgrade DuckDB, or use the hxsql command, which has its own.",
	         version);
	access->set_error(info, message);
	return false;
}

// DuckDB derives this name from the file's.
bool hxsql_init_c_api(duckdb_extension_info info, hx_access *access) {
	const any_function *table = host_is_recent(info, access) ? access->get_api(info, HX_API_VERSION) : NULL;
	if (!table) {
		return false;
	}
	hx_api api = {
#define X(result, name, parameters, arguments) (result(*) parameters) table[slot_##name],
		HX_API(X)
#undef X
	};
	return hxLoadDynamic(&api, info, access);
}

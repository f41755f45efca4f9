// What the Go files of the bridge call in C.
#ifndef HX_BRIDGE_H
#define HX_BRIDGE_H

#include <stdlib.h>
#include <string.h>

#include "api.h"

extern hx_api hx_table;

// Go cannot call a function pointer, so hx_NAME forwards to duckdb_NAME.
#define X(result, name, parameters, arguments) \
	static inline result hx_##name parameters { return hx_table.name arguments; }
HX_API(X)
#undef X

// The bytes of an aggregate's state, which is a Group.
#define HX_STATE_SIZE 96

duckdb_database hx_access_database(const hx_access *access, duckdb_extension_info info);
void hx_access_fail(const hx_access *access, duckdb_extension_info info, const char *message);

// These attach the callbacks, and a handle of the Go value that they serve.
void hx_wire_aggregate(duckdb_aggregate_function f, uintptr_t handle);
void hx_wire_scalar(duckdb_scalar_function f, uintptr_t handle);
void hx_wire_table(duckdb_table_function f, uintptr_t handle);
void hx_wire_bind(duckdb_bind_info info, uintptr_t handle);
void hx_wire_init(duckdb_init_info info, uintptr_t handle);

// hx_keep_client makes the client that runs a scalar function its state.
void hx_keep_client(duckdb_scalar_function f);

// hx_mark_thread says which query the calling thread works for; 0 is none.
void hx_mark_thread(uint64_t query);
uint64_t hx_thread_mark(void);

// hx_allocate returns size bytes whose first zeroed are zero, or NULL.
void *hx_allocate(size_t size, size_t zeroed);

#endif

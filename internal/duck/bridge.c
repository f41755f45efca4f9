// DuckDB's callbacks. Each passes on to Go, with the handle of the value that
// it serves and the query that its thread works for.
#include "_cgo_export.h"

hx_api hx_table;

static __thread uint64_t query;

void hx_mark_thread(uint64_t id) { query = id; }

uint64_t hx_thread_mark(void) { return query; }

void *hx_allocate(size_t size, size_t zeroed) {
	void *p = malloc(size);
	return p ? memset(p, 0, zeroed) : NULL;
}

duckdb_database hx_access_database(const hx_access *access, duckdb_extension_info info) {
	duckdb_database *db = access->get_database(info);
	return db ? *db : NULL;
}

void hx_access_fail(const hx_access *access, duckdb_extension_info info, const char *message) {
	access->set_error(info, message);
}

static void release(void *handle) { hxRelease((uintptr_t)handle); }

static idx_t state_size(duckdb_function_info info) { return HX_STATE_SIZE; }

static void state_init(duckdb_function_info info, duckdb_aggregate_state state) { memset(state, 0, HX_STATE_SIZE); }

static void update(duckdb_function_info info, duckdb_data_chunk input, duckdb_aggregate_state *states) {
	hxUpdate(info, (uintptr_t)hx_aggregate_function_get_extra_info(info), query, input, states);
}

static void combine(duckdb_function_info info, duckdb_aggregate_state *from, duckdb_aggregate_state *to, idx_t n) {
	hxCombine(info, (uintptr_t)hx_aggregate_function_get_extra_info(info), query, from, to, n);
}

static void finalize(duckdb_function_info info, duckdb_aggregate_state *states, duckdb_vector out, idx_t n, idx_t offset) {
	hxFinalize(info, (uintptr_t)hx_aggregate_function_get_extra_info(info), query, states, n, out, offset);
}

void hx_wire_aggregate(duckdb_aggregate_function f, uintptr_t handle) {
	hx_aggregate_function_set_functions(f, state_size, state_init, update, combine, finalize);
	hx_aggregate_function_set_destructor(f, hxDestroy);
	hx_aggregate_function_set_extra_info(f, (void *)handle, release);
}

static void scalar(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector out) {
	hxScalar(info, (uintptr_t)hx_scalar_function_get_extra_info(info), query, input, out);
}

void hx_wire_scalar(duckdb_scalar_function f, uintptr_t handle) {
	hx_scalar_function_set_function(f, scalar);
	hx_scalar_function_set_extra_info(f, (void *)handle, release);
}

static void drop_client(void *state) {
	duckdb_client_context client = state;
	hx_destroy_client_context(&client);
}

static void take_client(duckdb_init_info info) {
	duckdb_client_context client;
	hx_scalar_function_init_get_client_context(info, &client);
	hx_scalar_function_init_set_state(info, client, drop_client);
}

void hx_keep_client(duckdb_scalar_function f) { hx_scalar_function_set_init(f, take_client); }

static void table_bind(duckdb_bind_info info) { hxBind(info, (uintptr_t)hx_bind_get_extra_info(info), query); }

static void table_init(duckdb_init_info info) { hxInit(info, (uintptr_t)hx_init_get_bind_data(info)); }

static void table_scan(duckdb_function_info info, duckdb_data_chunk out) {
	hxScan(info, (uintptr_t)hx_function_get_init_data(info), out);
}

void hx_wire_table(duckdb_table_function f, uintptr_t handle) {
	hx_table_function_set_bind(f, table_bind);
	hx_table_function_set_init(f, table_init);
	hx_table_function_set_function(f, table_scan);
	hx_table_function_set_extra_info(f, (void *)handle, release);
}

void hx_wire_bind(duckdb_bind_info info, uintptr_t handle) { hx_bind_set_bind_data(info, (void *)handle, release); }

void hx_wire_init(duckdb_init_info info, uintptr_t handle) { hx_init_set_init_data(info, (void *)handle, release); }

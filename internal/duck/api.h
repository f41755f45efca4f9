// The part of DuckDB's C API v1 that hxsql uses.
//
// Nothing here names a DuckDB symbol. Every call goes through an hx_api table
// that the caller of Load fills in, from the linked library or from the host
// of a loadable extension. A test compiles this file against duckdb.h.
#ifndef HX_API_H
#define HX_API_H

#include <stdbool.h>
#include <stdint.h>

#define HX_HANDLE(name) typedef struct _duckdb_##name *duckdb_##name
HX_HANDLE(aggregate_function);
HX_HANDLE(aggregate_function_set);
HX_HANDLE(aggregate_state);
HX_HANDLE(bind_info);
HX_HANDLE(client_context);
HX_HANDLE(connection);
HX_HANDLE(data_chunk);
HX_HANDLE(database);
HX_HANDLE(error_data);
HX_HANDLE(extension_info);
HX_HANDLE(file_handle);
HX_HANDLE(file_open_options);
HX_HANDLE(file_system);
HX_HANDLE(function_info);
HX_HANDLE(init_info);
HX_HANDLE(logical_type);
HX_HANDLE(scalar_function);
HX_HANDLE(scalar_function_set);
HX_HANDLE(selection_vector);
HX_HANDLE(table_function);
HX_HANDLE(value);
HX_HANDLE(vector);

typedef uint64_t idx_t;
typedef void (*duckdb_delete_callback_t)(void *);
typedef idx_t (*duckdb_aggregate_state_size)(duckdb_function_info);
typedef void (*duckdb_aggregate_init_t)(duckdb_function_info, duckdb_aggregate_state);
typedef void (*duckdb_aggregate_update_t)(duckdb_function_info, duckdb_data_chunk, duckdb_aggregate_state *);
typedef void (*duckdb_aggregate_combine_t)(duckdb_function_info, duckdb_aggregate_state *, duckdb_aggregate_state *, idx_t);
typedef void (*duckdb_aggregate_finalize_t)(duckdb_function_info, duckdb_aggregate_state *, duckdb_vector, idx_t, idx_t);
typedef void (*duckdb_aggregate_destroy_t)(duckdb_aggregate_state *, idx_t);
typedef void (*duckdb_scalar_function_t)(duckdb_function_info, duckdb_data_chunk, duckdb_vector);
typedef void (*duckdb_scalar_function_init_t)(duckdb_init_info);
typedef void (*duckdb_table_function_bind_t)(duckdb_bind_info);
typedef void (*duckdb_table_function_init_t)(duckdb_init_info);
typedef void (*duckdb_table_function_t)(duckdb_function_info, duckdb_data_chunk);

// What DuckDB hands to an extension's entry point.
typedef struct {
	void (*set_error)(duckdb_extension_info, const char *);
	duckdb_database *(*get_database)(duckdb_extension_info);
	const void *(*get_api)(duckdb_extension_info, const char *);
} hx_access;

// X(result, name without duckdb_, parameters, arguments). Enums are unsigned.
#define HX_API(X) \
	X(void, free, (void *p), (p)) \
	X(unsigned, connect, (duckdb_database db, duckdb_connection *out), (db, out)) \
	X(void, disconnect, (duckdb_connection *c), (c)) \
	X(void, connection_get_client_context, (duckdb_connection c, duckdb_client_context *out), (c, out)) \
	X(duckdb_value, client_context_get_config_option, (duckdb_client_context c, const char *name, unsigned *scope), (c, name, scope)) \
	X(void, destroy_client_context, (duckdb_client_context *c), (c)) \
	X(duckdb_file_system, client_context_get_file_system, (duckdb_client_context c), (c)) \
	X(void, destroy_file_system, (duckdb_file_system *f), (f)) \
	X(unsigned, file_system_open, (duckdb_file_system f, const char *path, duckdb_file_open_options o, duckdb_file_handle *out), (f, path, o, out)) \
	X(duckdb_error_data, file_system_error_data, (duckdb_file_system f), (f)) \
	X(duckdb_file_open_options, create_file_open_options, (void), ()) \
	X(unsigned, file_open_options_set_flag, (duckdb_file_open_options o, unsigned flag, bool value), (o, flag, value)) \
	X(void, destroy_file_open_options, (duckdb_file_open_options *o), (o)) \
	X(void, destroy_file_handle, (duckdb_file_handle *h), (h)) \
	X(unsigned, error_data_error_type, (duckdb_error_data e), (e)) \
	X(const char *, error_data_message, (duckdb_error_data e), (e)) \
	X(void, destroy_error_data, (duckdb_error_data *e), (e)) \
	X(int64_t, get_int64, (duckdb_value v), (v)) \
	X(duckdb_logical_type, get_value_type, (duckdb_value v), (v)) \
	X(void, destroy_value, (duckdb_value *v), (v)) \
	X(duckdb_logical_type, create_logical_type, (unsigned id), (id)) \
	X(duckdb_logical_type, create_decimal_type, (uint8_t width, uint8_t scale), (width, scale)) \
	X(duckdb_logical_type, create_list_type, (duckdb_logical_type t), (t)) \
	X(duckdb_logical_type, create_map_type, (duckdb_logical_type key, duckdb_logical_type value), (key, value)) \
	X(duckdb_logical_type, create_struct_type, (duckdb_logical_type *types, const char **names, idx_t n), (types, names, n)) \
	X(void, destroy_logical_type, (duckdb_logical_type *t), (t)) \
	X(unsigned, get_type_id, (duckdb_logical_type t), (t)) \
	X(uint8_t, decimal_width, (duckdb_logical_type t), (t)) \
	X(uint8_t, decimal_scale, (duckdb_logical_type t), (t)) \
	X(unsigned, decimal_internal_type, (duckdb_logical_type t), (t)) \
	X(unsigned, enum_internal_type, (duckdb_logical_type t), (t)) \
	X(char *, enum_dictionary_value, (duckdb_logical_type t, idx_t i), (t, i)) \
	X(idx_t, array_type_array_size, (duckdb_logical_type t), (t)) \
	X(idx_t, struct_type_child_count, (duckdb_logical_type t), (t)) \
	X(char *, struct_type_child_name, (duckdb_logical_type t, idx_t i), (t, i)) \
	X(idx_t, vector_size, (void), ()) \
	X(idx_t, data_chunk_get_column_count, (duckdb_data_chunk c), (c)) \
	X(idx_t, data_chunk_get_size, (duckdb_data_chunk c), (c)) \
	X(void, data_chunk_set_size, (duckdb_data_chunk c, idx_t n), (c, n)) \
	X(duckdb_vector, data_chunk_get_vector, (duckdb_data_chunk c, idx_t i), (c, i)) \
	X(duckdb_vector, create_vector, (duckdb_logical_type t, idx_t n), (t, n)) \
	X(void, destroy_vector, (duckdb_vector *v), (v)) \
	X(void, vector_reference_value, (duckdb_vector v, duckdb_value value), (v, value)) \
	X(void, vector_copy_sel, (duckdb_vector src, duckdb_vector dst, duckdb_selection_vector s, idx_t n, idx_t from, idx_t to), (src, dst, s, n, from, to)) \
	X(duckdb_selection_vector, create_selection_vector, (idx_t n), (n)) \
	X(uint32_t *, selection_vector_get_data_ptr, (duckdb_selection_vector s), (s)) \
	X(void, destroy_selection_vector, (duckdb_selection_vector s), (s)) \
	X(duckdb_logical_type, vector_get_column_type, (duckdb_vector v), (v)) \
	X(void *, vector_get_data, (duckdb_vector v), (v)) \
	X(uint64_t *, vector_get_validity, (duckdb_vector v), (v)) \
	X(void, vector_ensure_validity_writable, (duckdb_vector v), (v)) \
	X(void, vector_assign_string_element_len, (duckdb_vector v, idx_t row, const char *s, idx_t n), (v, row, s, n)) \
	X(duckdb_vector, struct_vector_get_child, (duckdb_vector v, idx_t i), (v, i)) \
	X(duckdb_vector, array_vector_get_child, (duckdb_vector v), (v)) \
	X(duckdb_vector, list_vector_get_child, (duckdb_vector v), (v)) \
	X(idx_t, list_vector_get_size, (duckdb_vector v), (v)) \
	X(unsigned, list_vector_set_size, (duckdb_vector v, idx_t n), (v, n)) \
	X(unsigned, list_vector_reserve, (duckdb_vector v, idx_t n), (v, n)) \
	X(duckdb_aggregate_function, create_aggregate_function, (void), ()) \
	X(void, destroy_aggregate_function, (duckdb_aggregate_function *f), (f)) \
	X(void, aggregate_function_set_name, (duckdb_aggregate_function f, const char *name), (f, name)) \
	X(void, aggregate_function_add_parameter, (duckdb_aggregate_function f, duckdb_logical_type t), (f, t)) \
	X(void, aggregate_function_set_return_type, (duckdb_aggregate_function f, duckdb_logical_type t), (f, t)) \
	X(void, aggregate_function_set_special_handling, (duckdb_aggregate_function f), (f)) \
	X(void, aggregate_function_set_functions, (duckdb_aggregate_function f, duckdb_aggregate_state_size size, duckdb_aggregate_init_t init, duckdb_aggregate_update_t update, duckdb_aggregate_combine_t combine, duckdb_aggregate_finalize_t finalize), (f, size, init, update, combine, finalize)) \
	X(void, aggregate_function_set_destructor, (duckdb_aggregate_function f, duckdb_aggregate_destroy_t destroy), (f, destroy)) \
	X(void, aggregate_function_set_extra_info, (duckdb_aggregate_function f, void *p, duckdb_delete_callback_t destroy), (f, p, destroy)) \
	X(void *, aggregate_function_get_extra_info, (duckdb_function_info info), (info)) \
	X(void, aggregate_function_set_error, (duckdb_function_info info, const char *message), (info, message)) \
	X(duckdb_aggregate_function_set, create_aggregate_function_set, (const char *name), (name)) \
	X(void, destroy_aggregate_function_set, (duckdb_aggregate_function_set *s), (s)) \
	X(unsigned, add_aggregate_function_to_set, (duckdb_aggregate_function_set s, duckdb_aggregate_function f), (s, f)) \
	X(unsigned, register_aggregate_function_set, (duckdb_connection c, duckdb_aggregate_function_set s), (c, s)) \
	X(duckdb_scalar_function, create_scalar_function, (void), ()) \
	X(void, destroy_scalar_function, (duckdb_scalar_function *f), (f)) \
	X(void, scalar_function_set_name, (duckdb_scalar_function f, const char *name), (f, name)) \
	X(void, scalar_function_add_parameter, (duckdb_scalar_function f, duckdb_logical_type t), (f, t)) \
	X(void, scalar_function_set_return_type, (duckdb_scalar_function f, duckdb_logical_type t), (f, t)) \
	X(void, scalar_function_set_special_handling, (duckdb_scalar_function f), (f)) \
	X(void, scalar_function_set_volatile, (duckdb_scalar_function f), (f)) \
	X(void, scalar_function_set_function, (duckdb_scalar_function f, duckdb_scalar_function_t run), (f, run)) \
	X(void, scalar_function_set_extra_info, (duckdb_scalar_function f, void *p, duckdb_delete_callback_t destroy), (f, p, destroy)) \
	X(void *, scalar_function_get_extra_info, (duckdb_function_info info), (info)) \
	X(void, scalar_function_set_init, (duckdb_scalar_function f, duckdb_scalar_function_init_t init), (f, init)) \
	X(void, scalar_function_init_get_client_context, (duckdb_init_info info, duckdb_client_context *out), (info, out)) \
	X(void, scalar_function_init_set_state, (duckdb_init_info info, void *p, duckdb_delete_callback_t destroy), (info, p, destroy)) \
	X(void *, scalar_function_get_state, (duckdb_function_info info), (info)) \
	X(void, scalar_function_set_error, (duckdb_function_info info, const char *message), (info, message)) \
	X(duckdb_scalar_function_set, create_scalar_function_set, (const char *name), (name)) \
	X(void, destroy_scalar_function_set, (duckdb_scalar_function_set *s), (s)) \
	X(unsigned, add_scalar_function_to_set, (duckdb_scalar_function_set s, duckdb_scalar_function f), (s, f)) \
	X(unsigned, register_scalar_function_set, (duckdb_connection c, duckdb_scalar_function_set s), (c, s)) \
	X(duckdb_table_function, create_table_function, (void), ()) \
	X(void, destroy_table_function, (duckdb_table_function *f), (f)) \
	X(void, table_function_set_name, (duckdb_table_function f, const char *name), (f, name)) \
	X(void, table_function_add_parameter, (duckdb_table_function f, duckdb_logical_type t), (f, t)) \
	X(void, table_function_add_named_parameter, (duckdb_table_function f, const char *name, duckdb_logical_type t), (f, name, t)) \
	X(void, table_function_set_bind, (duckdb_table_function f, duckdb_table_function_bind_t bind), (f, bind)) \
	X(void, table_function_set_init, (duckdb_table_function f, duckdb_table_function_init_t init), (f, init)) \
	X(void, table_function_set_function, (duckdb_table_function f, duckdb_table_function_t run), (f, run)) \
	X(void, table_function_set_extra_info, (duckdb_table_function f, void *p, duckdb_delete_callback_t destroy), (f, p, destroy)) \
	X(void, table_function_supports_projection_pushdown, (duckdb_table_function f, bool pushdown), (f, pushdown)) \
	X(unsigned, register_table_function, (duckdb_connection c, duckdb_table_function f), (c, f)) \
	X(void, table_function_get_client_context, (duckdb_bind_info info, duckdb_client_context *out), (info, out)) \
	X(void *, bind_get_extra_info, (duckdb_bind_info info), (info)) \
	X(duckdb_value, bind_get_parameter, (duckdb_bind_info info, idx_t i), (info, i)) \
	X(duckdb_value, bind_get_named_parameter, (duckdb_bind_info info, const char *name), (info, name)) \
	X(void, bind_add_result_column, (duckdb_bind_info info, const char *name, duckdb_logical_type t), (info, name, t)) \
	X(void, bind_set_bind_data, (duckdb_bind_info info, void *p, duckdb_delete_callback_t destroy), (info, p, destroy)) \
	X(void, bind_set_error, (duckdb_bind_info info, const char *message), (info, message)) \
	X(void *, init_get_bind_data, (duckdb_init_info info), (info)) \
	X(idx_t, init_get_column_count, (duckdb_init_info info), (info)) \
	X(idx_t, init_get_column_index, (duckdb_init_info info, idx_t i), (info, i)) \
	X(void, init_set_init_data, (duckdb_init_info info, void *p, duckdb_delete_callback_t destroy), (info, p, destroy)) \
	X(void, init_set_error, (duckdb_init_info info, const char *message), (info, message)) \
	X(void *, function_get_init_data, (duckdb_function_info info), (info)) \
	X(void, function_set_error, (duckdb_function_info info, const char *message), (info, message))

typedef struct {
#define X(result, name, parameters, arguments) result(*name) parameters;
	HX_API(X)
#undef X
} hx_api;

#endif

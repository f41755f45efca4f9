#include <stdint.h>

// Layout 1 of duckdb_extension_descriptor, which a test compares with
// duckdb_static_extension.h.
typedef struct {
	uint32_t version;
	void *set_error;
	void *internal;
	const char *name;
	const char *extension_version;
	const char *api_version;
	void (*entry_cpp)(void);
	void (*entry_capi_v1)(void);
	void (*entry_capi_v2)(void);
} hx_descriptor;

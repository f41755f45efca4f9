#include "../api.h"
#include "_cgo_export.h"
#include "descriptor.h"

#define X(result, name, parameters, arguments) result duckdb_##name parameters;
HX_API(X)
#undef X

int32_t duckdb_register_static_extension(int32_t (*describe)(hx_descriptor *));

static hx_api api = {
#define X(result, name, parameters, arguments) duckdb_##name,
	HX_API(X)
#undef X
};

static const char *extension_name, *extension_version;

// A static extension gets no access->get_api, and needs none.
static bool entry(duckdb_extension_info info, hx_access *access) { return hxLoadStatic(&api, info, access); }

static int32_t describe(hx_descriptor *d) {
	d->version = 1;
	d->name = extension_name;
	d->extension_version = extension_version;
	d->api_version = "v1.5.6";
	d->entry_capi_v1 = (void (*)(void))entry;
	return 0;
}

int hx_register_static(const char *name, const char *version) {
	extension_name = name;
	extension_version = version;
	return duckdb_register_static_extension(describe);
}

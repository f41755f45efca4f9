// An extension that compares slots.h with its host's table. It finds the true
// addresses by linking to the host's symbols, as the real extension must not.
#include <stdio.h>

#include "api.h"
#include "loadable/slots.h"

#define X(result, name, parameters, arguments) result duckdb_##name parameters;
HX_API(X)
#undef X

// The number of functions in HX_API_VERSION of the table.
#define TABLE_LENGTH 548

static const struct {
	const char *name;
	int slot;
	void *address;
} functions[] = {
#define X(result, name, parameters, arguments) {#name, slot_##name, duckdb_##name},
	HX_API(X)
#undef X
};

bool slots_init_c_api(duckdb_extension_info info, hx_access *access) {
	void *const *table = access->get_api(info, HX_API_VERSION);
	if (!table) {
		return false;
	}
	for (size_t f = 0; f < sizeof functions / sizeof *functions; f++) {
		if (table[functions[f].slot] == functions[f].address) {
			continue;
		}
		int slot = TABLE_LENGTH - 1;
		while (slot >= 0 && table[slot] != functions[f].address) {
			slot--;
		}
		char message[128];
		snprintf(message, sizeof message, "slot_%s must be %d", functions[f].name, slot);
		access->set_error(info, message);
		return false;
	}
	return true;
}

package duck

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// declarations compiles only if ours agree with those of DuckDB.
const declarations = `
#include <stddef.h>
#include <duckdb.h>
#include <duckdb_static_extension.h>
#include "api.h"
#include "linked/descriptor.h"

#define X(result, name, parameters, arguments) \
	_Static_assert(__builtin_types_compatible_p(__typeof__(duckdb_##name), result parameters), #name);
HX_API(X)

#define SAME(ours, theirs, field) _Static_assert(offsetof(ours, field) == offsetof(theirs, field), #field);
SAME(hx_access, struct duckdb_extension_access, set_error)
SAME(hx_access, struct duckdb_extension_access, get_database)
SAME(hx_access, struct duckdb_extension_access, get_api)
SAME(hx_descriptor, duckdb_extension_descriptor, version)
SAME(hx_descriptor, duckdb_extension_descriptor, name)
SAME(hx_descriptor, duckdb_extension_descriptor, extension_version)
SAME(hx_descriptor, duckdb_extension_descriptor, api_version)
SAME(hx_descriptor, duckdb_extension_descriptor, entry_capi_v1)
_Static_assert(DuckDBSuccess == 0, "success");
_Static_assert(DUCKDB_FILE_FLAG_READ == 1, "readFlag");
_Static_assert(DUCKDB_ERROR_PERMISSION == 34, "permissionError");
`

func TestDeclarationsMatchTheDriversHeaders(t *testing.T) {
	goTool := func(args ...string) string {
		out, _, err := hxtest.Run(exec.Command("go", args...))
		hxtest.Must(t, err)
		return strings.TrimSpace(out)
	}
	bindings := goTool("list", "-m", "-f", "{{.Dir}}", "github.com/duckdb/duckdb-go-bindings")
	library := goTool("list", "-m", "-f", "{{.Dir}}", "go.duckdb.org/libduckdb/"+runtime.GOOS+"-"+runtime.GOARCH)

	var program strings.Builder
	program.WriteString(declarations)
	for id, kind := range kinds {
		fmt.Fprintf(&program, "_Static_assert(DUCKDB_TYPE_%s == %d, %[1]q);\n", kind.name, id)
	}
	cc := strings.Fields(goTool("env", "CC"))
	compile := exec.Command(cc[0], append(cc[1:], "-fsyntax-only", "-Werror", "-I.",
		"-I"+filepath.Join(bindings, "include"), "-I"+library, "-xc", "-")...)
	compile.Stdin = strings.NewReader(program.String())
	_, _, err := hxtest.Run(compile)
	hxtest.Must(t, err)
}

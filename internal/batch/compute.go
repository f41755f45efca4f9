package batch

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/udf"
)

// open gives the run a new database in memory, unless it has one.
func (r *run) open(ctx context.Context) (err error) {
	if r.db != nil {
		return nil
	}
	if r.db, err = udf.Open("?memory_limit=" + budget.DuckDBLimit()); err != nil {
		return err
	}
	r.db.SetMaxOpenConns(1) // the script's TEMP objects and variables belong to a connection
	// DuckDB's default is ./.tmp, where shards would overwrite each other's spills.
	spill := filepath.Join(os.TempDir(), "hxsql-"+rand.Text())
	_, err = r.db.ExecContext(ctx, "SET temp_directory = "+quote.String(spill))
	return err
}

func (r *run) close() {
	if r.db != nil {
		_ = r.db.Close() // it is in memory, so nothing is lost
		r.db = nil
	}
}

// compute runs the script on one partition and returns the number of rows that it wrote.
func (r *run) compute(ctx context.Context, p partition, stamp string) (rows int64, err error) {
	view := fmt.Sprintf("CREATE OR REPLACE VIEW %s AS FROM read_parquet(%s, hive_partitioning = true, hive_types = %s)",
		quote.Ident(r.Table), r.input.quoted(p.files), r.keyTypes)
	for _, statement := range append([]string{view}, r.script.setup...) {
		if _, err := r.db.ExecContext(ctx, statement); err != nil {
			return 0, err
		}
	}

	result := r.resultOf(p.name)
	if err := os.MkdirAll(filepath.Dir(result), 0o777); err != nil {
		return 0, err
	}
	err = atomicfile.Produce(result, func(draft string) error {
		return r.db.QueryRowContext(ctx, fmt.Sprintf(
			"COPY (%s\n) TO %s (FORMAT parquet, USE_TMP_FILE false, KV_METADATA {%s: %s})",
			r.script.query, quote.String(draft), stampKey, quote.String(stamp))).Scan(&rows)
	})
	return rows, err
}

// keyTypes returns, as a struct literal, the types that DuckDB gives the
// partition keys when it reads the whole tree. Left to itself in the one folder
// sym=1234, it would make a number of what elsewhere is text.
//
// The CSV reader detects them from the paths as the Parquet reader does, but
// with its columns given it opens no file.
func keyTypes(ctx context.Context, db *sql.DB, input tree) (string, error) {
	readable := slices.DeleteFunc(slices.Clone(input.files), func(f file) bool { return !f.info.Mode().IsRegular() })
	onePerFolder := slices.CompactFunc(readable, func(a, b file) bool { return filepath.Dir(a.name) == filepath.Dir(b.name) })
	var types string
	err := db.QueryRowContext(ctx, fmt.Sprintf(`
		SELECT '{' || string_agg(format('"{}": ''{}''', replace(column_name, '"', '""'), column_type), ', ' ORDER BY column_name) || '}'
		FROM (DESCRIBE FROM read_csv(%s, auto_detect = false, columns = {'=': 'TEXT'}, hive_partitioning = true))
		WHERE column_name <> '='`, input.quoted(onePerFolder))).Scan(&types)
	return types, err
}

// quoted is the list of the files for one of DuckDB's readers.
func (t *tree) quoted(files []file) string {
	paths := make([]string, len(files))
	for i, f := range files {
		paths[i] = t.path(f.name)
	}
	return quote.Files(paths)
}

package batch

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
)

// A stamp is a hash of everything that a result depends on. It is kept under
// this key in the result's Parquet metadata, so the two cannot fall out of step.
const stampKey = "hxsql_batch"

// describeRecipe describes what the results of all partitions depend on: the
// script, the files that it names, and the given settings.
func (r *run) describeRecipe(ctx context.Context, settings ...string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%q\n", settings)
	code := r.script.tokens()
	for i, token := range code {
		fmt.Fprintf(&text, "%q\n", token.Text)
		m, ok := mentionAt(code, i)
		if !ok {
			continue
		}
		for _, path := range r.filesOf(ctx, m) {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				describeFile(&text, path, info)
			}
		}
	}
	return text.String()
}

func stampOf(recipe string, p partition) string {
	hash := sha256.New()
	fmt.Fprint(hash, recipe)
	for _, f := range p.files {
		describeFile(hash, f.name, f.info)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func describeFile(w io.Writer, name string, info fs.FileInfo) {
	fmt.Fprintf(w, "%q %d %d\n", name, info.Size(), info.ModTime().UnixNano())
}

// hasStamp is false also for a result that is missing or cannot be read.
func hasStamp(ctx context.Context, db *sql.DB, result, stamp string) bool {
	query := fmt.Sprintf("SELECT decode(value) FROM parquet_kv_metadata(%s) WHERE key = %s",
		quote.Files([]string{result}), quote.String(stampKey))
	var found string
	return db.QueryRowContext(ctx, query).Scan(&found) == nil && found == stamp
}

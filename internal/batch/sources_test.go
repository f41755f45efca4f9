package batch

import (
	"testing"

	"github.com/hxsql/hxsql/internal/sqltext"
)

func TestUnwatchedSources(t *testing.T) {
	for script, want := range map[string]bool{
		"FROM read_csv('a.csv', delim = ';' || '')":          false,
		"FROM read_parquet(['a', 'b'], filename = true)":     false,
		"SELECT 'https://example.com' FROM 'a.csv'":          false,
		"FROM read_parquet('models/' || getvariable('sym'))": true,
		"FROM read_parquet(['a', format('{}', 1)])":          true,
		"FROM read_parquet(getvariable('path'))":             true,
		"FROM 's3://bucket/models.parquet'":                  true,
		"SET file_search_path = 'models'; FROM 'a.csv'":      true,
	} {
		if source, found := unwatched(sqltext.Code(script)); found != want {
			t.Errorf("%s: got %q", script, source)
		}
	}
}

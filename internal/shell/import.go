package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hxsql/hxsql/internal/progress"
	"github.com/hxsql/hxsql/internal/quote"
)

const importHelp = `
A table that does not exist is created; one that does gets the rows appended.
The format is that of the file's ending, or else CSV. Options:
  --csv, --json, --parquet  The format
  --skip N                  Leave out the first N lines of a CSV file
A CSV file's separator and NULL are those of .separator and .nullvalue, if set.
`

// A load is what .import was asked to do.
type load struct {
	file, table, format string
	skip                int
}

func parseLoad(args arguments) (l load, err error) {
	var operands []string
	for i := 0; i < len(args); i++ {
		switch option := strings.TrimLeft(args[i].text, "-"); {
		case option == args[i].text:
			operands = append(operands, option)
		case option == "csv" || option == "json" || option == "parquet":
			l.format = option
		case option == "skip" && i+1 < len(args):
			i++
			if l.skip, err = strconv.Atoi(args[i].text); err != nil || l.skip < 0 {
				return l, errUsage
			}
		default:
			return l, fmt.Errorf("there is no option %s; .help import lists them", args[i].text)
		}
	}
	if len(operands) != 2 {
		return l, errUsage
	}
	l.file, l.table = expandHome(operands[0]), operands[1]
	ending := filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(l.file), ".gz"), ".zst"))
	byEnding := map[string]string{".parquet": "parquet", ".json": "json", ".jsonl": "json", ".ndjson": "json"}
	if l.format = cmp.Or(l.format, byEnding[ending], "csv"); l.skip > 0 && l.format != "csv" {
		return l, errors.New("--skip is for CSV files")
	}
	return l, nil
}

const tableExistsQuery = `
SELECT table_name FROM duckdb_tables()
WHERE lower(table_name) = lower(?) AND (temporary OR database_name = current_database() AND schema_name = current_schema())`

func (s *Shell) importFile(ctx context.Context, args arguments) error {
	l, err := parseLoad(args)
	if err != nil {
		return err
	}
	if l.file == "/dev/stdin" {
		if err := s.stdin.copy(ctx); err != nil {
			return err
		}
		l.file = s.stdin.path
	}
	existing, err := s.db.texts(ctx, tableExistsQuery, l.table)
	if err != nil {
		return err
	}
	// COPY reads by the table's own types, where a reader would guess and then cast.
	statement, option := "COPY %s FROM %s (FORMAT %s%s)", ", %s %s"
	if existing == nil {
		statement, option = "CREATE TABLE %[1]s AS FROM read_%[3]s(%[2]s%[4]s)", ", %s = %s"
	}
	var options string
	if l.format == "csv" {
		if l.skip > 0 {
			options += fmt.Sprintf(option, "skip", strconv.Itoa(l.skip))
		}
		if s.format.Separator != nil {
			options += fmt.Sprintf(option, "delim", quote.String(*s.format.Separator))
		}
		if s.format.Null != nil {
			options += fmt.Sprintf(option, "nullstr", quote.String(*s.format.Null))
		}
	}
	defer progress.StartBar(s.stderr, "importing", s.db.progress)()
	_, err = s.db.conn.ExecContext(ctx, fmt.Sprintf(statement, quote.Ident(l.table), quote.String(l.file), l.format, options))
	return err
}

package udf

import (
	"context"
	"database/sql/driver"
	"fmt"
	"io/fs"

	macros "github.com/hxsql/hxsql/sql"
)

// DefineMacros gives a connection the table macros, as TEMP. A program that owns
// its connector calls [Register], and then has the driver run this on each
// connection:
//
//	connector, err := duckdb.NewConnector(dsn, udf.DefineMacros)
func DefineMacros(conn driver.ExecerContext) error {
	ctx := context.Background()
	if _, err := conn.ExecContext(ctx, "FROM system.main.hxsql_settings()", nil); err != nil {
		return fmt.Errorf("the macros need the hxsql functions; call udf.Register before the database is opened: %w", err)
	}
	files, err := fs.ReadDir(macros.Files, ".")
	if err != nil {
		return err
	}
	for _, file := range files {
		script, err := fs.ReadFile(macros.Files, file.Name())
		if err == nil {
			_, err = conn.ExecContext(ctx, string(script), nil)
		}
		if err != nil {
			return fmt.Errorf("define the macros of %s: %w", file.Name(), err)
		}
	}
	return nil
}

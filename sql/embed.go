// Package sql holds the table macros that udf.Open defines on each connection.
package sql

import "embed"

// Files are the scripts. Each creates TEMP macros, and so writes nothing into
// the database.
//
//go:embed *.sql
var Files embed.FS

// Package duck is the bridge to DuckDB's C API v1. It owns every lifetime that
// crosses between Go and C, and all of the module's cgo and unsafe code.
//
// A [Function] is a set of aggregate, scalar or table overloads written in Go,
// and [Load] gives a list of them to a database. Arguments are read from a
// [Vector] and results are written with a [Shape]. An aggregate buffers its
// rows in a [Group], outside the Go heap. An error or a panic in any of them
// fails the query. The groups that DuckDB forgets to destroy are freed through
// their [lease].
//
// The package links no DuckDB: it calls through the table in api.h. Package
// linked fills that table from the driver's library, and a loadable extension
// fills it from its host.
package duck

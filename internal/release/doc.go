// Package release holds hxsql to its release, commit ce7e87e. It has only tests.
//
// They run the hxsql command, and compare what it gives with what the release gave:
//
//	testdata/queries    SQL, whose rows have a name, a value and perhaps a tolerance
//	testdata/recorded   the release's answers to those, and its flags and commands
//	testdata/stored     a database, Parquet, JSON and batch output that the release wrote
//
// Only the release may write the last two. After adding a query, remake them from
// the top of the checkout:
//
//	old=$(mktemp -d) && git archive ce7e87e | tar -x -C "$old"
//	go build -C "$old" -o hxsql ./cmd/hxsql
//	go test ./internal/release -record "$old/hxsql"
//
// A figure that the release got wrong is no part of the contract: its query
// leaves it out, and says why. .ci/apidiff guards the exported Go names.
package release

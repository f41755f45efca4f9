// Package docs holds the manual, and the test that runs its examples.
//
// # Pages
//
// README.md and each page in docs/ and examples/ gets an empty folder with a
// copy of examples/, and hxsql on the PATH. Its sql and sh blocks run in order
// and must succeed. An sql block is piped to hxsql on one database for the whole
// page, so tables last from block to block, and TEMP objects and settings do
// not. An sh block runs under bash -euo pipefail.
//
// A block inside an HTML comment runs like any other, which suits set-up that
// the reader need not see. A directive may stand on the line above a block:
//
//	<!-- example: skip REASON -->  it is not run
//	<!-- example: needs NAME -->   it is run only if that variable is set, as in .ci/run
//	<!-- example: fails TEXT -->   it must fail, with TEXT in its standard error
//	<!-- example: checkout -->     it runs in the checkout, with a temporary GOBIN
//	<!-- example: output -->       it shows what the previous block prints
//
// The lines of an output block must appear in that order. Runs of spaces are
// equal, and "..." matches anything within a line.
//
// # Examples
//
// Every Go program and SQL script under examples/ must succeed and print
// something. A script that needs arguments is run by its folder's README.md or
// by a page of the manual instead, which the test checks by its name.
package docs

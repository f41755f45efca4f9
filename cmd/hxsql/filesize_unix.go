//go:build unix

package main

import (
	"os/signal"
	"syscall"
)

// A write past ulimit -f should fail as one on a full disk does, so that its
// draft is removed. On one of DuckDB's threads the signal would kill the process.
func init() { signal.Ignore(syscall.SIGXFSZ) }

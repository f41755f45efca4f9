// Package budget limits the memory that hxsql's functions hold in a process.
// DuckDB's memory_limit does not see that memory.
package budget

import (
	"fmt"
	"sync/atomic"

	"github.com/dustin/go-humanize"
)

var used, chosen atomic.Int64

// Limit returns the budget in bytes.
func Limit() int64 {
	if limit := chosen.Load(); limit > 0 {
		return limit
	}
	return byDefault()
}

// SetLimit sets the budget. Zero or less restores the default.
func SetLimit(bytes int64) { chosen.Store(bytes) }

// Used returns the bytes that are taken.
func Used() int64 { return used.Load() }

// Take counts bytes against the budget, unless they would pass it.
func Take(bytes int64) error {
	limit := Limit()
	for {
		before := used.Load()
		if bytes > limit-before {
			if bytes > limit || !makeRoom() {
				return Exceeded()
			}
		} else if used.CompareAndSwap(before, before+bytes) {
			return nil
		}
	}
}

// Overdraw counts bytes against the budget, even if they pass it.
func Overdraw(bytes int64) { used.Add(bytes) }

// Exceeded returns the error of a query that the budget has no room for.
func Exceeded() error {
	limit := uint64(Limit())
	return fmt.Errorf("the query needs more than hxsql's memory budget of %s; "+
		"take fewer events at a time, or raise it with CALL hxsql_settings(memory_budget := '%s')",
		humanize.IBytes(limit), humanize.IBytes(2*limit))
}

var makeRoom = func() bool { return false }

// OnShortage gives Take a function that frees something, or returns false if it
// cannot. Call it while the program initialises.
func OnShortage(free func() bool) { makeRoom = free }

// Give returns what Take took.
func Give(bytes int64) { used.Add(-bytes) }

// An Account takes from the budget bit by bit, from any goroutine, and gives it
// all back at once. The zero value is ready.
type Account struct{ held atomic.Int64 }

// Take counts bytes against the budget until Close.
func (a *Account) Take(bytes int64) error {
	err := Take(bytes)
	if err == nil {
		a.held.Add(bytes)
	}
	return err
}

// Close gives back all that the account took.
func (a *Account) Close() { Give(a.held.Swap(0)) }

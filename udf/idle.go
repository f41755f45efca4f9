package udf

import (
	"sync"
	"time"

	"github.com/duckdb/duckdb-go/v2/mapping"

	"github.com/hxsql/hxsql/internal/duck"
)

// sleepWhenIdle makes the statements of [Open] wait for their result asleep.
//
// While a worker thread has a query's last task, DuckDB's calling thread polls
// without a pause. When that task is a batch of fits on all cores, the polling
// takes a third of two cores from them. The driver has no setting for it, but it
// starts each query through a variable, which this wraps. Other statements pass
// through unchanged.
var sleepWhenIdle = sync.OnceFunc(func() {
	start := mapping.PendingPrepared
	mapping.PendingPrepared = func(statement mapping.PreparedStatement, pending *mapping.PendingResult) mapping.State {
		state := start(statement, pending)
		if state == mapping.StateSuccess && duck.Running() {
			return runTasks(*pending)
		}
		return state
	}
})

// runTasks works on a query until it has a result or an error.
func runTasks(pending mapping.PendingResult) mapping.State {
	var idleSince time.Time
	for {
		switch mapping.PendingExecuteTask(pending) {
		case mapping.PendingStateResultNotReady:
			idleSince = time.Time{}
		case mapping.PendingStateNoTasksAvailable:
			if idleSince.IsZero() {
				idleSince = time.Now()
			}
			if idle := time.Since(idleSince); idle > time.Millisecond { // a short wait is not worth a sleep
				time.Sleep(min(idle/16, 2*time.Millisecond))
			}
		case mapping.PendingStateError:
			return mapping.StateError
		default:
			return mapping.StateSuccess
		}
	}
}

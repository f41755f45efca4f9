package udf

import (
	"strings"
	"time"

	"github.com/duckdb/duckdb-go/v2/mapping"

	"github.com/hxsql/hxsql/internal/duck"
)

// While a worker thread has a query's last task, DuckDB's calling thread polls
// without a pause. When that task is a batch of fits on all cores, the polling
// takes a core from them. The driver has no setting for it, but it reaches
// DuckDB through variables, so statements from [Open] get a loop that sleeps.
// Other users of the driver in the process are left as they were.
func init() {
	execute, resultError := mapping.ExecutePending, mapping.ResultError
	mapping.ExecutePending = func(pending mapping.PendingResult, result *mapping.Result) mapping.State {
		if duck.Running() {
			runTasks(pending)
		}
		return execute(pending, result)
	}
	mapping.ResultError = func(result *mapping.Result) string {
		if duck.Running() {
			return strings.TrimPrefix(resultError(result), alreadyFailed)
		}
		return resultError(result)
	}
}

// alreadyFailed is what DuckDB puts before an error that runTasks met first.
const alreadyFailed = "Invalid Input Error: Attempting to execute an unsuccessful or closed pending query result\nError: "

// runTasks works on a query until it has a result or an error.
func runTasks(pending mapping.PendingResult) {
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
		default:
			return
		}
	}
}

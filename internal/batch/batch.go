// Package batch runs a SQL file over Hive-partitioned Parquet, a partition at a
// time, and writes one Parquet file for each.
//
// The results are the only state. Each appears whole, and is stamped with what
// it was made from, so a run may be killed or repeated at any moment, and shards
// need nothing in common but the two folders.
package batch

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/catalog"
)

// A Job says what to run.
type Job struct {
	Script string   // the SQL file
	Input  string   // the top folder of the partitions
	Output string   // the top folder of the results
	Table  string   // the name under which the script sees a partition
	By     []string // the keys that make a partition; all of them if empty
	Shard  Shard
	Force  bool      // redo results that are up to date
	Log    io.Writer // takes progress, failures and warnings
}

// A run is a Job with all that its partitions share.
type run struct {
	Job
	script   script
	input    tree
	db       *sql.DB
	keyTypes string
	recipe   string
}

// Run brings the results of the job's shard up to date. A partition that fails
// is logged, and makes Run fail once the others are done.
func Run(ctx context.Context, job Job) error {
	r := run{Job: job}
	defer r.close()
	partitions, err := r.prepare(ctx)
	if err != nil {
		return err
	}
	return r.update(ctx, partitions)
}

// prepare finds the shard's partitions, and what their stamps share.
func (r *run) prepare(ctx context.Context) ([]partition, error) {
	partitions, err := r.survey()
	if err != nil {
		return nil, err
	}
	if err := r.open(ctx); err != nil {
		return nil, err
	}
	if r.keyTypes, err = keyTypes(ctx, r.db, r.input); err != nil {
		return nil, err
	}
	r.recipe = r.describeRecipe(ctx, catalog.Version, r.Table, r.keyTypes)
	return partitions, ctx.Err()
}

// survey checks the job and finds the shard's partitions, without opening any.
func (r *run) survey() (partitions []partition, err error) {
	if r.script, err = readScript(r.Script, r.Table); err != nil {
		return nil, err
	}
	if r.Input, r.Output, err = separateFolders(r.Input, r.Output); err != nil {
		return nil, err
	}
	if r.input, err = listTree(r.Input); err != nil {
		return nil, err
	}
	if partitions, err = r.input.partitions(r.By); err != nil {
		return nil, err
	}
	if ignored := r.input.ignored; len(ignored) > 0 {
		fmt.Fprintf(r.Log, "warning: ignoring %s not named *.parquet, such as %s\n", count(len(ignored), "file"), r.input.path(ignored[0]))
	}
	if orphans := r.orphans(partitions); len(orphans) > 0 {
		fmt.Fprintf(r.Log, "warning: keeping %s whose partition is not in the input, such as %s\n", count(len(orphans), "result"), orphans[0])
	}
	if source, found := unwatched(r.script.tokens()); found && !r.Force {
		fmt.Fprintf(r.Log, "warning: %s reads %s, so a change there may leave results stale; give --force after one\n", r.Script, source)
	}
	all := len(partitions)
	partitions = slices.DeleteFunc(partitions, func(p partition) bool { return !r.Shard.owns(p.name) })
	if r.Shard.Count > 0 {
		fmt.Fprintf(r.Log, "shard %d/%d has %d of %s\n", r.Shard.Index, r.Shard.Count, len(partitions), count(all, "partition"))
	}
	return partitions, nil
}

func (r *run) update(ctx context.Context, partitions []partition) error {
	var written, upToDate int
	var failed []string
	for i, p := range partitions {
		heading := fmt.Sprintf("[%d/%d] %s", i+1, len(partitions), p.name)
		wrote, err := r.updateOne(ctx, p, heading)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case isScriptError(err):
			return fmt.Errorf("%s: %w", r.Script, err)
		case err != nil:
			failed = append(failed, p.name)
			fmt.Fprintf(r.Log, "%s failed: %v\n", heading, err)
			if _, err := os.Stat(r.resultOf(p.name)); err == nil {
				fmt.Fprintf(r.Log, "%s still has the result of an earlier run\n", heading)
			}
		case wrote:
			written++
		default:
			upToDate++
		}
	}
	fmt.Fprintf(r.Log, "%s: %d written, %d up to date, %d failed\n", count(len(partitions), "partition"), written, upToDate, len(failed))
	if len(failed) > 0 {
		return fmt.Errorf("%s failed, first %s; mend the cause and run the same command again", count(len(failed), "partition"), failed[0])
	}
	return nil
}

func (r *run) updateOne(ctx context.Context, p partition, heading string) (wrote bool, err error) {
	result, stamp := r.resultOf(p.name), stampOf(r.recipe, p)
	upToDate := func() bool { return !r.Force && hasStamp(ctx, r.db, result, stamp) }
	if err := r.open(ctx); err != nil {
		return false, err
	}
	if upToDate() {
		return false, atomicfile.Sweep(result)
	}
	start := time.Now()
	rows, err := r.compute(ctx, p, stamp)
	// A new database costs more than a small fit, so one that is as good as new is kept.
	if err != nil || len(r.script.setup) > 0 {
		defer r.close()
	}
	if err != nil {
		if upToDate() { // another process has finished the partition
			return false, nil
		}
		return false, err
	}
	fmt.Fprintf(r.Log, "%s: %s in %.2f s\n", heading, count(int(rows), "row"), time.Since(start).Seconds())
	return true, atomicfile.Sweep(result)
}

// isScriptError reports a mistake that would fail every partition alike: bad
// syntax, or an unknown table or function.
func isScriptError(err error) bool {
	duckErr, ok := errors.AsType[*duckdb.Error](err)
	return ok && (duckErr.Type == duckdb.ErrorTypeParser || duckErr.Type == duckdb.ErrorTypeCatalog)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

package batch

import (
	"context"
	"fmt"
	"io"
	"os"
)

// Check lists to w the partitions of the job's shard whose result is missing or
// stale, and fails if there are any. It changes nothing.
func Check(ctx context.Context, job Job, w io.Writer) error {
	r := run{Job: job}
	defer r.close()
	partitions, err := r.prepare(ctx)
	if err != nil {
		return err
	}
	var missing, stale int
	for _, p := range partitions {
		result := r.resultOf(p.name)
		current := hasStamp(ctx, r.db, result, stampOf(r.recipe, p))
		switch _, err := os.Stat(result); {
		case ctx.Err() != nil:
			return ctx.Err()
		case current:
		case err != nil:
			missing++
			fmt.Fprintln(w, "missing", p.name)
		default:
			stale++
			fmt.Fprintln(w, "stale", p.name)
		}
	}
	fmt.Fprintf(r.Log, "%s: %d up to date, %d missing, %d stale\n", count(len(partitions), "partition"), len(partitions)-missing-stale, missing, stale)
	if missing+stale > 0 {
		return fmt.Errorf("%s to do; run the same command without --check", count(missing+stale, "partition"))
	}
	return nil
}

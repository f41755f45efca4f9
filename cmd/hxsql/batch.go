package main

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/batch"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "run a SQL file over partitioned Parquet, a partition at a time",
		ArgsUsage: "QUERY.sql INPUT_FOLDER -o OUTPUT_FOLDER",
		Description: "The query reads one partition as the table ticks. Its rows go to result.parquet in the same\n" +
			"key=value folders under the output. A rerun skips the results that are up to date.\n" +
			"In a Slurm job array or a Kubernetes Indexed Job, each task takes its own shard.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the results under `FOLDER`"},
			&cli.StringFlag{Name: "table", Value: "ticks", Usage: "the `NAME` under which the query sees a partition"},
			&cli.StringSliceFlag{Name: "by", Usage: "the `KEYS` that make one partition", DefaultText: "all"},
			&cli.StringFlag{Name: "shard", Usage: "do only shard `I/N`, with I from 0 to N-1 or from 1 to N"},
			&cli.IntFlag{Name: "shards", Usage: "the number `N` of shards, when the scheduler gives only the index", DefaultText: "the Slurm array's size"},
			switchFlag("force", "redo the results that are up to date too"),
			switchFlag("check", "only list the partitions whose result is missing or stale, and fail if there are any"),
		},
		Action: runBatch,
	}
}

func runBatch(c *cli.Context) error {
	if c.NArg() != 2 || c.String("output") == "" {
		return usageError(c, "give a SQL file, an input folder, and an output folder with -o")
	}
	if c.Bool("check") && c.Bool("force") {
		return usageError(c, "--check and --force exclude each other: give one")
	}
	shard, err := batchShard(c)
	if err != nil {
		return usageError(c, "%v", err)
	}
	job := batch.Job{
		Script: c.Args().Get(0),
		Input:  c.Args().Get(1),
		Output: c.String("output"),
		Table:  c.String("table"),
		By:     c.StringSlice("by"),
		Shard:  shard,
		Force:  c.Bool("force"),
		Log:    c.App.ErrWriter,
	}
	if c.Bool("check") {
		return batch.Check(c.Context, job, c.App.Writer)
	}
	return batch.Run(c.Context, job)
}

func batchShard(c *cli.Context) (batch.Shard, error) {
	switch {
	case c.IsSet("shard"):
		return batch.ParseShard(c.String("shard"))
	case c.Bool("check"): // a pass must not come from a scheduler's share alone
		return batch.Shard{}, nil
	}
	return batch.SchedulerShard(os.Getenv, c.Int("shards"))
}

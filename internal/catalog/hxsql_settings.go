package catalog

import (
	"errors"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
)

func hxsqlSettings() Entry {
	return Entry{
		Name:      "hxsql_settings",
		Kind:      Table,
		Arguments: "[memory_budget := size]",
		Returns:   "one row of threads, memory_budget, memory_used",
		Description: "Shows the threads that fits may use, and the memory budget and its use in bytes. " +
			"`memory_budget` sets the budget for the whole process: a number of bytes, a size such as `'4GB'`, or `'default'`, " +
			"which is half of the memory of the machine, the container or the Slurm job. " +
			"Outside the shell and `udf.Open`, hxsql learns of `SET threads` when this function is next called.",
		Example: "SELECT memory_budget FROM hxsql_settings(memory_budget := '4GB')",
		Code:    duck.Function{Table: &duck.Table{Named: []string{"memory_budget"}, Bind: bindSettings}},
	}
}

func bindSettings(args duck.TableArgs) (duck.Source, error) {
	apply := func() {}
	for _, arg := range args.Named {
		bytes, err := byteSize(arg.Value)
		if err != nil {
			return duck.Source{}, fmt.Errorf("%s: %w", arg.Name, err)
		}
		apply = func() { budget.SetLimit(bytes) }
	}
	type row struct {
		threads     int
		limit, used int64
	}
	return duck.Listing(
		func() []row {
			apply() // when the query runs, and not when it is only prepared or described
			return []row{{args.Threads, budget.Limit(), budget.Used()}}
		},
		duck.Col("threads", duck.AsInteger, func(r *row) int { return r.threads }),
		duck.Col("memory_budget", duck.AsBigInt, func(r *row) int64 { return r.limit }),
		duck.Col("memory_used", duck.AsBigInt, func(r *row) int64 { return r.used }),
	), nil
}

// byteSize reads a budget, where 0 stands for the default.
func byteSize(v duck.Value) (int64, error) {
	var bytes float64
	switch v := v.(type) {
	case duck.Exact:
		bytes = v.Float()
	case float64:
		bytes = v
	case string:
		if v == "default" {
			return 0, nil
		}
		if parsed, err := humanize.ParseBytes(v); err == nil {
			bytes = float64(parsed)
		}
	}
	if !(bytes >= 1 && bytes < math.MaxInt64) {
		return 0, errors.New("give a positive number of bytes, a size such as '4GB', or 'default'")
	}
	return int64(bytes), nil
}

package batch_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/hxtest"
)

const countQuery = "SELECT sym, day, count(*) AS n FROM ticks GROUP BY ALL"

// task is the command as one task of the Slurm array first-last.
func (s site) task(index, first, last int, args ...string) *exec.Cmd {
	cmd := s.batch(args...)
	cmd.Env = os.Environ()
	for name, value := range map[string]int{"ID": index, "MIN": first, "MAX": last, "STEP": 1, "COUNT": last - first + 1} {
		cmd.Env = append(cmd.Env, fmt.Sprintf("SLURM_ARRAY_TASK_%s=%d", name, value))
	}
	return cmd
}

func TestRepeatingALostSlurmTask(t *testing.T) {
	for _, first := range []int{0, 1, 101} {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			s := newSite(t, countQuery)
			lost, last := first+1, first+2
			s.want(s.task(first, first, last), 0)
			s.want(s.task(last, first, last), 0)
			s.want(s.task(first, first, last, "--check"), 1, "12 partitions")
			s.want(s.task(lost, lost, lost, "--shards", "3"), 0, " 0 up to date")
			s.wantRowsOf(countQuery)
		})
	}
}

func TestCheck(t *testing.T) {
	s := newSite(t, countQuery)
	s.want(s.batch("--check"), 1, "0 up to date, 12 missing, 0 stale")
	if _, err := os.Stat("fits"); err == nil {
		t.Error("the check made the output folder")
	}
	s.want(s.batch(), 0)
	s.want(s.batch("--check"), 0, "12 up to date")

	hxtest.Must(t, os.Remove("fits/sym=1234/day=2024-01-01/result.parquet"))
	hxtest.Must(t, os.Chtimes(someInput, time.Time{}, time.Now().Add(time.Hour)))
	listing, _, err := hxtest.Run(s.batch("--check"))
	if want := "missing sym=1234/day=2024-01-01\nstale sym=IBM/day=2024-01-02\n"; err == nil || listing != want {
		t.Errorf("got %q and %v, want %q and a failure", listing, err, want)
	}
	s.want(s.batch("--check", "--force"), 2, "exclude each other")
}

func TestRerunNoticesEveryWayToNameAFile(t *testing.T) {
	for source, file := range map[string]string{
		"'models/**/*.parquet'":                    "models/a/b/m.parquet",
		"read_parquet('fits/models/**')":           "fits/models/k=1/result.parquet",
		"read_parquet('models')":                   "models/a/m.parquet",
		"read_parquet(['models/a/', 'models/**'])": "models/a/m.parquet",
		"read_parquet($$m.parquet$$)":              "m.parquet",
		"read_parquet('m')":                        "m",
		`"m.parquet"`:                              "m.parquet",
		"m.parquet":                                "m.parquet",
		"'~/m.parquet'":                            "m.parquet",
	} {
		t.Run(source, func(t *testing.T) {
			s := newSite(t, "SELECT DISTINCT sym, day, beta, '**/result.parquet' AS own FROM ticks, "+source)
			hxtest.Binary(t) // built with the real home's cache
			home := t.TempDir()
			t.Setenv("HOME", home)
			if strings.Contains(source, "~") {
				file = filepath.Join(home, file)
			}
			hxtest.Must(t, os.MkdirAll(filepath.Dir(file), 0o777))
			refit := func(beta int) { s.exec(fmt.Sprintf("COPY (SELECT %d AS beta) TO '%s' (FORMAT parquet)", beta, file)) }
			refit(1)
			s.want(s.batch("--by", "sym"), 0, "3 written")
			s.want(s.batch("--by", "sym"), 0, "3 up to date")
			refit(2)
			s.want(s.batch("--by", "sym"), 0, "3 written")
		})
	}
}

func TestForcedRunSparesTheDraftOfARival(t *testing.T) {
	s := newSite(t, countQuery)
	hxtest.Must(t, os.MkdirAll("fits/sym=IBM", 0o777))
	rival, err := atomicfile.Create("fits/sym=IBM/result.parquet")
	hxtest.Must(t, err)
	defer rival.Discard()
	s.want(s.batch("--by", "sym", "--force"), 0, "3 written")
	hxtest.Must(t, rival.Commit())
}

func TestMemoryLimitsFitASlurmJob(t *testing.T) {
	const limits = "SELECT memory_budget AS ours, parse_formatted_bytes(current_setting('memory_limit')) AS duckdb FROM hxsql_settings()"
	s := newSite(t, limits+", (FROM ticks LIMIT 1)")
	for _, env := range [][]string{{"SLURM_MEM_PER_NODE=600"}, {"SLURM_MEM_PER_CPU=300", "SLURM_CPUS_ON_NODE=2"}} {
		shell := exec.CommandContext(t.Context(), hxtest.Binary(t), "-c", "COPY ("+limits+") TO 'shell.parquet'")
		for _, cmd := range []*exec.Cmd{shell, s.batch("--force", "--by", "sym")} {
			cmd.Env = append(os.Environ(), env...)
			s.want(cmd, 0)
		}
		for _, file := range []string{"shell.parquet", "fits/sym=IBM/result.parquet"} {
			var ours, duckdb int64
			hxtest.Must(t, s.db.QueryRowContext(t.Context(), "SELECT ours, duckdb FROM '"+file+"'").Scan(&ours, &duckdb))
			if ours != 300<<20 || duckdb != 200<<20 {
				t.Errorf("%s under %s: the budget is %d and DuckDB's limit %d", file, env, ours, duckdb)
			}
		}
	}
}

package batch_test

import (
	"database/sql"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

func TestMain(m *testing.M) { hxtest.Main(m) }

const fitQuery = "SELECT sym, day, flex_fit(ts) AS fit FROM ticks GROUP BY sym, day"

// A site is a folder with 12 partitions in ticks/ and a query in query.sql. Its
// name and its symbols hold what SQL, globs and type detection could misread.
type site struct {
	*testing.T
	db *sql.DB
}

func newSite(t *testing.T, query string) site {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "it's [a]")
	hxtest.Must(t, os.Mkdir(dir, 0o777))
	t.Chdir(dir)
	db, err := udf.Open("")
	hxtest.Must(t, err)
	t.Cleanup(func() { hxtest.Must(t, db.Close()) })
	s := site{t, db}
	s.exec(`COPY (
		SELECT ['IBM', '1234', 'a''b"c/*'][i % 3 + 1] AS sym, DATE '2024-01-01' + (i % 4)::INT AS day,
		       hash(i // 24) % 100000 / 100 + hash(i) % 1000 / 1000 AS ts
		FROM range(6000) r(i)
	) TO 'ticks' (FORMAT parquet, PARTITION_BY (sym, day))`)
	s.exec("CREATE VIEW ticks AS FROM read_parquet('ticks/**/*.parquet', hive_partitioning = true)")
	s.write("query.sql", query)
	return s
}

const (
	someInput  = "ticks/sym=IBM/day=2024-01-02/data_0.parquet"
	someResult = "fits/sym=IBM/day=2024-01-02/result.parquet"
)

func (s site) exec(statement string) {
	s.Helper()
	_, err := s.db.ExecContext(s.Context(), statement)
	hxtest.Must(s, err)
}

func (s site) write(path, text string) {
	s.Helper()
	hxtest.Must(s, os.WriteFile(path, []byte(text), 0o600))
}

func (s site) batch(args ...string) *exec.Cmd {
	return exec.CommandContext(s.Context(), hxtest.Binary(s), append([]string{"batch", "query.sql", "ticks", "-o", "fits"}, args...)...)
}

// want runs a command, and checks its exit code and some phrases of its log.
func (s site) want(cmd *exec.Cmd, exit int, phrases ...string) {
	s.Helper()
	_, log, err := hxtest.Run(cmd)
	if cmd.ProcessState.ExitCode() != exit {
		s.Fatalf("want exit code %d, got %v\n%s", exit, err, log)
	}
	for _, phrase := range phrases {
		if !strings.Contains(log, phrase) {
			s.Errorf("the log lacks %q:\n%s", phrase, log)
		}
	}
}

// wantRowsOf compares the results with those of one query over all partitions.
func (s site) wantRowsOf(query string) {
	s.Helper()
	var rows, differences int
	hxtest.Must(s, s.db.QueryRowContext(s.Context(), fmt.Sprintf(`
		WITH want AS (%s), got AS (FROM read_parquet('fits/**/*.parquet', hive_partitioning = false))
		SELECT (SELECT count(*) FROM want), count(*)
		FROM ((FROM want EXCEPT ALL FROM got) UNION ALL (FROM got EXCEPT ALL FROM want))`, query)).Scan(&rows, &differences))
	if rows == 0 || differences != 0 {
		s.Errorf("%d rows differ from the %d of the single query", differences, rows)
	}
}

// wantFiles counts all files under the output, drafts too.
func (s site) wantFiles(want int) {
	s.Helper()
	var files []string
	hxtest.Must(s, filepath.WalkDir("fits", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	if len(files) != want {
		s.Errorf("want %d files, got %q", want, files)
	}
}

func TestShardsGiveTheRowsOfOneQuery(t *testing.T) {
	for _, shards := range []int{1, 4} {
		t.Run(fmt.Sprint(shards), func(t *testing.T) {
			s := newSite(t, fitQuery)
			for i := range shards {
				s.want(s.batch("--shard", fmt.Sprintf("%d/%d", i, shards)), 0, " 0 up to date")
			}
			s.wantRowsOf(fitQuery)
			s.wantFiles(12)
		})
	}
}

func TestKubernetesRecipe(t *testing.T) {
	manifest, err := os.ReadFile(filepath.Join(hxtest.Root(t), "examples", "kubernetes", "job.yaml"))
	hxtest.Must(t, err)
	var job struct {
		Spec struct {
			Completions int
			Template    struct {
				Spec struct{ Containers []struct{ Command []string } }
			}
		}
	}
	hxtest.Must(t, yaml.Unmarshal(manifest, &job))

	s := newSite(t, fitQuery)
	s.write("fit.sql", fitQuery)
	for i := range job.Spec.Completions {
		pod := exec.CommandContext(t.Context(), hxtest.Binary(t), job.Spec.Template.Spec.Containers[0].Command[1:]...)
		pod.Env = append(os.Environ(), fmt.Sprint("JOB_COMPLETION_INDEX=", i))
		s.want(pod, 0, " 0 up to date")
	}
	s.wantRowsOf(fitQuery)
}

func TestRestartAfterSIGKILL(t *testing.T) {
	// The query of the third partition does not end while the file "stall" exists.
	s := newSite(t, `
		SET VARIABLE steps = (SELECT count(*) * 1000000000000 FROM ticks, glob('stall') WHERE day = '2024-01-03');
		FROM (`+fitQuery+`) WHERE NOT EXISTS (FROM range(getvariable('steps')) r(i) WHERE hash(i) = 1)`)
	s.write("stall", "")

	cmd := s.batch()
	hxtest.Must(t, cmd.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		drafts, err := filepath.Glob("fits/*/day=2024-01-03/*")
		hxtest.Must(t, err)
		if len(drafts) > 0 {
			break
		}
	}
	hxtest.Must(t, cmd.Process.Kill())
	if cmd.Wait() == nil {
		t.Fatal("the run ended before it was killed")
	}
	s.wantFiles(3) // two results and a draft
	s.wantRowsOf("FROM (" + fitQuery + ") WHERE sym = '1234' AND day < '2024-01-03'")

	hxtest.Must(t, os.Remove("stall"))
	s.want(s.batch(), 0, "10 written, 2 up to date")
	s.wantRowsOf(fitQuery)
	s.wantFiles(12)
}

// A limit on file size fails a write half-way as a full disk does, and needs no privileges.
func TestFullDiskLeavesNoPartialOutput(t *testing.T) {
	const query = "SELECT sym, day, hash(ts, i) AS noise FROM ticks, range(100) r(i) WHERE sym = 'IBM' OR i = 0"
	s := newSite(t, query)
	limited := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 100 && exec "$@"`, "sh"}, s.batch().Args...)...)
	s.want(limited, 1, "8 written, 0 up to date, 4 failed", "File too large")
	s.wantFiles(8)
	s.want(s.batch(), 0, "4 written, 8 up to date")
	s.wantRowsOf(query)
}

func TestRerunNoticesChanges(t *testing.T) {
	s := newSite(t, fitQuery)
	s.want(s.batch(), 0, "[12/12] sym=", "12 written")

	s.write("query.sql", "-- only a comment is new\n"+fitQuery+";")
	s.want(s.batch(), 0, "0 written, 12 up to date")
	s.want(s.batch("--force"), 0, "12 written")

	s.exec("COPY (SELECT ts + 0.5 AS ts FROM '" + someInput + "') TO 'ticks/sym=IBM/day=2024-01-02/more.parquet'")
	s.want(s.batch(), 0, "1 written, 11 up to date")
	hxtest.Must(t, os.Chtimes(someInput, time.Time{}, time.Now().Add(time.Hour)))
	s.want(s.batch(), 0, "1 written, 11 up to date")
	hxtest.Must(t, os.Truncate(someResult, 100))
	s.want(s.batch(), 0, "1 written, 11 up to date")
	s.wantRowsOf(fitQuery)

	const joined = "SELECT sym, day, count(*) AS n FROM ticks, 'limits.csv' WHERE ts < stop GROUP BY ALL"
	s.write("query.sql", joined)
	for _, limits := range []string{"stop\n50\n", "stop\n200\n"} {
		s.write("limits.csv", limits)
		s.want(s.batch(), 0, "12 written")
		s.wantRowsOf(joined)
	}

	hxtest.Must(t, os.RemoveAll(filepath.Dir(someInput)))
	s.want(s.batch(), 0, "keeping 1 result whose partition is not in the input", "11 up to date")
}

func TestFailedPartitionDoesNotStopTheRest(t *testing.T) {
	s := newSite(t, fitQuery)
	s.write("ticks/sym=1234/day=2024-01-01/data_0.parquet", "not Parquet")
	hxtest.Must(t, os.Symlink("gone", "ticks/sym=IBM/day=2024-01-04/link.parquet"))
	s.write("ticks/_SUCCESS", "")
	s.write("ticks/sym=IBM/notes.txt", "")
	s.want(s.batch(), 1, "sym=1234/day=2024-01-01 failed", "10 written, 0 up to date, 2 failed", "ignoring 1 file")
	s.wantFiles(10)

	s.write(someInput, "no longer Parquet")
	s.want(s.batch(), 1, "sym=IBM/day=2024-01-02 still has the result of an earlier run")
}

func TestShardOpensOnlyItsOwnPartitions(t *testing.T) {
	s := newSite(t, fitQuery)
	s.write("ticks/sym=1234/day=2024-01-01/data_0.parquet", "not Parquet")
	failures := 0
	for i := range 4 {
		if s.batch("--shard", fmt.Sprint(i, "/4")).Run() != nil {
			failures++
		}
	}
	if failures != 1 {
		t.Errorf("one bad file failed %d shards", failures)
	}
	s.wantFiles(11)
}

func TestSetupStatementsAndCoarserPartitions(t *testing.T) {
	s := newSite(t, `CREATE TEMP TABLE early AS FROM trades WHERE ts < 100;
		SELECT sym, count(DISTINCT day) AS days, max(ts) AS ts FROM early GROUP BY sym -- no semicolon`)
	s.want(s.batch("--by", "SYM", "--table", "trades"), 0, "3 written")
	s.wantRowsOf("SELECT sym, 4, max(ts) FROM ticks WHERE ts < 100 GROUP BY sym")
}

func TestRefusals(t *testing.T) {
	s := newSite(t, fitQuery)
	hxtest.Must(t, os.Symlink("ticks/sym=IBM", "link"))
	s.want(s.batch("-o", "ticks"), 1, "one inside the other")
	s.want(s.batch("-o", "link/new"), 1, "one inside the other")
	s.want(s.batch("-o", "."), 1, "one inside the other")
	s.want(s.batch("-o", "query.sql"), 1, "is a file")
	s.want(s.batch("--by", "hour"), 1, "partitioned by sym, day")
	s.want(s.batch("--shard", "5/4"), 2, "is not a shard")
	for query, want := range map[string]string{
		"-- nothing":                  "holds no query",
		"FROM 'ticks/**/*.parquet'":   "does not read the table ticks",
		".mode csv\nFROM ticks":       "line 1: a batch cannot run",
		"SELEC ts FROM ticks":         "query.sql: Parser Error",
		"SELECT no_such() FROM ticks": "query.sql: Catalog Error",
	} {
		s.write("query.sql", query)
		s.want(s.batch(), 1, want)
	}
	s.write("query.sql", fitQuery)
	s.write("ticks/sym=IBM/stray.parquet", "")
	s.want(s.batch(), 1, "not partitioned by the same keys")
	s.wantFiles(0)
}

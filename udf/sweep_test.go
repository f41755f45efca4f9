package udf_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/udf"
)

// oddValues go into every argument, option and field of a model.
var oddValues = []string{
	"NULL", "NULL::DOUBLE", "'nan'::DOUBLE", "'-inf'::DOUBLE", "0", "-1", "5e-324", "1.7e308", "9223372036854775807",
	"(-170141183460469231731687303715884105728)::HUGEINT", "1e-30::DECIMAL(38, 37)", "''", "'{'", "true", "'infinity'::TIMESTAMP",
	"INTERVAL 100000 DAYS", "[]", "[NULL]", "[[]]", "[1e308, 0]::DOUBLE[2]", "{}", "{a: NULL}", "MAP {1: 2}", "(1, 'x')",
	"'x'::BLOB", "uuid()", "1::VARIANT", "union_value(a := 1)",
}

// oddColumns go into every argument that varies by row.
var oddColumns = []string{
	"if(i = 7, 'nan'::DOUBLE, i)", "if(i % 2 = 0, NULL, i)", "i * 1e-320", "pow(1e10, i)", "(-1) ** i * 1.7e308", "pow(1e-10, i)",
	"if(i < 15, -9223372036854775807 + i, 9223372036854775807 - i)", "make_timestamp(((i - 15) * 6e17)::BIGINT)", "i // 29",
	"(i * 1e18)::DECIMAL(38, 18)", "[i]", "[i]::BIGINT[1]", "i::VARCHAR", "i::BIGNUM",
}

var (
	oneTypeModel = map[string]string{"mu": "1", "alpha": "0.5", "beta": "1", "dist": "'exp'"}
	twoTypeModel = map[string]string{"mu": "[1, 1]", "alpha": "[[0.1, 0.2], [0.3, 0.1]]", "beta": "[1, 1]", "dist": "'exp'"}
	modelFields  = []string{"mu", "alpha", "beta", "dist_params", "kernel_params", "excitation", "types", "n"}
	hxModel      = map[string]string{"baseline": "[{knots: [0, 9], levels: [1, 2], outside: 1}]", "rates": "[1]", "links": "[{weight: 0.5}]"}
	hxFields     = []string{"baseline", "rates", "links", "params", "mark_knots", "marks", "types", "clock", "period", "unit"}
)

func structOf(fields map[string]string) string {
	var members []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		members = append(members, name+": "+fields[name])
	}
	return "{" + strings.Join(members, ", ") + "}"
}

// with returns a struct of the fields, and one more or one changed.
func with(fields map[string]string, name, value string) string {
	fields = maps.Clone(fields)
	fields[name] = value
	return structOf(fields)
}

// A sweep generates calls of one function, each with one odd part.
type sweep struct {
	catalog.Entry
	params []string
	model  map[string]string
	opts   map[string]string // what makes a call valid and quick
}

func newSweep(e catalog.Entry) *sweep {
	s := &sweep{Entry: e, model: oneTypeModel, opts: map[string]string{}}
	for param := range strings.SplitSeq(regexp.MustCompile(`[\[\]]|\w+ or `).ReplaceAllString(e.Arguments, ""), ",") {
		if name, _, named := strings.Cut(strings.TrimSpace(param), " :="); name != "" && !named {
			s.params = append(s.params, name)
		}
	}
	if strings.HasSuffix(e.Name, "_multi") || strings.HasSuffix(e.Name, "_vol") {
		s.model = twoTypeModel
	}
	if strings.HasPrefix(e.Name, "hx_") {
		s.model = hxModel
	}
	for _, o := range e.Options {
		if value, ok := map[string]string{"dt": "0.1", "horizon": "5", "paths": "20"}[o.Name]; ok {
			s.opts[o.Name] = value
		}
	}
	return s
}

// call returns a query with one argument replaced, or with one named argument.
func (s *sweep) call(name, value string) string {
	call := s.Name + "(" + s.arguments(name, value) + ")"
	if s.Kind == catalog.Table || s.Kind == catalog.Macro {
		return "FROM " + call + " LIMIT 10"
	}
	return "SELECT " + call + " FROM ticks"
}

func (s *sweep) arguments(name, value string) string {
	usual := map[string]string{
		"source": "ticks", "ts": "i + sin(i)", "type": "i % 2", "price": "cos(i * i)",
		"model": structOf(s.model), "opts": structOf(s.opts), name: value,
	}
	if s.Kind == catalog.Scalar {
		usual["source"], usual["target"], usual["type"], usual[name] = "1", "1", "1", value
	}
	var args []string
	for _, param := range s.params {
		args = append(args, cmp.Or(usual[param], "0.5"))
	}
	if s.Kind == catalog.Table && name != "" && !slices.Contains(s.params, name) {
		args = append(args, name+" := "+value)
	}
	if s.Kind == catalog.Table && s.opts["horizon"] != "" && name != "horizon" {
		args = append(args, "horizon := 5")
	}
	return strings.Join(args, ", ")
}

func (s *sweep) queries() (queries []string) {
	for _, param := range s.params {
		for _, value := range slices.Concat(oddValues, oddColumns) {
			queries = append(queries, s.call(param, value))
		}
	}
	if s.Kind == catalog.Macro { // whose options are its aggregate's
		return queries
	}
	for _, o := range s.Options {
		values := oddValues
		if o.Name == "model" {
			values = s.oddModels()
		}
		if o.Name == "mark" || o.Name == "type" {
			values = slices.Concat(values, oddColumns)
		}
		for _, value := range values {
			if s.Kind == catalog.Table {
				queries = append(queries, s.call(o.Name, value))
			} else {
				queries = append(queries, s.call("opts", with(s.opts, o.Name, value)))
			}
		}
	}
	if slices.Contains(s.params, "model") {
		for _, model := range s.oddModels() {
			queries = append(queries, s.call("model", model))
		}
	}
	return queries
}

func (s *sweep) fields() []string {
	if s.model["links"] != "" {
		return hxFields
	}
	return modelFields
}

func (s *sweep) oddModels() []string {
	models := slices.Clone(oddValues)
	for _, field := range s.fields() {
		for _, value := range oddValues {
			models = append(models, with(s.model, field, value))
		}
	}
	return models
}

// Functions share their parsers, so by default each takes a different part.
var sweepEvery = flag.Int("sweep", 5, "run every n-th generated query; 1 runs all")

func TestOddInputGivesAResultOrAnError(t *testing.T) {
	defer udf.SetMemoryBudget(0)
	t.Chdir(t.TempDir()) // where the readers find no file
	db := open(t, "")
	exec(t, db, "CREATE TABLE ticks AS FROM range(30) AS r(i)")
	for place, e := range catalog.Entries() {
		t.Run(fmt.Sprint(e.Kind, " ", e.Name), func(t *testing.T) {
			s := newSweep(e)
			if !strings.HasPrefix(e.Name, "read_") {
				exec(t, db, s.call("", ""))
			}
			for i, query := range s.queries() {
				if (i+place)%*sweepEvery != 0 {
					continue
				}
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
				_, err := db.ExecContext(ctx, query)
				if ctx.Err() != nil || err != nil && broken.MatchString(err.Error()) {
					t.Errorf("%s\ngave %v", query, err)
				}
				cancel()
			}
		})
	}
}

// aggregateForms are the ways that DuckDB runs an aggregate, each with states of
// its own kind. They take a function and its arguments. Groups and frames are
// too small to fit, and so quick.
var aggregateForms = []string{
	"SELECT %s(DISTINCT %s) FROM ticks GROUP BY i // 2",
	"SELECT %s(%s ORDER BY -i) FROM ticks GROUP BY i // 2",
	"SELECT %s(%s) OVER (PARTITION BY i // 2) FROM ticks",
	"SELECT %s(%s) OVER (ORDER BY i ROWS 1 PRECEDING) FROM ticks",
	"SELECT %s(DISTINCT %s) OVER (ORDER BY i ROWS 1 PRECEDING) FROM ticks",
	"SELECT %s(DISTINCT %s) OVER (PARTITION BY i %% 5 ORDER BY i ROWS 1 PRECEDING) FROM ticks",
	"SELECT %s(%s ORDER BY -i) OVER (ORDER BY i ROWS 1 PRECEDING) FROM ticks",
	"SELECT %s(%s) OVER (ORDER BY i ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW) FROM ticks",
}

// wholeTableForms have all threads at work on one group. They get only input that
// fails, since each row's result could be a list of all rows.
var wholeTableForms = []string{
	"SELECT %s(%s) OVER () FROM ticks",
	"SELECT %s(DISTINCT %s) FROM ticks",
	"SELECT %s(%s ORDER BY -i) FROM ticks",
	"SELECT if(count(DISTINCT i) OVER () > 0, %s(%s) OVER (), NULL) FROM ticks",
}

// oneBadRow are arguments that are wrong in a single row, so that one thread
// meets the error while the others go on.
func (s *sweep) oneBadRow() []string {
	return []string{
		s.arguments("ts", "if(i = 5000, 1::HUGEINT << 100, i)"),
		s.arguments("opts", with(s.opts, "unit", "if(i = 5000, 'fortnights', 's')")),
	}
}

func TestOddInputUnderDistinctOrderByAndOver(t *testing.T) {
	db := open(t, "?threads=4")
	exec(t, db, "ATTACH ':memory:' AS small (ROW_GROUP_SIZE 2048)") // so that each thread gets a part of few rows
	exec(t, db, "CREATE TABLE small.ticks AS FROM range(4 * 2048) AS r(i); CREATE VIEW ticks AS FROM small.ticks")
	r := rand.New(rand.NewPCG(1, 0))
	for _, e := range catalog.Entries() {
		if e.Kind != catalog.Aggregate {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			s := newSweep(e)
			run := func(form, args string) error {
				// A window whose rows are returned in order would get one thread.
				query := fmt.Sprintf("SELECT count(x) FROM ("+form+") AS results(x)", s.Name, args)
				err := inTime(t, db, query)
				if err != nil && broken.MatchString(err.Error()) {
					t.Errorf("%s\ngave %v", query, err)
				}
				wantNoMemory(t, query)
				return err
			}
			for _, form := range slices.Concat(aggregateForms, wholeTableForms) {
				if bad := s.oneBadRow()[r.IntN(2)]; run(form, bad) == nil {
					t.Errorf(form+"\ngave no error", s.Name, bad)
				}
			}
			for _, form := range aggregateForms {
				for range max(1, aggregateDraws / *sweepEvery) {
					odd := slices.Concat(oddValues, oddColumns)
					_ = run(form, s.arguments(s.params[r.IntN(len(s.params))], odd[r.IntN(len(odd))]))
				}
			}
		})
	}
}

// aggregateDraws is the number of odd arguments for each form, under -sweep 1.
const aggregateDraws = 5

// broken matches a recovered panic, a fault in DuckDB, and a sweep that
// does not even parse.
var broken = regexp.MustCompile(`(?i)internal error|fatal error|syntax error at`)

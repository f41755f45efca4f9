package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/udf"
)

// DuckDB and Go both read TZ once, so each setting takes a process of its own.
func TestVendorsFilesInAnyZone(t *testing.T) {
	const inChild = "HXSQL_TEST_VENDORS"
	if os.Getenv(inChild) != "" {
		t.Chdir(filepath.Join(hxtest.Root(t), "testdata/vendors"))
		checkExpectedTimes(t)
		checkVendorsGroups(t)
		checkPlaceholders(t)
		return
	}
	for _, zone := range []string{"America/Los_Angeles", "Asia/Kolkata"} {
		t.Run(zone, func(t *testing.T) {
			t.Parallel()
			child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestVendorsFilesInAnyZone$")
			child.Env = append(os.Environ(), "TZ="+zone, inChild+"=1")
			if out, err := child.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

// A vendorsFit has the columns of hxsql fit that these tests look at.
type vendorsFit struct {
	Day       string
	N         int
	Ties      int     `json:"n_ties"`
	HawkesVol float64 `json:"hawkes_vol"`
}

func fitFiles(t *testing.T, args ...string) (fits []vendorsFit, notes string) {
	t.Helper()
	got := succeed(t, append([]string{"fit", "-json", "--dist=exp"}, args...)...)
	return decodeRows[vendorsFit](t, got.stdout), got.stderr
}

func checkExpectedTimes(t *testing.T) {
	table := csv.NewReader(strings.NewReader(read(t, "expected.tsv")))
	table.Comma = '\t'
	rows, err := table.ReadAll()
	hxtest.Must(t, err)
	db, err := udf.Open("")
	hxtest.Must(t, err)
	defer db.Close()
	for _, row := range rows[1:] {
		file, flags, rows, distinct, first, last := row[0], strings.Fields(row[1]), row[2], row[3], row[4], row[5]
		t.Run(file, func(t *testing.T) {
			argument := ""
			if len(flags) > 0 && (flags[0] == "--time" || flags[0] == "--encoding") {
				argument = fmt.Sprintf(", %s := %s", flags[0][2:], quote.String(flags[1]))
			}
			bound := func(text string) string { return quote.String(text) + "::DOUBLE" }
			if strings.Contains(first, "T") {
				bound = func(text string) string { return "TIMESTAMP_NS '" + strings.TrimSuffix(text, "Z") + "'" }
			}
			query := fmt.Sprintf("SELECT concat_ws(' ', count(*), count(DISTINCT ts), min(ts), max(ts)), concat_ws(' ', %s, %s, %s, %s) FROM read_ticks('%s'%s)",
				rows, distinct, bound(first), bound(last), file, argument)
			var got, want string
			if err := db.QueryRow(query).Scan(&got, &want); err != nil || got != want {
				t.Errorf("read_ticks: got %s (%v), want %s", got, err, want)
			}

			if len(flags) > 0 && flags[0] == "--price" { // whose fit counts moves, not rows
				flags = nil
			}
			fits, _ := fitFiles(t, append(flags, file, "--where", fmt.Sprintf("ts BETWEEN %s AND %s", bound(first), bound(last)))...)
			events, ties := 0, 0
			for _, fit := range fits {
				events, ties = events+fit.N, ties+fit.Ties
			}
			if fmt.Sprint(events) != distinct || fmt.Sprint(events+ties) != rows {
				t.Errorf("fit: %d events and %d ties, want %s times in %s rows", events, ties, distinct, rows)
			}
		})
	}
}

func checkVendorsGroups(t *testing.T) {
	for _, c := range []struct {
		args         string
		groups, rows int
		note         string
	}{
		{"day_of_month_column.csv --by day", 32, 50, ""},
		{"asx_offset_session.csv --by day", 2, 50, "cuts a session in two; give the exchange's zone with --tz"},
		{"asx_offset_session.csv --by day --tz Australia/Sydney", 1, 50, ""},
		{"ny_offset_hours.csv --by day --tz America/New_York --hours 09:30-16:00", 1, 50, ""},
		{"ny_offset_hours.csv --hours 09:30-16:00", 1, 19, "the hours are in UTC"},
		{"time_of_day_past_midnight.csv --hours 23:00-01:00", 1, 50, "pass midnight"},
	} {
		fits, notes := fitFiles(t, strings.Fields(c.args)...)
		rows := 0
		for _, fit := range fits {
			rows += fit.N + fit.Ties
		}
		if len(fits) != c.groups || rows != c.rows || !strings.Contains(notes, c.note) || c.note == "" && strings.Contains(notes, "session") {
			t.Errorf("%s: %d rows in %d groups, want %d in %d\n%s", c.args, rows, len(fits), c.rows, c.groups, notes)
		}
	}
}

// checkPlaceholders compares the volatility with that of the same prices as DuckDB reads and filters them.
func checkPlaceholders(t *testing.T) {
	const mid = "round((bid + ask) / 2, 3)"
	for _, c := range []struct{ file, flag, price, keep, note string }{
		{"zero_price.csv", "bid", "bid", "bid > 0", "1 of 50 rows whose price is a placeholder"},
		{"zero_price.csv", "mid", mid, "bid > 0", "1 of 50 rows whose price is a placeholder"},
		{"zero_price.csv", "ln(bid)", "ln(bid)", "bid > 0", "1 of 50 rows whose price is a placeholder"},
		{"databento_undef_price.csv", "price", "price", "price < 9e18", "1 of 50 rows whose price is a placeholder"},
		{"quotes_bid_ask.csv", "mid", mid, "", "the mid of columns bid and ask"},
		{"quotes_bid_ask.csv", "bid,ask", mid, "", ""},
		{"quotes_bid_ask.csv", "(bid+ask)/2", mid, "", ""},
	} {
		ts := map[bool]string{true: "make_timestamp_ns(ts_event)", false: "timestamp::TIMESTAMP"}[c.flag == "price"]
		query := fmt.Sprintf("SELECT hawkes_vol(%s, %s, {dt: 0.5}).vol AS hawkes_vol FROM (FROM read_csv('%s') WHERE %s)", ts, c.price, c.file, cmp.Or(c.keep, "true"))
		want := decodeRows[vendorsFit](t, succeed(t, "-json", "-c", "SET TimeZone = 'UTC'; "+query).stdout)[0].HawkesVol
		if fits, notes := fitFiles(t, c.file, "--price", c.flag); !(math.Abs(fits[0].HawkesVol/want-1) < 1e-3) || !strings.Contains(notes, c.note) {
			t.Errorf("%s --price %s: volatility %v, want %v\n%s", c.file, c.flag, fits[0].HawkesVol, want, notes)
		}
	}
	const query = "SELECT (SELECT count(bid) FROM read_ticks('zero_price.csv')), count(price) FROM read_ticks('databento_undef_price.csv')"
	if got := succeed(t, "-list", "-noheader", "-c", query).stdout; got != "49|49\n" {
		t.Errorf("read_ticks keeps %s prices, want 49 of each", got)
	}
}

func TestDaysWithoutDatesAreToldOf(t *testing.T) {
	var session strings.Builder
	for hour := 9; hour < 17; hour++ {
		fmt.Fprintf(&session, "%d:30:00\n", hour)
	}
	got := runWithInput(t, "time\n"+session.String()+session.String(), "fit", "-")
	if !strings.Contains(got.stderr, "laid over each other") {
		t.Errorf("got %+v", got)
	}
}

func TestAChangeOfTheClocksLeavesGapsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "-c", `COPY (SELECT 1730610000000 + (ts * 1e4)::BIGINT AS timestamp
		FROM flex_simulate({mu: 0.4, alpha: 0.5, beta: 1}, n := 1000)) TO 'night.csv'`) // New York's 01:00 comes twice
	utc, local := succeed(t, "fit", "night.csv", "-csv"), succeed(t, "fit", "night.csv", "-csv", "--tz", "America/New_York")
	if utc.stdout != local.stdout {
		t.Errorf("in UTC:\n%sin New York:\n%s", utc.stdout, local.stdout)
	}
}

func TestWhereKeepsRowsAndStaysOneExpression(t *testing.T) {
	inQuotesFolder(t)
	if fits, _ := fitFiles(t, "quotes.csv", "--where", `"the 'sym""" = 'AAA' AND day = '2024-01-31' -- one path`); fits[0].N != 1000 {
		t.Errorf("got %+v, want 1000 events", fits)
	}
	for _, command := range []string{"fit", "report"} {
		for _, c := range [][3]string{
			{"--where", "mid < 0", "no row is left"},
			{"--where", "venue = 1", "--where: "},
			{"--where", "true)); COPY (SELECT 1) TO 'x'; FROM (SELECT (1", "--where takes one SQL expression"},
			{"--price", "mid) + (mid", "--price takes one SQL expression"},
			{"--price", "last", `--price: there is no column "last"`},
			{"--hours", "9-16", "such as 09:30-16:00"},
			{"--hours", "02:00-03:00", "no row is within --hours"},
			{"--tz", "New York", "such as America/New_York"},
		} {
			if got := runWithInput(t, "", command, "quotes.csv", c[0], c[1]); got.code == 0 || !strings.Contains(got.stderr, c[2]) {
				t.Errorf("%s %q: got %+v", command, c, got)
			}
		}
	}
}

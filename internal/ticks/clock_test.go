package ticks_test

import (
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// Each table is read as CSV and as Parquet, in a session that is not in UTC.
func TestTheTimeIsFoundAndKeptExactly(t *testing.T) {
	db := folder(t)
	db.SetMaxOpenConns(1)
	const nanos = "2024-01-31 09:30:00.123456789"
	for columns, want := range map[string]string{
		"TIMESTAMP_NS '2024-01-31 09:30:00.123456789' AS at":                    nanos,
		"'2024-01-31T04:30:00.123456789-05:00'::TIMESTAMPTZ_NS AS ts":           nanos,
		"'2024-01-31T04:30:00.123456789-05:00' AS ts":                           nanos,
		"'31/01/2024 09:30:00.123456789' AS ts":                                 nanos,
		"1706693400123456789 AS timestamp":                                      nanos,
		"1706693400.123456789 AS time":                                          nanos,
		"DATE '2024-01-31' AS date, '09:30:00.123456789' AS time":               nanos,
		"'2024-01-31 09:30:01' AS ts_recv, '" + nanos + "' AS ts_event":         nanos,
		"1706693401000000 AS local_timestamp, 1706693400123456 AS timestamp":    nanos[:26],
		"1706693400123 AS transact_time, 77 AS ts_in_delta":                     nanos[:23],
		"1706693400.123::DOUBLE AS t":                                           nanos[:23],
		"20240131093000123 AS time":                                             nanos[:23],
		"20240131 AS day, TIME '09:30:00.123' AS time, DATE '2025-01-01' AS ex": nanos[:23],
		"DATE '1906-04-18' AS date, 7.9 AS magnitude":                           "1906-04-18 00:00:00",
		"TIME '09:30:00.25' AS time":                                            "34200.25",
		"34200250 AS time_ms":                                                   "34200.25",
		"0.123456789012345::DOUBLE AS t, 1 AS type":                             "0.123456789012345",
	} {
		for _, file := range []string{"'a.csv'", "'a.parquet'"} {
			_, err := db.Exec("SET TimeZone = 'Asia/Tokyo'; COPY (SELECT " + columns + ") TO " + file)
			hxtest.Must(t, err)
			if got, err := rows(db, "SELECT ts FROM read_ticks("+file+")"); err != nil || got != want {
				t.Errorf("%s in %s: got %s (%v), want %s", columns, file, got, err, want)
			}
		}
	}
}

func TestANumberThatIsNoDateStandsOut(t *testing.T) {
	db := folder(t)
	for _, file := range []string{"'a.csv'", "'a.parquet'"} {
		_, err := db.Exec("COPY (SELECT if(range = 50, 17066, 1706693400000 + range) AS time FROM range(99)) TO " + file)
		hxtest.Must(t, err)
		expectError(t, db, "SELECT ts FROM read_ticks("+file+")", "17066", "is not a recent date")
		expect(t, db, "SELECT count(ts) FROM read_ticks("+file+", ignore_errors := true)", "98")
	}
}

func TestASumOfTimesIsNoTime(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "sym,time\n"+strings.Repeat("A,1706693400000\n", 1000)+",1706693400000000\n")
	expectError(t, db, "SELECT ts FROM read_ticks('a.csv')", "line 1002", "is not a recent date")
	write(t, "a.csv", "sym,time\nA,0.5\nA,1.5\nTotal,2.0\n,\n")
	expectError(t, db, "SELECT ts FROM read_ticks('a.csv')", "line 4", "row of totals")
	write(t, "a.csv", "sym,time\nTOTAL,0.5\nTOTAL,2.0\n")
	expect(t, db, "SELECT ts FROM read_ticks('a.csv')", "0.5; 2.0")
}

func TestFilesWithoutAHeader(t *testing.T) {
	db := folder(t)
	for content, want := range map[string]string{
		"34200.25,5,100\n34200.5,1,99\n34201,1,99\n": "34200.25",
		"0.5\n1.25\n":                                "0.5",
		"20240131 093000065,1.1212,0\n":              "2024-01-31 09:30:00.065",
		"7,1.5,1706693400123\n8,1.4,1706693400150\n": "2024-01-31 09:30:00.123",
		"seconds\n0,5\n1,25\n":                       "0.5", // a header, over decimal commas
	} {
		write(t, "a.csv", content)
		expect(t, db, "SELECT first(ts) FROM read_ticks('a.csv')", want)
	}
	write(t, "a.csv", "1,5.5\n2,3.5\n3,4.5\n")
	expectError(t, db, "FROM read_ticks('a.csv')", "column0, column1", "--time")
}

func TestTheDayBefore1970(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time\n1969-12-31 23:59:59\n")
	expect(t, db, "SELECT day FROM read_ticks('a.csv')", "1969-12-31")
}

func TestASpreadsheetsDayNumbers(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "Date Time;price\n45322,3958347569;1\n45323;1\n")
	expect(t, db, "SELECT ts FROM read_ticks('a.csv')", "2024-01-31 09:30:00.123; 2024-02-01 00:00:00")

	// Under a name that does not say so, only their digits tell them from seconds.
	for column, want := range map[string]string{
		"round(45322.375 + range * 0.137 / 86400, 10)": "2024-01-31 09:00:13.563",
		"round(45322.375 + range * 7 / 86400, 8)":      "2024-01-31 09:11:33",
		"round(45322.375 + range * 0.001234567, 9)":    "45322.497222133",
		"round(45322.375 + range * 0.137, 3)":          "45335.938",
	} {
		_, err := db.Exec("COPY (SELECT " + column + " AS t FROM range(100)) TO 'a.csv'")
		hxtest.Must(t, err)
		expect(t, db, "SELECT max(ts) FROM read_ticks('a.csv')", want)
	}
}

package ticks_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// events are 600 uneven instants over two mornings, with their parts under short names.
const events = `CREATE TABLE events AS
	WITH instants AS (SELECT range AS i, 1710408000000000000 + range // 300 * 86400000000000 + range % 300 * 4000000000 + (hash(range) % 3999999999)::BIGINT AS ns FROM range(600))
	SELECT i, ns, make_timestamp(ns // 1000) AS t, ns % 86400000000000 AS of_day, ns % 1000000000 AS nanos, strftime(t, '%H%M%S')::BIGINT AS hms,
		strftime(t, '%Y%m%d')::BIGINT AS ymd, strftime(t, '%H:%M:%S') AS clock, 50 + hash(i) % 20 / 100 AS price FROM instants ORDER BY i`

// Each way to write the events is read as CSV and as Parquet, and must give their instants to its own resolution.
func TestThePiecesOfATimeAddUp(t *testing.T) {
	db := folder(t)
	_, err := db.Exec(events)
	hxtest.Must(t, err)
	const s, ms, ns = 1e9, 1e6, 1
	for _, c := range []struct {
		columns, arguments string
		resolution         int64
	}{
		{"ymd AS Datum, hms AS Zeit", "", s},
		{"ymd::DOUBLE AS date, hms::DOUBLE AS time", "", s},
		{"year(t)::DOUBLE AS year, month(t)::DOUBLE AS month, day(t)::DOUBLE AS day, clock AS time", "", s},
		{"ymd % 1000000 AS date, hms AS time", "date_order := 'ymd'", s},
		{"ymd AS date, t::TIME AS time, 'AM' AS half", "", 1e3},
		{"ymd AS a, hms * 1000 + nanos // 1000000 AS b", "", ms},
		{"ymd AS date, hms * 1000 + nanos // 1000000 AS time", "unit := 'ms'", ms},
		{"ymd AS date, hms * 100 + nanos // 10000000 AS TradeTime", "", 1e7},
		{"ymd AS date, hms * 1000000000 + nanos AS time", "", ns},
		{"ymd AS date, (hms * 1000 + nanos // 1000000)::DOUBLE AS time", "", ms},
		{"t::DATE + i::INTEGER % 3 * 30 AS valid_to, t::DATE AS session, clock AS time", "", s},
		{"DATE '2024-06-21' AS expiration, ymd AS dt, clock AS time", "", s},
		{"ymd + 1 AS TradingDay, ymd AS ActionDay, clock AS UpdateTime, nanos // 1000000 AS UpdateMillisec", "", ms},
		{"t::DATE::TIMESTAMP AS DATE, t::TIME AS TIME_M, nanos % 1000 AS TIME_M_NANO", "", ns},
		{"t::DATE AS date, DATE '1900-01-01' + t::TIME AS time", "", 1e3},
		{"t::DATE AS date, round(of_day // 1000000 / 86400e3, 12) AS time", "", ms},
		{"ymd AS date, of_day AS nanoseconds_since_midnight", "", ns},
		{"ymd AS date, of_day // 1000000000 AS seconds, nanos", "", ns},
		{"ns // 1000000000 AS ts_sec, nanos // 1000 AS ts_usec, 7 AS latency_ms", "", 1e3},
		{"ns // 1000000000 AS time, 4.0::DOUBLE AS Ms", "", s},
		{"ns // 1000000000 AS time, ns // 1000 AS time_us, ns + 5 AS recv_time", "", 1e3},
		{"day(t) AS dy, strftime(t, '%b') AS mon, year(t) AS yr, hour(t) AS hr, minute(t) AS min, second(t) AS seconds, nanos // 1000000 AS msec", "", ms},
		{"year(t) AS year, dayofyear(t) AS doy, clock AS time", "", s},
		{"1500000000 + 2 * i AS a, ns // 1000000 AS b", "", ms},
		{"year(t) AS a, month(t) AS b, day(t) AS c, hour(t) AS d, minute(t) AS e, second(t) AS f, nanos AS g", "time := 'a,b,c,d,e,f,g'", ns},
		{"clock AS a, ymd AS b, ymd + 1 AS c, nanos // 1000 AS d", "time := [1, 2, 4]", 1e3},
		{"strftime(t, '%y%m%d') AS date, hms AS time", "time := ['date', 'time'], time_format := '%y%m%d %H%M%S'", s},
		{"strftime(t, '%y%m%d') AS date, hms AS time", "time_format := '%y%m%d'", s},
		{"strftime(t, '%a %b %d %H.%M.%S %Y') AS at", "time_format := '%a %b %d %H.%M.%S %Y'", s},
		{"strftime(t + INTERVAL 8 HOUR, '%Y-%m-%d %H:%M:%S CST') AS time", "tz := 'Asia/Shanghai'", s},
	} {
		for _, file := range []string{"'a.csv'", "'a.parquet'"} {
			_, err := db.Exec(fmt.Sprintf("COPY (SELECT %s, price FROM events) TO %s", c.columns, file))
			hxtest.Must(t, err)
			ts := map[bool]string{true: "ts_utc", false: "ts"}[strings.HasPrefix(c.arguments, "tz")]
			query := fmt.Sprintf("SELECT list(epoch_ns(%s)) = (SELECT list(ns - ns %% %d) FROM events), min(ts) FROM read_ticks(%s)",
				ts, c.resolution, strings.TrimSuffix(file+", "+c.arguments, ", "))
			if got, err := rows(db, query); err != nil || !strings.HasPrefix(got, "true") {
				t.Errorf("%s in %s: got %s (%v)", c.columns, file, got, err)
			}
		}
	}
}

func TestACountIsNotTakenForDigitsOfAClock(t *testing.T) {
	db := folder(t)
	for _, column := range []string{
		"range * 100 FROM range(50)",                   // on a grid that has no 60 to 99
		"34200 + range / 8 FROM range(400)",            // within one minute
		"34200 + range / 200 FROM range(20000)",        // which shows itself only after the sample
		"range % 50 + range // 50 * 100 FROM range(9)", // too few to tell
		"90000 + range * 7 FROM range(100)",            // past a day
	} {
		for _, file := range []string{"'a.csv'", "'a.parquet'"} {
			_, err := db.Exec(fmt.Sprintf("CREATE OR REPLACE TABLE counts(time) AS SELECT %s; COPY counts TO %s", column, file))
			hxtest.Must(t, err)
			expect(t, db, "SELECT list(ts) = (SELECT list(time::DOUBLE) FROM counts) FROM read_ticks("+file+")", "true")
		}
	}
}

func TestDigitsOfAClockThatShowLateOrNever(t *testing.T) {
	db := folder(t)
	for _, file := range []string{"'a.csv'", "'a.parquet'"} {
		_, err := db.Exec(`COPY (SELECT strftime(TIMESTAMP '2024-01-31 04:00:00' + to_milliseconds(if(range < 6000, range, 100 * range)), '%H%M%S%g')::BIGINT AS time
			FROM range(9000)) TO ` + file)
		hxtest.Must(t, err)
		expect(t, db, "SELECT min(ts), max(ts) FROM read_ticks("+file+", unit := 'ms')", "14400.0|15299.9")
	}
	write(t, "a.csv", "time\n93000123\n93001456\n")
	expectError(t, db, "FROM read_ticks('a.csv', unit := 'ms')", "may spell a time of day", "%H%M%S%3f")
	expect(t, db, "SELECT ts FROM read_ticks('a.csv', time_format := '%H%M%S%3f')", "34200.123; 34201.456")
	expect(t, db, "SELECT ts FROM read_ticks('a.csv', time_format := '%s', unit := 'ms')", "93000.123; 93001.456")
}

func TestAFractionOfASecondIsKnownByItsValues(t *testing.T) {
	db := folder(t)
	_, err := db.Exec(`COPY (SELECT 1710408000 + ms // 1000, ms % 1000, hash(ms) % 999 FROM (SELECT range * 211 AS ms FROM range(200))) TO 'a.csv' (HEADER false)`)
	hxtest.Must(t, err)
	expect(t, db, "SELECT count(DISTINCT ts), max(ts)::TIME FROM read_ticks('a.csv', time := 1)", "200|09:20:41.989")
}

func TestTimesOfDayPassMidnight(t *testing.T) {
	db := folder(t)
	for _, c := range []struct{ columns, values, want string }{
		{"time", "('23:59:59'), ('00:00:01'), ('23:59:59.5'), ('00:00:02')", "86399.0; 86401.0; 86399.5; 86402.0"},
		{"time", "('00:00:02'), ('00:00:01'), ('23:59:59'), ('23:59:58')", "2.0; 1.0; -1.0; -2.0"},
		{"time", "('04:00:00'), ('19:59:00'), ('04:00:01')", "14400.0; 71940.0; 14401.0"}, // as likely another stock
		{"sym, time", "('A', '23:59:59'), ('A', '00:00:01'), ('B', '23:59:58'), ('B', '00:00:02')", "86399.0; 86401.0; 86398.0; 86402.0"},
		{"sym, time", "('A', '23:59:58'), ('B', '23:59:59'), ('A', '00:00:01'), ('C', '00:00:02')", "86398.0; 86399.0; 86401.0; 86402.0"},
		{"date, time", "(20240314, '23:59:59'), (20240315, '00:00:01')", "2024-03-14 23:59:59; 2024-03-15 00:00:01"},
		{"date, time", "(20240314, '23:59:59'), (20240314, '00:00:01')", "2024-03-14 23:59:59; 2024-03-15 00:00:01"},
		{"date, time", "(20240314, '00:00:01'), (20240314, '23:59:59'), (20240314, '00:00:02')", "2024-03-14 00:00:01; 2024-03-14 23:59:59; 2024-03-14 00:00:02"},
	} {
		for _, file := range []string{"'a.csv'", "'a.parquet'"} {
			_, err := db.Exec(fmt.Sprintf("COPY (FROM (VALUES %s) AS t(%s)) TO %s", c.values, c.columns, file))
			hxtest.Must(t, err)
			expect(t, db, "SELECT ts FROM read_ticks("+file+")", c.want)
		}
	}
}

func TestParquetWithAndWithoutAZone(t *testing.T) {
	db := folder(t)
	db.SetMaxOpenConns(1)
	_, err := db.Exec(`SET TimeZone = 'Asia/Tokyo';
		COPY (SELECT TIMESTAMP_NS '2024-01-31 09:30:00.000000001' AS time) TO '1.parquet';
		COPY (SELECT TIMESTAMPTZ '2024-01-31 09:30:01+00' AS time, 5 AS size) TO '2.parquet'`)
	hxtest.Must(t, err)
	expect(t, db, "SELECT ts, size, filename FROM read_ticks('*.parquet', filename := true)",
		"2024-01-31 09:30:00.000000001|NULL|1.parquet; 2024-01-31 09:30:01|5|2.parquet")
}

func TestZonesAndHours(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time\n2024-03-08T14:30:00.000000001Z\n2024-03-11T13:30:00Z\n2024-03-11T20:00:00Z\n2024-03-12T01:00:00Z\n")
	const file = " FROM read_ticks('a.csv', tz := 'America/New_York'"
	expect(t, db, "SELECT ts, day"+file+", hours := '09:30-16:00')", "2024-03-08 09:30:00.000000001|2024-03-08; 2024-03-11 09:30:00|2024-03-11")
	expect(t, db, "SELECT ts, day, ts_utc"+file+", hours := '18:00-09:00')", "2024-03-11 21:00:00|2024-03-12|2024-03-12 01:00:00")
	expect(t, db, "SELECT count(*)"+file+", hours := '09:00-10:00,16:00-24:00')", "4")
	write(t, "a.csv", "time\n2024-03-08 09:30:00 CST\n")
	expectError(t, db, "FROM read_ticks('a.csv', ignore_errors := true)", "more than one time zone", "--tz")
}

func TestZeroIsAPriceWherePricesComeNearIt(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time,bid,bid_size,price,ask\n1.5,50.01,0,-0.01,0.01\n2.5,0,5,0,0\n3.5,50.02,5,0.01,0.02\n4.5,-1,5,2147483647,0.03\n")
	write(t, "b.csv", "time,bid\n1.5,0\n2.5,1\n")
	expect(t, db, "SELECT bid FROM read_ticks('b.csv')", "0.0; 1.0")
	expect(t, db, "SELECT count(bid), count(bid_size), count(price), count(ask) FROM read_ticks('a.csv')", "2|4|3|4")
}

package ticks

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/hxsql/hxsql/internal/spelling"
)

// LocalFunction is the SQL function that serves [Localiser].
const LocalFunction = "hxsql_local_time"

// Localiser returns a function from an instant to the time on a zone's clocks, both in nanoseconds since 1970.
func Localiser(name string) (func(int64) int64, error) {
	zone, err := spelling.LoadZone(name)
	if err != nil || name == "Local" { // the result must not depend on the machine
		return nil, fmt.Errorf("%s is a zone such as America/New_York, Asia/Shanghai or UTC, not %q", flag("tz"), name)
	}
	var from, to, offset int64 // of the last instant's period between changes of the clocks, in seconds
	return func(nanos int64) int64 {
		if t := time.Unix(0, nanos); t.Unix() < from || t.Unix() >= to {
			_, seconds := t.In(zone).Zone()
			start, end := t.In(zone).ZoneBounds()
			if from, to, offset = start.Unix(), end.Unix(), int64(seconds); end.IsZero() {
				to = math.MaxInt64
			}
		}
		return nanos + offset*second
	}, nil
}

// A session is the hours from its opening until before its close, in nanoseconds after midnight.
type session struct{ open, close int64 }

func (s session) overnight() bool { return s.close < s.open }

// parseHours reads 09:30-16:00, or several such with commas between.
func parseHours(text string) (sessions []session, err error) {
	if text == "" {
		return nil, nil
	}
	read := func(text string) (int64, bool) {
		t, err := spelling.ParseTime(strings.TrimSpace(text), spelling.NoOrder)
		return t.Nanos, err == nil && !t.HasDate && !t.HasZone && t.Nanos <= day
	}
	for span := range strings.SplitSeq(text, ",") {
		from, to, _ := strings.Cut(strings.ReplaceAll(span, "–", "-"), "-")
		open, openOK := read(from)
		end, endOK := read(to)
		if !openOK || !endOK || open == end {
			return nil, fmt.Errorf("%s takes an opening and a closing time, such as 09:30-16:00, 18:00-17:00 or 09:30-11:30,13:00-15:00, not %q", flag("hours"), text)
		}
		sessions = append(sessions, session{open, end})
	}
	return sessions, nil
}

// duringSQL returns the SQL of the test that ts is within any of the sessions. A row without a time passes, to be counted.
func duringSQL(sessions []session, dated bool) string {
	clock := fmt.Sprintf("(epoch_ns(ts) %% %[1]d + %[1]d) %% %[1]d", day)
	bound := func(nanos int64) string { return fmt.Sprint(nanos) }
	if !dated {
		clock = "ts - 86400 * floor(ts / 86400)"
		bound = func(nanos int64) string { return fmt.Sprintf("%v::DOUBLE", float64(nanos)/second) }
	}
	tests := []string{"ts IS NULL"}
	for _, s := range sessions {
		joint := "AND"
		if s.overnight() {
			joint = "OR"
		}
		tests = append(tests, fmt.Sprintf("(%[1]s >= %[2]s %[3]s %[1]s < %[4]s)", clock, bound(s.open), joint, bound(s.close)))
	}
	return strings.Join(tests, " OR ")
}

// daySQL returns the SQL of the day of ts. A session across midnight has the day on which it closes, as at the exchanges.
func daySQL(sessions []session) string {
	for _, s := range sessions {
		if s.overnight() && s.close > 0 {
			return fmt.Sprintf("make_timestamp_ns(epoch_ns(ts) + %d)::DATE", day-s.open)
		}
	}
	return "ts::DATE"
}

package spelling

import (
	"errors"
	"testing"
	"time"
)

var timeSpellings = map[string]string{
	"2024-01-31T09:30:05.123456789Z":           "2024-01-31T09:30:05.123456789Z",
	"2024-01-31 09:30:05.1234567891":           "2024-01-31T09:30:05.123456789Z",
	"2024-01-31 09:30:05,5":                    "2024-01-31T09:30:05.5Z",
	"2024-01-31 09:30:05:050":                  "2024-01-31T09:30:05.05Z",
	"2024-01-31 9:30":                          "2024-01-31T09:30:00Z",
	"2024-01-31":                               "2024-01-31T00:00:00Z",
	"2024-01-31 21:30:05-05:00":                "2024-02-01T02:30:05Z",
	"2024-01-31 09:30:05+01":                   "2024-01-31T08:30:05Z",
	"2024-01-31 09:30:05 +0000 UTC":            "2024-01-31T09:30:05Z",
	"31.01.2024 09:30:05.100 GMT+0530":         "2024-01-31T04:00:05.1Z",
	"2024/1/31 09:30:05":                       "2024-01-31T09:30:05Z",
	"2024.01.31D09:30:05.000000001":            "2024-01-31T09:30:05.000000001Z",
	"20240131 093005065":                       "2024-01-31T09:30:05.065Z",
	"20240131-09:30:05.065":                    "2024-01-31T09:30:05.065Z",
	"20240131T093005Z":                         "2024-01-31T09:30:05Z",
	"20240131093005":                           "2024-01-31T09:30:05Z",
	"31/01/2024 09:30:05":                      "2024-01-31T09:30:05Z",
	"1/31/24 12:30:05 AM":                      "2024-01-31T00:30:05Z",
	"1/31/2024, 1:30:05\u202fpm":               "2024-01-31T13:30:05Z",
	"02/02/2024 09:30:05":                      "2024-02-02T09:30:05Z",
	"03.04.2024 09:30:05":                      "2024-04-03T09:30:05Z",
	"31 Jan 2024 09:30:05":                     "2024-01-31T09:30:05Z",
	"31-JAN-99 09:30:05":                       "1999-01-31T09:30:05Z",
	"September 3, 2024 09:30:05":               "2024-09-03T09:30:05Z",
	"Wed, 31 Jan 2024 09:30:05 GMT":            "2024-01-31T09:30:05Z",
	"Wednesday, January 31, 2024 09:30":        "2024-01-31T09:30:00Z",
	"2016-12-31 23:59:60":                      "2017-01-01T00:00:00Z",
	"31JAN2024:09:30:05.5":                     "2024-01-31T09:30:05.5Z",
	"20240131 093005 1073029":                  "2024-01-31T09:30:05.1073029Z",
	"2024-07-31 09:30:05 EDT":                  "2024-07-31T13:30:05Z",
	"2024-01-31 09:30:05 -0500 EST":            "2024-01-31T14:30:05Z",
	"2024-07-31 09:30:05 America/New_York":     "2024-07-31T13:30:05Z",
	"2024-01-31T09:30:05+08:00[Asia/Shanghai]": "2024-01-31T01:30:05Z",
	"0D09:30:05.000000001":                     "1970-01-01T09:30:05.000000001Z",
	"1 days 09:30:05.25":                       "1970-01-02T09:30:05.25Z",
	"2024-01-31 09: 3: 5":                      "2024-01-31T09:03:05Z",
	"2024年1月31日 09:30:05":                      "2024-01-31T09:30:05Z",
	"202401310930":                             "2024-01-31T09:30:00Z",
	"9:30:05.25":                               "1970-01-01T09:30:05.25Z",
}

func TestTimeSpellings(t *testing.T) {
	for text, want := range timeSpellings {
		parsed, err := ParseTime(text, NoOrder)
		nanos, _ := parsed.UnixNano()
		if got := time.Unix(0, nanos).UTC().Format(time.RFC3339Nano); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestWhatIsNotATime(t *testing.T) {
	for _, text := range []string{
		"", "Total", "12.5", "34200", "1.234.567", "1582329602111000", "2023-02-29", "2024-13-01", "13/13/2024",
		"2024-01-31 09:30:0", "2024-01-31 25:00:00", "2024-01-31 09:30:05.", "2024-01-31 09:30:05 BUY",
		"2024-01-31 13:00 PM", "2024-01-31 09:30:05:5", "30:05.1", "03/04/2024 noon", "May", "2024-01-31T",
	} {
		if got, err := ParseTime(text, NoOrder); !errors.Is(err, ErrNotTime) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestDayAndMonthAreNotGuessed(t *testing.T) {
	for _, text := range []string{"03/04/2024 09:30", "24/03/04"} {
		if _, err := ParseTime(text, NoOrder); !errors.Is(err, ErrOrder) {
			t.Errorf("%s: got %v, want ErrOrder", text, err)
		}
	}
	for order, iso := range map[Order]string{DayFirst: "2005-04-03", MonthFirst: "2005-03-04", YearFirst: "2003-04-05"} {
		got, err := ParseTime("03/04/05", order)
		if want, _ := ParseTime(iso, NoOrder); err != nil || got.Days != want.Days {
			t.Errorf("%s: got day %d, %v; want %s", order, got.Days, err, iso)
		}
	}
	if _, err := ParseTime("31/01/2024", MonthFirst); !errors.Is(err, ErrNotTime) {
		t.Errorf("a date against the given order: got %v", err)
	}
}

func TestEveryDateAgreesWithTheStandardLibrary(t *testing.T) {
	for day := time.Date(1670, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2270; day = day.AddDate(0, 0, 1) {
		got, err := ParseTime(day.Format(time.DateOnly), NoOrder)
		if err != nil || int64(got.Days)*secondsPerDay != day.Unix() {
			t.Fatalf("%v: got day %d, %v", day, got.Days, err)
		}
		if nanos, fits := got.UnixNano(); fits && !time.Unix(0, nanos).Equal(day) {
			t.Fatalf("%v overflowed in silence", day)
		}
	}
}

// FuzzParseTime checks that any text is read safely and as the standard library
// reads it, and that any instant survives each way of writing it.
func FuzzParseTime(f *testing.F) {
	for text := range timeSpellings {
		f.Add(text, int64(1706693405123456789), int16(-300))
	}
	f.Fuzz(func(t *testing.T, text string, nanos int64, zoneMinutes int16) {
		checkAgainstRFC3339(t, text)
		instant := time.Unix(0, nanos/2).In(time.FixedZone("", int(zoneMinutes)%(14*60)*60))
		for layout, order := range map[string]Order{
			time.RFC3339Nano:                          NoOrder,
			"20060102 150405.000000000-0700":          NoOrder,
			"Mon, 2 Jan 2006 15:04:05.999999999-0700": NoOrder,
			"02/01/2006 15:04:05,000000000Z07:00":     DayFirst,
			"1/2/2006 3:04:05.999999999 PM -07:00":    MonthFirst,
		} {
			parsed, err := ParseTime(instant.Format(layout), order)
			if got, _ := parsed.UnixNano(); err != nil || got != instant.UnixNano() {
				t.Errorf("%s: got %d, %v; want %d", instant.Format(layout), got, err, instant.UnixNano())
			}
		}
	})
}

func checkAgainstRFC3339(t *testing.T, text string) {
	t.Helper()
	parsed, err := ParseTime(text, NoOrder)
	got, fits := parsed.UnixNano()
	if quick, ok := ParseISO(text); ok && (err != nil || !fits || quick != got) {
		t.Errorf("%q: the short cut gives %d, and the parser %d, %v", text, quick, got, err)
	}
	if err != nil {
		return
	}
	if !parsed.HasDate && !parsed.HasClock {
		t.Errorf("%q is neither a date nor a time of day", text)
	}
	if want, err := time.Parse(time.RFC3339Nano, text); err == nil && fits && got != want.UnixNano() {
		t.Errorf("%q: got %d, want %d", text, got, want.UnixNano())
	}
}

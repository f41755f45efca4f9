package spelling

import (
	"errors"
	"strconv"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/hxtest"
)

var patternCases = []struct{ pattern, text, want string }{
	{"%a %b %d %T %Z %Y", "Wed Jan 31 09:30:05 EST 2024", "2024-01-31T14:30:05Z"},
	{"%y%m%d %H%M%S", "240131 93005", "2024-01-31T09:30:05Z"},
	{"%Y年%m月%d日 %H時%M分%S.%f秒", "2024年1月31日 9時30分5.25秒", "2024-01-31T09:30:05.25Z"},
	{"%F %H.%M.%S.%f", "2024-01-31 09.30.05", "2024-01-31T09:30:05Z"},
	{"%Y %j %I:%M %p", "2024 366 12:30 am", "2024-12-31T00:30:00Z"},
	{"%H%M%S%f", "93005123", "1970-01-01T09:30:05.123Z"},
	{"%H%M%S%f", "143005123456", "1970-01-01T14:30:05.123456Z"},
	{"%H%M%S%g", "5123", "1970-01-01T00:00:05.123Z"},
	{"%H%M%S%2f", "9300512", "1970-01-01T09:30:05.12Z"},
	{"%T %3f", "09:30:05 7", "1970-01-01T09:30:05.007Z"},
	{"%H%M%S%f", "100123", ""}, // 00:01:00.123 without its zeros
	{"%H%M%S", "96000", ""},
	{"%Y%m%d", "2024131", ""},
	{"%Y %j", "2023 366", ""},
	{"%F", "2024-01-31 09:30", ""},
}

func TestPatterns(t *testing.T) {
	for _, c := range patternCases {
		p, err := NewPattern(c.pattern)
		hxtest.Must(t, err)
		got := ""
		if parsed, err := p.Parse(c.text); err == nil {
			nanos, _ := parsed.UnixNano()
			got = time.Unix(0, nanos).UTC().Format(time.RFC3339Nano)
		}
		if got != c.want {
			t.Errorf("%q as %q: got %q, want %q", c.text, c.pattern, got, c.want)
		}
	}
	for _, pattern := range []string{"yyyy-MM-dd", "%Q", "%m-%d %H", "%I:%M", "%H%"} {
		if _, err := NewPattern(pattern); err == nil {
			t.Errorf("%q passed for a pattern", pattern)
		}
	}
}

func TestASharedZoneNameNeedsItsZone(t *testing.T) {
	parsed, err := ParseTime("2024-11-03 01:30:00 CST", NoOrder) // Chicago's second 01:30 of that night
	if !errors.Is(err, ErrZone) {
		t.Fatalf("got %v, want ErrZone", err)
	}
	for name, want := range map[string]time.Duration{"America/Chicago": 450 * time.Minute, "Asia/Shanghai": -390 * time.Minute, "Europe/Paris": 0} {
		zone, err := LoadZone(name)
		hxtest.Must(t, err)
		if got, err := parsed.In(zone); (err != nil) != (want == 0) || err == nil && got.Nanos != int64(want) {
			t.Errorf("%s: got %v, %v; want %v", name, time.Duration(got.Nanos), err, want)
		}
	}
}

// FuzzPattern checks that any pattern reads any text safely, and that any
// instant survives being written as bare digits.
func FuzzPattern(f *testing.F) {
	for _, c := range patternCases {
		f.Add(c.pattern, c.text, int64(1706693405123456789))
	}
	digits, err := NewPattern("%Y%j %H%M%S%n")
	hxtest.Must(f, err)
	f.Fuzz(func(t *testing.T, pattern, text string, nanos int64) {
		if p, err := NewPattern(pattern); err == nil {
			if parsed, err := p.Parse(text); err == nil && parsed.HasDate != p.HasDate() {
				t.Errorf("%q as %q: got %+v", text, pattern, parsed)
			}
		}
		instant := time.Unix(0, nanos/2).UTC()
		h, m, s := instant.Clock()
		packed := strconv.Itoa((h*1e4+m*100+s)*1e9 + instant.Nanosecond())
		parsed, err := digits.Parse(instant.Format("2006002 ") + packed)
		if got, _ := parsed.UnixNano(); err != nil || got != instant.UnixNano() {
			t.Errorf("%v: got %d, %v", instant, got, err)
		}
		n, _ := ParseNumber(packed, NoMark)
		if got, ok := n.PackedClock(9); !ok || got != parsed.Nanos {
			t.Errorf("%s: got %d after midnight, want %d", packed, got, parsed.Nanos)
		}
	})
}

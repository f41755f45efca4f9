package spelling

import (
	"slices"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // a container may have no zone files
)

// zoneMinutes are the abbreviations that markets use for one zone only, in minutes east of Greenwich.
var zoneMinutes = map[string]int64{
	"Z": 0, "z": 0, "UTC": 0, "UT": 0, "GMT": 0,
	"EST": -300, "EDT": -240, "CDT": -300, "MST": -420, "MDT": -360, "PST": -480, "PDT": -420,
	"AKST": -540, "AKDT": -480, "HST": -600, "BRT": -180,
	"WET": 0, "WEST": 60, "BST": 60, "CET": 60, "CEST": 120, "MEZ": 60, "MESZ": 120, "EET": 120, "EEST": 180, "MSK": 180, "SAST": 120,
	"HKT": 480, "SGT": 480, "JST": 540, "KST": 540,
	"AWST": 480, "ACST": 570, "ACDT": 630, "AEST": 600, "AEDT": 660, "NZST": 720, "NZDT": 780,
}

// sharedZones each stand for several zones: CST for Chicago and for Shanghai.
var sharedZones = []string{"CST", "IST", "AST"}

// regionOf has the zones that a pair of letters stands for all the year round.
var regionOf = map[string]string{"ET": "America/New_York", "CT": "America/Chicago", "PT": "America/Los_Angeles"}

// readZone reads what follows a time of day, and takes its offset off the time.
// An offset overrules the name after it.
func (t *Time) readZone(text string) error {
	t.HasZone = true
	if minutes, ok := zoneMinutes[text]; ok {
		t.Nanos -= minutes * 60 * nanosPerSecond
		return nil
	}
	if seconds, ok := zoneOffset(text); ok {
		t.Nanos -= seconds * nanosPerSecond
		return nil
	}
	if slices.Contains(sharedZones, text) {
		t.Zone = text
		return ErrZone
	}
	name := strings.Trim(text, "[]")
	if region, ok := regionOf[name]; ok {
		name = region
	}
	if !strings.Contains(name, "/") || !t.HasDate {
		return ErrNotTime
	}
	zone, err := LoadZone(name)
	if err != nil {
		return ErrNotTime
	}
	_, seconds := t.wall(zone).Zone()
	t.Nanos -= int64(seconds) * nanosPerSecond
	return nil
}

// zoneOffset reads an offset such as -05:00, GMT+0100 or -0500 EST, as seconds east of Greenwich.
func zoneOffset(text string) (int64, bool) {
	text = strings.TrimPrefix(strings.TrimPrefix(text, "UTC"), "GMT")
	if i := strings.IndexAny(text, " ["); i > 0 && i+1 < len(text) && !isDigit(text[i+1]) && !strings.Contains(text[i+1:], " ") {
		text = text[:i]
	}
	if text == "" {
		return 0, false
	}
	hours, rest := leadingDigits(text[1:])
	minutes := "00"
	switch {
	case len(hours) == 4:
		hours, minutes = hours[:2], hours[2:]
	case strings.HasPrefix(rest, ":"):
		minutes, rest = leadingDigits(rest[1:])
	}
	if rest != "" || hours == "" || len(hours) > 2 || len(minutes) != 2 || value(hours) > 23 || value(minutes) > 59 {
		return 0, false
	}
	offset := 3600*value(hours) + 60*value(minutes)
	if text[0] == '-' {
		return -offset, true
	}
	return offset, text[0] == '+'
}

// In settles an ErrZone, if the zone goes by that name on that date.
func (t Time) In(zone *time.Location) (Time, error) {
	wall := t.wall(zone)
	for _, near := range []time.Duration{0, time.Hour, -time.Hour} { // the hour after a change of the clocks comes twice
		if name, seconds := wall.Add(near).Zone(); name == t.Zone {
			t.Nanos, t.Zone = t.Nanos-int64(seconds)*nanosPerSecond, ""
			return t, nil
		}
	}
	return t, ErrZone
}

// wall returns the instant at which the zone's clocks show t.
func (t Time) wall(zone *time.Location) time.Time {
	return time.Date(1970, 1, 1+int(t.Days), 0, 0, int(t.Nanos/nanosPerSecond), 0, zone)
}

var zones sync.Map // by name; only those that exist, so it cannot grow for ever

// LoadZone is [time.LoadLocation], quick enough to call for each row.
func LoadZone(name string) (*time.Location, error) {
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := time.LoadLocation(name)
	if err == nil {
		zones.Store(strings.Clone(name), zone)
	}
	return zone, err
}

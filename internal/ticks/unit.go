package ticks

import (
	"slices"
	"strings"
)

// Lengths of time, in nanoseconds.
const (
	second = 1_000_000_000
	minute = 60 * second
	hour   = 60 * minute
	day    = 24 * hour
)

// A unit is what a number of the time column counts.
type unit struct {
	name    string
	spelled string
	nanos   int64
	power   int      // up to a second, one unit is 10^power nanoseconds
	words   []string // its other names, as in "time_millis"
}

var allUnits = []unit{
	{"d", "fractions of a day", day, 0, nil},
	{"h", "hours", hour, 0, []string{"hour", "hr", "hh", "stunde", "时"}},
	{"min", "minutes", minute, 0, []string{"minute", "mi", "mn", "分"}},
	{"s", "seconds", second, 9, []string{"second", "sec", "secs", "ss", "sekunde", "秒"}},
	{"ms", "milliseconds", 1e6, 6, []string{"millisecond", "millisec", "millis", "milli", "msec", "msc", "毫秒"}},
	{"us", "microseconds", 1e3, 3, []string{"microsecond", "microsec", "micros", "micro", "usec", "µs", "微秒"}},
	{"ns", "nanoseconds", 1, 0, []string{"nanosecond", "nanosec", "nanos", "nano", "nsec", "纳秒"}},
}

// units are those that a whole time is counted in.
var units = allUnits[3:]

func (u unit) perSecond() float64 { return second / float64(u.nanos) }

func (u unit) names() []string { return append([]string{u.name, u.spelled}, u.words...) }

func (r reading) unit() unit {
	return allUnits[max(0, slices.IndexFunc(allUnits, func(u unit) bool { return u.name == r.Unit }))]
}

func unitNames() List {
	var names List
	for _, u := range units {
		names = append(names, u.name)
	}
	return names
}

func unitNamed(word string) (unit, bool) {
	for _, u := range units {
		if slices.Contains(u.names(), word) {
			return u, true
		}
	}
	return unit{}, false
}

// unitInName returns the unit that ends a name such as time_ms or "Time (s)", or begins one such as ms_of_day.
func (p *profile) unitInName() (unit, bool) {
	words := p.words()
	if len(words) == 0 {
		return unit{}, false
	}
	if containsAny(p.squeezed(), "ofday", "midnight") {
		if u, ok := unitNamed(words[0]); ok {
			return u, true
		}
	}
	return unitNamed(words[len(words)-1])
}

// partInName returns the unit that a name such as UpdateMillisec ends with, and the letters before it.
// A second MM is the minute, a single letter says too little, and two say nothing within a word.
func (p *profile) partInName() (found unit, rest string, ok bool) {
	name := p.squeezed()
	if name == "mm" && p.name != p.written {
		name = "minute"
	}
	rest = name
	for _, u := range allUnits[1:] {
		for _, word := range u.names() {
			before, ends := strings.CutSuffix(name, word)
			standsOut := len(word) > 2 || len(word) == 2 && (slices.Contains(partNames, before) || p.named([]string{word}))
			if ends && standsOut && len(before) < len(rest) {
				found, rest, ok = u, before, true
			}
		}
	}
	return found, rest, ok
}

// The seconds since 1970 between which a number is known for an epoch: 1989
// to 2103. The span is far under a factor of 1,000, so no two units share a number.
const (
	earliestEpoch = 6e8
	latestEpoch   = 4.2e9
)

// epochUnit returns the unit in which a number is a recent date.
func epochUnit(v float64) (unit, bool) {
	for _, u := range units {
		if v >= earliestEpoch*u.perSecond() && v < latestEpoch*u.perSecond() {
			return u, true
		}
	}
	return unit{}, false
}

// holdsEpochs reports whether nearly all cells are recent dates in some unit.
func (p *profile) holdsEpochs() bool {
	epochs := 0
	for _, v := range p.numbers {
		if _, ok := epochUnit(v); ok {
			epochs++
		}
	}
	return 10*epochs > 9*p.cells
}

package ticks

import "slices"

// A unit is what a number of the time column counts.
type unit struct {
	name      string
	spelled   string
	perSecond float64
	power     int      // one unit is 10^power nanoseconds
	words     []string // its other names, as in "time_millis"
}

var units = []unit{
	{"s", "seconds", 1, 9, []string{"sec", "secs"}},
	{"ms", "milliseconds", 1e3, 6, []string{"msec", "millis"}},
	{"us", "microseconds", 1e6, 3, []string{"usec", "micros", "µs"}},
	{"ns", "nanoseconds", 1e9, 0, []string{"nsec", "nanos"}},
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
		if word == u.name || word == u.spelled || slices.Contains(u.words, word) {
			return u, true
		}
	}
	return unit{}, false
}

// unitInName returns the unit that ends a name such as time_ms or "Time (s)".
func (p *profile) unitInName() (unit, bool) {
	words := p.words()
	if len(words) == 0 {
		return unit{}, false
	}
	return unitNamed(words[len(words)-1])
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
		if v >= earliestEpoch*u.perSecond && v < latestEpoch*u.perSecond {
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

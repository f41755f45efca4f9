package spelling

import "math"

// A spreadsheet's number for a date counts the days since 1899-12-30, with the
// time of day as a fraction. Those from 1982 to 2064 are read.
const (
	earliestSerial = 30_000
	latestSerial   = 60_000
	serialOf1970   = 25_569
)

// ParseSerial reads a spreadsheet's number for a date. A spreadsheet keeps
// milliseconds, so what is finer is rounding error.
func ParseSerial(text string, mark Mark) (Time, error) {
	n, err := ParseNumber(text, mark)
	days, fraction := math.Modf(n.Float())
	if err != nil || days < earliestSerial || days >= latestSerial {
		return Time{}, ErrNotTime
	}
	millis := int64(math.Round(fraction * secondsPerDay * 1e3))
	return Time{Days: int32(days) - serialOf1970, Nanos: millis * 1e6, HasDate: true, HasClock: fraction > 0}, nil
}

// AreSerials tells such numbers from seconds after midnight, which are as large.
// Taken as days they all come to round times, and many have too many decimals
// to do so by chance.
func AreSerials(numbers []float64) bool {
	const enough = 20
	near := func(v, tolerance float64) bool { return math.Abs(v-math.Round(v)) < tolerance }
	telling := map[float64]bool{}
	for _, v := range numbers {
		seconds := (v - math.Floor(v)) * secondsPerDay
		if v < earliestSerial || v >= latestSerial || !near(seconds, 0.005) && !near(seconds*1e3, 0.05) {
			return false
		}
		if !near(v*1e6, 1e-3) {
			telling[v] = true
		}
	}
	return len(telling) >= enough
}

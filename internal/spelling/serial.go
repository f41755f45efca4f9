package spelling

import "math"

// ParseSerial reads a spreadsheet's number for a date from 1982 to 2064: the
// days since 1899-12-30, with the time of day as a fraction. A spreadsheet
// keeps milliseconds, so what is finer is rounding error.
func ParseSerial(text string, mark Mark) (Time, error) {
	const earliest, latest, unixEpoch = 30_000, 60_000, 25_569
	n, err := ParseNumber(text, mark)
	days, fraction := math.Modf(n.Float())
	if err != nil || days < earliest || days >= latest {
		return Time{}, ErrNotTime
	}
	millis := int64(math.Round(fraction * secondsPerDay * 1e3))
	return Time{Days: int32(days) - unixEpoch, Nanos: millis * 1e6, HasDate: true, HasClock: fraction > 0}, nil
}

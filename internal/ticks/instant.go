package ticks

import (
	"fmt"
	"math"
	"time"

	"github.com/hxsql/hxsql/internal/spelling"
)

var errNotEpoch = fmt.Errorf("is not a recent date, as the others are; if it is right, give %s", flag("unit"))

// instants reads a dated clock as nanoseconds since 1970.
func (t *Table) instants(p part) reader[int64] {
	c := t.clock
	switch c.form {
	case epoch:
		return cellReader(p, c.time, c.parseEpoch(p.fields[c.time]))
	case timeOfDay:
		midnights, clocks := cellReader(p, c.date, c.date.parseTimestamp(t.options.orderOf(c.date))), cellReader(p, c.time, parseClock)
		return func(cells []string) (int64, error) {
			midnight, err := midnights(cells)
			if err != nil {
				return 0, err
			}
			nanos, err := clocks(cells)
			return midnight + nanos, err
		}
	default:
		return cellReader(p, c.time, c.time.parseTimestamp(t.options.orderOf(c.time)))
	}
}

// seconds reads a clock that has no dates.
func (t *Table) seconds(p part) reader[float64] {
	c := t.clock
	if c.form == elapsed {
		return cellReader(p, c.time, parseReal(p.fields[c.time].mark, c.unit.perSecond))
	}
	return cellReader(p, c.time, func(cell string) (float64, error) {
		nanos, err := parseClock(cell)
		return float64(nanos) / float64(time.Second), err
	})
}

// parseEpoch moves the decimal mark, so that no digit passes through a float.
func (c clock) parseEpoch(f field) func(string) (int64, error) {
	if n, err := spelling.ParseNumber(f.typical, f.mark); err == nil && c.bySize {
		if u, ok := epochUnit(n.Float()); ok {
			c.unit = u
		}
	}
	return func(cell string) (int64, error) {
		n, err := spelling.ParseNumber(cell, f.mark)
		nanos, fits := n.Scaled(c.unit.power)
		switch {
		case err != nil:
			return 0, err
		case c.bySize && (!fits || nanos < earliestEpoch*1e9 || nanos >= latestEpoch*1e9):
			return 0, errNotEpoch
		case !fits, nanos == math.MaxInt64, nanos == -math.MaxInt64: // DuckDB's infinities
			return 0, fmt.Errorf("%w if it counts %s; check %s", errFarDate, c.unit.spelled, flag("unit"))
		}
		return nanos, nil
	}
}

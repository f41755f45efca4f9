package catalog

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// A clock says what the values of a ts column mean.
type clock struct {
	*duck.Type
	unit        string
	start, stop *duck.Exact // in the column's own unit
}

// unitDigits are the decimals of a second that each unit counts.
var unitDigits = map[string]int{"ms": 3, "us": 6, "ns": 9}

func newClock(t *duck.Type, s *settings) (*clock, error) {
	c := &clock{Type: t, unit: s.unit}
	switch class := t.Class(); {
	case t.ID == duck.SQLNull:
		return &clock{Type: duck.Of(duck.Double)}, nil
	case class == duck.Opaque || class == duck.Textual || class == duck.Logical:
		return nil, fmt.Errorf("ts must be a TIMESTAMP, a TIME or a number, not %s; cast it, as in ts::TIMESTAMP_NS%s", t, ifQuoted(t))
	case !c.numeric() && s.unit != "":
		return nil, fmt.Errorf("unit is for a ts that is a number, and a %s has its own", t)
	}
	var err error
	if c.start, err = c.bound(s.start); err != nil {
		return nil, fmt.Errorf("start %w", err)
	}
	if c.stop, err = c.bound(s.stop); err != nil {
		return nil, fmt.Errorf("stop %w", err)
	}
	return c, nil
}

func (c *clock) numeric() bool { return c.Class() == duck.Whole || c.Class() == duck.Floating }

// bound reads start or stop. A time must be of the column's class, since a time
// zone could only be guessed.
func (c *clock) bound(v duck.Value) (*duck.Exact, error) {
	if v == nil {
		return nil, nil
	}
	if c.numeric() {
		x, err := exact(v)
		return &x, err
	}
	if text, ok := v.(string); ok {
		v = parseTime(text, c.Class())
	}
	if x, ok := v.(duck.Exact); ok && x.Class == c.Class() {
		return &x, nil
	}
	if x, ok := v.(duck.Exact); ok && x.Class == duck.TimeOfDay {
		return nil, errors.New("must be of the type of ts; for hours of the day, fit ts::TIME (or ts::TIME_NS, to keep nanoseconds) with each day as a group or a session")
	}
	return nil, fmt.Errorf("must be of the type of ts; cast it to %s", c.Type)
}

var timeFormats = map[duck.Class][]string{
	duck.Civil:     {time.DateTime, "2006-01-02T15:04:05", "2006-01-02 15:04", time.DateOnly},
	duck.Zoned:     {"2006-01-02 15:04:05Z07", "2006-01-02 15:04:05Z07:00", time.RFC3339},
	duck.TimeOfDay: {time.TimeOnly, "15:04"},
}

// parseTime reads an ISO time of a class, or returns nil.
func parseTime(text string, class duck.Class) duck.Value {
	for _, format := range timeFormats[class] {
		t, err := time.Parse(format, text)
		if err != nil {
			continue
		}
		if class == duck.TimeOfDay {
			t = t.AddDate(1970, 0, 0) // from the year 0
		}
		units := big.NewInt(t.Unix())
		units.Mul(units, big.NewInt(1e9)).Add(units, big.NewInt(int64(t.Nanosecond())))
		return duck.Exact{Units: units, Scale: 9, Class: class}
	}
	return nil
}

// checkRange rejects the infinite times, and an epoch that came with no unit.
func (c *clock) checkRange(words []int64, sorted bool) error {
	if len(words) == 0 {
		return nil
	}
	least, greatest := words[0], words[len(words)-1]
	if !sorted {
		least, greatest = slices.Min(words), slices.Max(words)
	}
	infinity := int64(math.MaxInt64)
	if c.ID == duck.Date {
		infinity = math.MaxInt32
	}
	switch {
	case c.Class() == duck.Floating:
		return c.checkSize(max(math.Abs(fromKey(least)), math.Abs(fromKey(greatest))))
	case c.Class() == duck.Whole:
		return c.checkSize(max(-float64(least), float64(greatest)) / math.Pow10(c.Scale))
	case least <= -infinity || greatest >= infinity:
		return errNotFinite
	default:
		return nil
	}
}

var errNotFinite = errors.New("ts is NaN or infinite in some rows; leave them out with isfinite(ts)")

func (c *clock) checkSize(largest float64) error {
	const mostSeconds = 1e11 // the year 5138
	switch {
	case math.IsNaN(largest) || math.IsInf(largest, 0):
		return errNotFinite
	case largest > mostSeconds && c.unit == "":
		return fmt.Errorf("ts reaches %.3g, which is too large for seconds; give its unit, as in {unit: 'ms'}, 'us' or 'ns'", largest)
	default:
		return nil
	}
}

// floats returns the times of a FLOAT or DOUBLE column.
func (c *clock) floats(times []float64) model.Rows[float64] {
	bound := func(x *duck.Exact) *float64 {
		if x == nil {
			return nil
		}
		if c.ID == duck.Float { // so that a bound equals the event that prints alike
			return new(float64(float32(x.Float())))
		}
		return new(x.Float())
	}
	return model.Rows[float64]{Times: times, PerSecond: math.Pow10(unitDigits[c.unit]), Start: bound(c.start), Stop: bound(c.stop)}
}

// ticks returns the times of any other column, as whole ticks. high holds the
// upper halves of a wide DECIMAL.
func (c *clock) ticks(words, high []int64, sorted bool) (model.Rows[int64], error) {
	for i := range high {
		if high[i] != words[i]>>63 {
			return c.rescaled(len(words), func(i int) *big.Int { return duck.FromHalves(high[i], words[i]) })
		}
	}
	if err := c.checkRange(words, sorted); err != nil {
		return model.Rows[int64]{}, err
	}
	if c.ID == duck.Date {
		words = slices.Clone(words)
		for i := range words {
			words[i] *= duck.SecondsPerDay
		}
	}
	start, startFits := onTick(c.start, c.Scale)
	stop, stopFits := onTick(c.stop, c.Scale)
	if !startFits || !stopFits {
		return c.rescaled(len(words), func(i int) *big.Int { return big.NewInt(words[i]) })
	}
	return model.Rows[int64]{Times: words, PerSecond: math.Pow10(c.Scale + unitDigits[c.unit]), Start: start, Stop: stop}, nil
}

// onTick returns a bound in ticks of 10^-scale, if it is a whole number of them.
func onTick(bound *duck.Exact, scale int) (ticks *int64, ok bool) {
	if bound == nil {
		return nil, true
	}
	x := bound.Rat()
	x.Mul(x, new(big.Rat).SetInt(duck.Pow10(scale)))
	return new(x.Num().Int64()), x.IsInt() && x.Num().IsInt64()
}

// rescaled serves times that pass 64 bits and bounds that fall between ticks.
// It takes the finest tick at which all fit, and rounds only below a nanosecond.
func (c *clock) rescaled(n int, units func(i int) *big.Int) (model.Rows[int64], error) {
	values := make([]duck.Exact, n, n+2)
	largest := 0.0
	for i := range values {
		values[i] = duck.Exact{Units: units(i), Scale: c.Scale}
		size, _ := values[i].Units.Float64()
		largest = max(largest, math.Abs(size)/math.Pow10(c.Scale))
	}
	if c.numeric() {
		if err := c.checkSize(largest); err != nil {
			return model.Rows[int64]{}, err
		}
	}
	scale := c.Scale
	for _, bound := range []*duck.Exact{c.start, c.stop} {
		if bound != nil {
			values = append(values, *bound)
			scale, largest = max(scale, bound.Scale), max(largest, math.Abs(bound.Float()))
		}
	}
	const mostTicks = 1 << 62
	for scale > 0 && largest*math.Pow10(scale) > mostTicks {
		scale--
	}
	digits := scale + unitDigits[c.unit]
	ticks, ok := roundTo(values, scale, digits >= unitDigits["ns"])
	if !ok {
		return model.Rows[int64]{}, errors.New("ts, start and stop have too many digits between them; round them, or cast them to DOUBLE")
	}
	rows := model.Rows[int64]{Times: ticks[:n], PerSecond: math.Pow10(digits)}
	if c.start != nil {
		rows.Start = &ticks[n]
	}
	if c.stop != nil {
		rows.Stop = &ticks[len(ticks)-1]
	}
	return rows, nil
}

// roundTo returns values in ticks of 10^-scale, unless one does not fit, or
// would have to be rounded and may not be.
func roundTo(values []duck.Exact, scale int, mayRound bool) (ticks []int64, ok bool) {
	ticks = make([]int64, len(values))
	up, down := duck.Pow10(scale), map[int]*big.Int{}
	var x, rest big.Int
	for i, v := range values {
		if down[v.Scale] == nil {
			down[v.Scale] = duck.Pow10(v.Scale)
		}
		x.DivMod(x.Mul(v.Units, up), down[v.Scale], &rest)
		if !x.IsInt64() || rest.Sign() != 0 && !mayRound {
			return nil, false
		}
		if ticks[i] = x.Int64(); rest.Lsh(&rest, 1).Cmp(down[v.Scale]) >= 0 {
			ticks[i]++
		}
	}
	return ticks, true
}

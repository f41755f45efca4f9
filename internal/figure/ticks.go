package figure

import (
	"math"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot"
)

// maxTicks is the most intervals that the labels cut an axis into.
const maxTicks = 6

// maxDecades is the same for powers of ten, whose labels are longer.
const maxDecades = 5

// Ticks returns round values between lo and hi, with their labels.
func (s Scale) Ticks(lo, hi float64) []plot.Tick {
	switch s {
	case Log:
		return logTicks(lo, hi, formatNumber)
	case LogSeconds:
		return logTicks(lo, hi, formatSeconds)
	case Clock:
		return clockTicks(lo, hi)
	default:
		return linearTicks(lo, hi, formatNumber)
	}
}

// multiples labels each multiple of step between lo and hi.
func multiples(lo, hi, step float64, label func(float64) string) []plot.Tick {
	var ticks []plot.Tick
	first := math.Ceil(lo / step)
	for k := range maxTicks + 1 {
		if v := (first + float64(k)) * step; v <= hi {
			ticks = append(ticks, plot.Tick{Value: v, Label: label(v)})
		}
	}
	return ticks
}

func linearTicks(lo, hi float64, label func(float64) string) []plot.Tick {
	least := hi/maxTicks - lo/maxTicks
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * power
	for _, m := range []float64{5, 2, 1} {
		if m*power >= least {
			step = m * power
		}
	}
	return multiples(lo, hi, step, label)
}

func logTicks(lo, hi float64, label func(float64) string) []plot.Tick {
	from, to := math.Log10(lo), math.Log10(hi)
	if to-from < 0.8 {
		return linearTicks(lo, hi, label)
	}
	if to-from > 2.5 {
		ticks := multiples(from, to, math.Ceil((to-from)/maxDecades), func(e float64) string { return label(math.Pow(10, e)) })
		for i := range ticks {
			ticks[i].Value = math.Pow(10, ticks[i].Value)
		}
		return ticks
	}
	var ticks []plot.Tick
	for e := math.Floor(from); e <= to; e++ {
		for _, m := range []float64{1, 2, 5} {
			if v := m * math.Pow(10, e); v >= lo && v <= hi {
				ticks = append(ticks, plot.Tick{Value: v, Label: label(v)})
			}
		}
	}
	return ticks
}

func clockTicks(lo, hi float64) []plot.Tick {
	const minute, hour, day = 60, 3600, 86400
	as := func(layout string) func(float64) string {
		return func(v float64) string { return time.UnixMicro(int64(math.Round(v * 1e6))).UTC().Format(layout) }
	}
	least := (hi - lo) / maxTicks
	if least < 0.5 {
		return linearTicks(lo, hi, as("05.999999s"))
	}
	for _, unit := range []struct {
		seconds float64
		steps   []float64
		layout  string
	}{
		{1, []float64{1, 2, 5, 10, 15, 30}, time.TimeOnly},
		{minute, []float64{1, 2, 5, 10, 15, 30}, "15:04"},
		{hour, []float64{1, 2, 3, 4}, "15:04"},
		{hour, []float64{12}, "Jan 2 15:04"},
		{day, []float64{1, 2, 7, 14, 28}, "Jan 2"},
	} {
		for _, step := range unit.steps {
			if step*unit.seconds >= least {
				return multiples(lo, hi, step*unit.seconds, as(unit.layout))
			}
		}
	}
	return multiples(lo, hi, math.Ceil(least/day)*day, as(time.DateOnly))
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// formatNumber drops the rounding error of a multiple, as in 3 * 0.1.
func formatNumber(v float64) string {
	if v == 0 {
		return "0" // not -0
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 12, 64), 64)
	return shortExponent.Replace(strconv.FormatFloat(v, 'g', -1, 64))
}

func formatSeconds(v float64) string {
	for _, unit := range []string{" s", " ms", " µs"} {
		if v > 0.099 && unit == " s" || v > 0.99 {
			return formatNumber(v) + unit
		}
		v *= 1000
	}
	return formatNumber(v) + " ns"
}

package ticks

import "slices"

// A rollover says how to tell that times of day have passed midnight: in rows that are in order, the time jumps back.
// Dates do not always show it, as a night session has one trading day on both sides.
type rollover struct {
	direction int64    // 1 if the rows go forward in time, and -1 if back
	jump      int64    // the shortest jump back that is a new day
	symbol    *profile // if the rows come symbol by symbol, and each starts afresh
	dated     bool
}

// findRollover returns nil if a clock cannot pass midnight unseen, or the rows are in no order that would show it.
func (ps profiles) findRollover(c clock) *rollover {
	times := c
	if c.dated() {
		times = c[1:]
	}
	if len(times) == 0 || c.isCount() && !containsAny(c[0].columns[0].squeezed(), "ofday", "midnight") {
		return nil
	}
	// Without symbols, 20:00 and then 04:00 is as likely the next stock.
	r := &rollover{direction: times.sample().direction(), jump: 18 * hour, dated: c.dated()}
	if r.direction == 0 || !times.sample().within(day) {
		return nil
	}
	if i := slices.IndexFunc(ps, (*profile).namesInstrument); i >= 0 {
		runs := slices.Compact(slices.Clone(ps[i].values))
		if r.jump = 12 * hour; len(runs) == len(slices.Compact(slices.Sorted(slices.Values(runs)))) {
			r.symbol = ps[i]
		}
	}
	return r
}

// straggler is the jump forward that marks a late row from before midnight.
const straggler = 23 * hour

// A dayCounter follows the rows of one file.
type dayCounter struct {
	*rollover
	started    bool
	symbol     string
	last       int64
	date, days int64
	evening    bool // the rows of this date began in its second half, as a night session does
}

// next returns how many days to add to a row's time.
func (d *dayCounter) next(t int64, symbol string) int64 {
	var date int64
	if d.dated {
		date = t - (t%day+day)%day
	}
	switch step := (t - d.last) * d.direction; {
	case !d.started || symbol != d.symbol || date != d.date:
		d.started, d.symbol, d.date, d.days = true, symbol, date, 0
		d.evening = (t-date >= day/2) == (d.direction > 0)
	case step < -d.jump && (d.evening || !d.dated):
		d.days += d.direction
	case step > straggler && d.days != 0:
		d.days -= d.direction
	}
	d.last = t
	return d.days
}

// carry adds the days to a vector of times.
func (d *dayCounter) carry(times *Vector, symbols []string, rows int) {
	nulls := times.Nulls
	for row := range rows {
		symbol := ""
		if symbols != nil {
			symbol = symbols[row]
		}
		switch {
		case len(nulls) > 0 && nulls[0] == row:
			nulls = nulls[1:]
		case d.dated:
			times.Ints[row] += day * d.next(times.Ints[row], symbol)
		default:
			times.Floats[row] += float64(day / second * d.next(int64(times.Floats[row]*second), symbol))
		}
	}
}

// carryDays returns what carries the days over midnight in each batch of a file, if its times may need that,
// and the fillers with one more for the symbols that it then drops.
func (t *Table) carryDays(p part, columns []int, fillers []filler) ([]filler, func(*Batch)) {
	ts := slices.Index(columns, 0)
	if t.rollover == nil || ts < 0 {
		return fillers, nil
	}
	if symbol := t.rollover.symbol; symbol != nil {
		fillers = append(fillers, fillTexts(cellReader(p, symbol, func(cell string) (string, error) { return cell, nil })))
	}
	counter := &dayCounter{rollover: t.rollover}
	return fillers, func(b *Batch) {
		var symbols []string
		if len(b.Vectors) > len(columns) {
			symbols, b.Vectors = b.Vectors[len(columns)].Texts, b.Vectors[:len(columns)]
		}
		counter.carry(&b.Vectors[ts], symbols, b.Rows)
	}
}

// notes tells whether the sample passes midnight, and whether it starts again for no reason that the files give.
func (r *rollover) notes(c clock, firstRows []int) (notes []string) {
	counter := dayCounter{rollover: r}
	var passes, restarts bool
	for row, t := range c.sample() {
		if _, begins := slices.BinarySearch(firstRows, row); begins {
			counter = dayCounter{rollover: r}
		}
		if t == unread {
			continue
		}
		before, symbol := counter, ""
		if r.symbol != nil {
			symbol = r.symbol.value(row)
		}
		days := counter.next(t, symbol)
		sameRun := before.started && before.symbol == symbol && before.date == counter.date && before.days == days
		passes, restarts = passes || days != 0, restarts || sameRun && (t-before.last)*r.direction < -hour
	}
	if passes {
		notes = append(notes, midnightNote)
	}
	if restarts {
		notes = append(notes, "the times of day go back by hours, and no date or symbol says why: days or series may be laid over each other")
	}
	return notes
}

const midnightNote = "the times of day pass midnight, so those after it are put on the next day"

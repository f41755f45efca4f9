package ticks

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// Digits such as 93000123 may spell a time of day or count from midnight. A count soon
// has minutes or seconds past 59, so each time that it has none is evidence of a spelling.
const (
	sureChance  = 1e-4 // a count that avoids them by less is taken for a spelling
	doubtChance = 1e-2 // and by less than this is asked about
	// perMinute is the most seconds of a minute that count as independent, as events come in bursts.
	perMinute = 5
)

// A packing is the hypothesis that numbers spell HHMMSS and then so many decimals.
type packing struct {
	decimals int
	seconds  map[int64]bool // those of the day that the numbers come to
	padded   bool           // some have a leading zero, and the full width
}

// packings are those that no number has ruled out, the commonest first.
type packings []*packing

func newPackings() (all packings) {
	for _, decimals := range []int{0, 3, 6, 9, 2} {
		all = append(all, &packing{decimals: decimals, seconds: map[int64]bool{}})
	}
	return all
}

// without drops the packings that a cell rules out. One that is no number is left for the scan to report.
func (all packings) without(cell string, mark spelling.Mark) packings {
	n, err := spelling.ParseNumber(cell, mark)
	if err != nil {
		return all
	}
	width := len(cell) - len(strings.TrimLeft(cell, "0123456789"))
	return slices.DeleteFunc(all, func(p *packing) bool {
		nanos, ok := n.PackedClock(p.decimals)
		if !ok || p.decimals > 0 && !n.Whole() || nanos/second%60 == 0 && !spellsItself(n, p.decimals, nanos) {
			return true
		}
		p.seconds[nanos/second], p.padded = true, p.padded || cell[0] == '0' && width == len("HHMMSS")+p.decimals
		return false
	})
}

// spellsItself is false for a 60th second, which a count has far more often than a clock.
func spellsItself(n spelling.Number, decimals int, nanos int64) bool {
	whole, _ := n.Scaled(-decimals)
	return whole == digitsOf(nanos/second)
}

// digitsOf returns the number HHMMSS of a second of the day.
func digitsOf(s int64) int64 { return s/3600*1e4 + s/60%60*100 + s%60 }

// packings returns those that the sample leaves, and under which its times pass the first minute of the day.
func (p *profile) packings() packings {
	all := newPackings()
	for _, cell := range p.values {
		if all = all.without(cell, p.mark); len(all) == 0 {
			return nil
		}
	}
	return slices.DeleteFunc(all, func(k *packing) bool { return len(k.seconds) == 0 || !k.padded && k.last() < 100 })
}

func (p *packing) last() int64 { return digitsOf(slices.Max(slices.Collect(maps.Keys(p.seconds)))) }

// chances returns how likely a count is to keep to the digits of a clock: if its seconds are independent, and if they come in bursts.
func (p *packing) chances() (independent, bursty float64) {
	seconds := slices.Sorted(maps.Keys(p.seconds))
	first, last := digitsOf(seconds[0]), digitsOf(seconds[len(seconds)-1])
	var grid int64 // a count that goes by 100 avoids them for another reason
	minutes := map[int64]bool{}
	for _, s := range seconds {
		minutes[s/60] = true
		for a := digitsOf(s) - first; a != 0; {
			grid, a = a, grid%a
		}
	}
	var fitting, all float64
	for v := first; v <= last; v += max(grid, 1) {
		if all++; v%100 < 60 && v/100%100 < 60 {
			fitting++
		}
	}
	inner := func(n int) float64 { return math.Pow(fitting/all, float64(max(n-2, 0))) } // the ends are given
	return inner(len(seconds)), inner(min(len(seconds), perMinute*len(minutes)))
}

func (p *packing) sure() bool {
	_, chance := p.chances()
	return p.padded || chance < sureChance
}

// surelyPacked reports whether the sample alone shows that numbers spell times of day.
func (p *profile) surelyPacked() bool { return slices.ContainsFunc(p.packings(), (*packing).sure) }

// findPacking reports whether numbers spell times of day, and with how many decimals. It reads on while that is in doubt.
// The unit is the one that was given or named, if any.
func (j *judge) findPacking(p *profile, u unit) (decimals int, ok bool, err error) {
	all, err := j.weigh(p)
	if err != nil || len(all) == 0 {
		return 0, false, err
	}
	sure := slices.IndexFunc(all, (*packing).sure)
	k := all[max(sure, 0)]
	chance, _ := k.chances()
	inItsUnit := k.decimals != 2 && (u.nanos == 0 || u.power == 9-k.decimals)
	pastADay := k.last() > day/second // as a count; so it is 08:64 or later on a clock
	pattern := "%H%M%S" + map[bool]string{true: fmt.Sprintf("%%%df", k.decimals), false: ".%f"}[k.decimals > 0]
	switch {
	case sure >= 0 && k.decimals == 0 && !k.padded && k.last() < 2400 && p.whole():
		pattern = "%H%M or %H%M%S"
	case sure >= 0, inItsUnit && pastADay && j.hasDates():
		return k.decimals, true, nil
	case !inItsUnit || !pastADay && chance >= doubtChance:
		return 0, false, nil
	}
	return 0, false, fmt.Errorf("column %s holds numbers such as %s, which may spell a time of day or be a count: give %s with %s for the first, or %s for the second",
		p.name, p.first, flag("time-format"), pattern, countFormat)
}

// weigh returns the packings that are left when one is sure, or at the end of the files.
func (j *judge) weigh(p *profile) (packings, error) {
	const lookEvery = 4096
	all, rows := p.packings(), 0
	if len(all) == 0 || j.all == nil || slices.ContainsFunc(all, (*packing).sure) {
		return all, nil
	}
	for cell, err := range j.all(p) {
		if err != nil {
			return nil, err
		}
		if len(all) == 0 || rows%lookEvery == 0 && slices.ContainsFunc(all, (*packing).sure) {
			break
		}
		all, rows = all.without(cell, p.mark), rows+1
	}
	return all, nil
}

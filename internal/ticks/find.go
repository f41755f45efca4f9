package ticks

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// How strongly a column's name says that it holds the time.
const (
	unnamed = iota
	timeLike
	plain // the time of the event, as against that of its receipt or last update
)

// plainTimeNames are compared without punctuation.
var plainTimeNames = []string{
	"ts", "t", "time", "timestamp", "datetime", "tsevent", "eventtime", "tradetime",
	"时间", "成交时间", "時間", "時刻", "시간", "время", "zeit", "uhrzeit", "heure", "hora",
}

// The scores of a column as the time, from its values and its name together.
const (
	scoreLastResort = 1 // reading it will say what is wrong
	scoreDate       = 2
	scoreOrdered    = 3 // numbers that run one way, and are named like a time or as large as a date
	scoreHour       = 4
	scoreSpelled    = 5 // what can only be a time
	scoreNamed      = 7 // a time that is named like one, or any number that is plainly named
	scorePlain      = 11
)

// mostTied is the most columns that are compared in pairs.
const mostTied = 40

// findTime returns the column that is more like a time than any other.
func (j *judge) findTime() (*profile, error) {
	var best profiles
	top := scoreLastResort
	for _, p := range j.profiles {
		switch score := j.timeScore(p); {
		case score > top:
			best, top = profiles{p}, score
		case score == top:
			best = append(best, p)
		}
	}
	if len(best) > 1 && len(best) <= mostTied {
		best = j.breakTie(best)
	}
	switch ps := j.profiles; {
	case len(best) == 1 && (top > scoreLastResort || !j.headerless || !ps[0].ordered()):
		return best[0], nil
	case len(best) > 1 && top > scoreLastResort:
		return nil, fmt.Errorf("the time may be in column %s: name one with %s", strings.Join(best.names()[:min(len(best), mostTied)], " or "), flag("time"))
	case len(ps) == 1, j.headerless && ps[0].ordered():
		return ps[0], nil
	}
	return nil, fmt.Errorf("no column is plainly the time: name one of %s with %s", j.names().brief(), flag("time"))
}

// timeScore weighs the evidence of the name and of the values. At 0 there is none.
func (j *judge) timeScore(p *profile) int {
	rank := p.nameRank()
	asTime := [...]int{unnamed: scoreSpelled, timeLike: scoreNamed, plain: scorePlain + p.placeBonus()}[rank]
	switch epochs := p.holdsEpochs(); {
	case p.spellsDates() && (rank < plain || p.stamps == 0):
		return scoreDate
	case p.holdsStamps(), p.holdsTimes(p.clocks):
		return asTime
	case !p.numeric():
		return min(rank, scoreLastResort)
	case p.named(idWords):
		return 0
	case epochs && p.inFuture() && (rank == unnamed || len(p.leaf()) == 1):
		return scoreLastResort
	case epochs && rank > unnamed:
		return asTime
	case rank == plain:
		return scoreNamed + p.placeBonus()
	case j.isHour(p):
		return scoreHour
	case !epochs && p.runsOneWay() && p.surelyPacked():
		return scoreSpelled
	case p.ordered() && (epochs || rank == timeLike):
		return scoreOrdered
	case rank == timeLike:
		return scoreDate
	}
	return 0
}

// placeBonus puts a trade's time before that of its message, and that before one nested in the message.
func (p *profile) placeBonus() int {
	switch {
	case p.inList:
		return 1
	case p.leaf() != p.written && p.squeezed() != "hdtsevent":
		return -1
	}
	return 0
}

func (p *profile) nameRank() int {
	words := wordsOf(p.leaf())
	if _, ok := p.unitInName(); ok && len(words) > 1 {
		words = words[:len(words)-1]
	}
	switch whole := p.squeezed(); {
	case slices.Contains(plainTimeNames, strings.Join(words, "")), slices.Contains(plainTimeNames, whole):
		return plain
	case containsAny(whole, "time", "时间", "ofday", "midnight"), p.named([]string{"ts", "epoch", "unix", "date", "seconds"}):
		return timeLike
	}
	return unnamed
}

// inFuture reports whether numbers that are as large as dates are dates that no tick can have yet, as many ids are.
func (p *profile) inFuture() bool {
	u, ok := epochUnit(p.median())
	return ok && p.median()/u.perSecond() > float64(time.Now().AddDate(1, 0, 0).Unix())
}

// breakTie drops ids, and of columns that hold the same instants keeps the finest.
func (j *judge) breakTie(tied profiles) profiles {
	if !slices.ContainsFunc(tied, func(p *profile) bool { return !p.spellsDates() }) {
		if best := likeliestDates(tied); len(best) > 0 {
			return best
		}
	}
	times := map[*profile]series{}
	for _, p := range tied {
		times[p] = j.selfEvident(p)
	}
	var kept profiles
	for i, p := range tied {
		outdone := func(k int) bool {
			mine, theirs := times[p], times[tied[k]]
			return k != i && (theirs.refines(mine) && (k < i || !mine.refines(theirs)) || isIDBeside(p, mine, theirs))
		}
		if !slices.ContainsFunc(positions(len(tied)), outdone) {
			kept = append(kept, p)
		}
	}
	if kept == nil {
		return tied
	}
	return kept
}

func positions(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// isIDBeside reports whether a column is whole numbers that pass for seconds since 1970, but are far from the finer times of another.
func isIDBeside(p *profile, mine, theirs series) bool {
	mine, theirs = mine.known(), theirs.known()
	return p.numeric() && len(mine) > 0 && len(theirs) > 0 &&
		mine.resolution() >= second && theirs.resolution() < second && math.Abs(float64(mine[0]-theirs[0])) > day
}

// selfEvident returns the times of a column that can be read without a doubt, or else none.
func (j *judge) selfEvident(p *profile) series {
	if c := j.selfEvidentClock(p); c != nil {
		return c.sample()
	}
	return nil
}

func (j *judge) selfEvidentClock(p *profile) clock {
	if !p.holdsStamps() && !p.holdsTimes(p.clocks) && !p.holdsEpochs() {
		return nil
	}
	lead, err := j.read(p, "")
	if err != nil {
		return nil
	}
	return clock{lead}
}

// finestTwin returns a clock of another column that has the same times with more digits, as MetaTrader's time_msc has, or else c.
func (j *judge) finestTwin(c clock) clock {
	times := c.sample()
	if c.isCount() || j.options.Unit != "" || times.resolution() == 1 {
		return c
	}
	for _, p := range j.others(c) {
		if twin := j.selfEvidentClock(p); twin != nil && !containsAny(p.squeezed(), "recv", "receiv", "local", "arriv", "capture") {
			if finer := twin.sample(); finer.resolution() < min(second, times.resolution()) && finer.refines(times) {
				c, times = twin, finer
			}
		}
	}
	return c
}

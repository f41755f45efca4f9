package ticks

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// plainTimeNames leave no doubt that a column holds the time of the event, as
// against that of its receipt or last update. They are compared without punctuation.
var plainTimeNames = []string{"ts", "t", "time", "timestamp", "datetime", "tsevent", "hdtsevent", "eventtime", "tradetime"}

// findTime returns the column that the user named, or else the one that is
// more like a time than any other.
func (ps profiles) findTime(name string, headerless bool) (*profile, error) {
	if name != "" {
		return ps.namedTime(name)
	}
	var best profiles
	top := 1
	for _, p := range ps {
		switch score := p.timeScore(); {
		case score > top:
			best, top = profiles{p}, score
		case score == top:
			best = append(best, p)
		}
	}
	switch {
	case len(best) == 1:
		return best[0], nil
	case len(best) > 1:
		return nil, fmt.Errorf("the time may be in column %s: name one with %s", strings.Join(best.names(), " or "), flag("time"))
	case len(ps) == 1, headerless && ps[0].ordered():
		return ps[0], nil
	}
	return nil, fmt.Errorf("no column is plainly the time: name one of %s with %s", strings.Join(ps.names(), ", "), flag("time"))
}

// namedTime finds a column by its name, or by its position from 1.
func (ps profiles) namedTime(name string) (*profile, error) {
	names := ps.names()
	if position, err := strconv.Atoi(name); err == nil && !names.has(name) && position >= 1 && position <= len(ps) {
		return ps[position-1], nil
	}
	if _, err := names.Find(name); err != nil {
		return nil, err
	}
	return ps[names.index(name)], nil
}

// timeScore weighs the evidence of the name and of the values. At 0 there is none.
func (p *profile) timeScore() int {
	name := p.nameScore()
	switch {
	case p.holdsStamps(), p.holdsTimes(p.clocks):
		return 2 + name
	case p.holdsDates():
		return 1
	case p.holdsEpochs() && name > 0:
		return 2 + name
	case p.holdsEpochs() && p.ordered():
		return 1
	case p.mostly(len(p.numbers)):
		return name
	}
	return min(name, 1) // if nothing is better, reading it will say what is wrong
}

func (p *profile) nameScore() int {
	words := p.words()
	if _, ok := p.unitInName(); ok && len(words) > 1 {
		words = words[:len(words)-1]
	}
	joined := strings.Join(words, "")
	switch {
	case slices.Contains(plainTimeNames, joined):
		return 3
	case strings.Contains(joined, "time"), p.named([]string{"ts", "epoch", "unix", "date", "seconds"}):
		return 1
	}
	return 0
}

// findDate returns the column that gives times of day their date, if one does.
func (ps profiles) findDate() *profile {
	dates := slices.DeleteFunc(slices.Clone(ps), func(p *profile) bool { return !p.holdsDates() })
	if i := slices.IndexFunc(dates, func(p *profile) bool { return List(dateWords).has(strings.Join(p.words(), "")) }); i >= 0 {
		return dates[i]
	}
	if len(dates) == 1 {
		return dates[0]
	}
	return nil
}

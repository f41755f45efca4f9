package ticks

import (
	"cmp"

	"github.com/hxsql/hxsql/internal/spelling"
)

// A Kind is the SQL type of a Column.
type Kind int

// The kinds, and the field of a [Vector] that holds each.
const (
	Text      Kind = iota // VARCHAR, in Texts
	Real                  // DOUBLE, in Floats
	Integer               // BIGINT, in Ints
	Date                  // DATE, in Ints: days since 1970
	Timestamp             // TIMESTAMP_NS, in Ints: nanoseconds since 1970
)

// kindOf gives a column the narrowest kind that holds all of its first values.
// Symbols are text and prices are real whatever those show, as later ones may differ.
func (t *Table) kindOf(s slot) Kind {
	p := s.own
	if p == nil {
		return t.addedKind(s.name)
	}
	datesAreClear := p.doubtful == "" || t.options.orderOf(p) != spelling.NoOrder
	switch {
	case t.among(t.options.AsNumber, s):
		return Real
	case t.among(t.options.AsText, s), p.named(symbolWords), p.cells == 0:
		return Text
	case p.dates == p.cells && p.holdsDates() && datesAreClear:
		return Date
	case p.integers == p.cells && !p.codes && !p.mayGainDecimals():
		return Integer
	case len(p.numbers) == p.cells && !p.codes:
		return Real
	case p.stamps+p.dates == p.cells && p.holdsStamps() && datesAreClear && (!p.sharedZone || t.options.Zone != ""):
		return Timestamp
	}
	return Text
}

func (t *Table) addedKind(name string) Kind {
	switch {
	case name == FileColumn:
		return Text
	case t.clock.dated():
		return Timestamp
	}
	return Real
}

// orderOf returns the order of a column's dates.
func (o Options) orderOf(p *profile) spelling.Order { return cmp.Or(o.DateOrder, p.order) }

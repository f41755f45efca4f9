package ticks

import (
	"errors"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// instants reads a file's times as nanoseconds: the sum of the clock's pieces.
func (t *Table) instants(p part) reader[int64] {
	if len(t.clock) == 1 {
		return t.clock[0].reader(p)
	}
	var pieces []reader[int64]
	var optional []bool
	for _, piece := range t.clock {
		pieces, optional = append(pieces, piece.reader(p)), append(optional, piece.optional())
	}
	return func(cells []string) (sum int64, err error) {
		for i, read := range pieces {
			nanos, err := read(cells)
			if err != nil && !(optional[i] && errors.Is(err, errMissing)) {
				return 0, err
			}
			sum += nanos
		}
		return sum, nil
	}
}

// seconds reads a clock that has no dates.
func (t *Table) seconds(p part) reader[float64] {
	if c := t.clock; c.isCount() {
		column := c[0].columns[0]
		return cellReader(p, column, parseReal(p.fields[column].mark, c[0].unit().perSecond()))
	}
	read := t.instants(p)
	return func(cells []string) (float64, error) {
		nanos, err := read(cells)
		return float64(nanos) / second, err
	}
}

// reader reads a piece from a file.
func (p piece) reader(file part) reader[int64] {
	f := file.fields[p.columns[0]]
	if n, err := spelling.ParseNumber(f.typical, f.mark); err == nil && p.BySize {
		if u, ok := epochUnit(n.Float()); ok {
			p.Unit = u.name
		}
	}
	parse := p.parser(f.mark)
	if len(p.columns) == 1 {
		return cellReader(file, p.columns[0], parse)
	}
	var positions []int
	for _, column := range p.columns {
		positions = append(positions, file.fields[column].position)
	}
	return func(cells []string) (int64, error) {
		parts := make([]string, len(positions))
		for i, position := range positions {
			if parts[i] = cells[position]; spelling.Missing(parts[i]) {
				return 0, errMissing
			}
		}
		text := strings.Join(parts, " ")
		nanos, err := parse(text)
		if err != nil {
			return 0, cellError(p.Column, text, err)
		}
		return nanos, nil
	}
}

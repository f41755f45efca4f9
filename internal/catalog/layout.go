package catalog

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
)

// A role is what a word of a buffered row stands for.
type role int

const (
	tsRole     role = iota
	tsHighRole      // the upper half of a wide DECIMAL
	typeRole
	priceRole
	markRole
	seqRole
	sessionRole
	roles
)

var roleNames = [roles]string{"ts", "ts", "type", "price", "mark", "seq", "session"}

// columns are the arguments of an aggregate that vary by row; nil where absent.
type columns [roles]*duck.Vector

// An encoder turns the rows from..to of a column into one word each. It may
// return the words of the scratch space, or DuckDB's own.
type encoder func(v *duck.Vector, from, to int, scratch *scratch) ([]int64, error)

// scratch is room for a chunk of one column.
type scratch struct {
	words  []int64
	floats []float64
}

// A layout is how a group's rows are buffered, and all else that follows from
// the types of the arguments and from the options. It never changes, apart
// from its dictionaries, and the groups of many threads and queries share it.
type layout struct {
	*settings
	clock           *clock
	types, sessions labelling

	words    []role // of each row
	encoders [roles]encoder
}

func newLayout(s *settings, in *columns) (*layout, error) {
	clock, err := newClock(in[tsRole].Type, s)
	if err != nil {
		return nil, err
	}
	l := &layout{settings: s, clock: clock}
	for r, v := range in {
		if v == nil {
			continue
		}
		if l.encoders[r], err = l.encoder(role(r), v.Type); err != nil {
			return nil, err
		}
		l.words = append(l.words, role(r))
	}
	return l, nil
}

func (l *layout) encoder(r role, t *duck.Type) (encoder, error) {
	class := t.Class()
	switch {
	case t.ID == duck.SQLNull:
		return nil, nil // every row is skipped
	case r == typeRole && (t.Scale > 0 || class != duck.Whole) && !slices.Contains([]duck.Class{duck.Textual, duck.Floating, duck.Logical}, class):
		return nil, fmt.Errorf("type must be a string, a whole number, a DOUBLE or a boolean, not %s; cast it to VARCHAR", t)
	case r == typeRole:
		return l.types.encoder(roleNames[r], t)
	case r == sessionRole:
		return l.sessions.encoder(roleNames[r], t)
	case (r == priceRole || r == markRole) && class != duck.Whole && class != duck.Floating:
		return nil, fmt.Errorf("%s must be a number, not %s%s", roleNames[r], t, ifQuoted(t))
	case r == priceRole || r == markRole:
		return floatKeys, nil
	case r == seqRole && (class == duck.Opaque || class == duck.Textual):
		return nil, fmt.Errorf("seq must be a number or a time, not %s%s", t, ifQuoted(t))
	case r != seqRole && isWide(t):
		return halves(r == tsHighRole), nil
	default:
		return orderedEncoder(t), nil
	}
}

// keepsEmpty reports whether a row with no event still says that its session was
// watched. It is buffered with a ts of nullWord.
func (l *layout) keepsEmpty() bool {
	return l.start != nil && l.stop != nil && l.encoders[sessionRole] != nil
}

// Width implements [duck.Layout].
func (l *layout) Width() int { return len(l.words) }

// Close implements [duck.Layout].
func (l *layout) Close() {
	l.types.dictionary.memory.Close()
	l.sessions.dictionary.memory.Close()
}

// isWide reports whether a type of ts needs two words.
func isWide(t *duck.Type) bool {
	const narrowDigits = 18
	return t.ID == duck.Decimal && t.Width > narrowDigits
}

// orderedEncoder keeps the order of the values of a type.
func orderedEncoder(t *duck.Type) encoder {
	if t.Class() == duck.Floating {
		return floatKeys
	}
	return func(v *duck.Vector, from, to int, scratch *scratch) ([]int64, error) {
		words, err := v.Integers(from, to, scratch.words)
		if errors.Is(err, duck.ErrOverflow) {
			err = fmt.Errorf("%w; scale it down, or cast it to DOUBLE", err)
		}
		return words, err
	}
}

func floatKeys(v *duck.Vector, from, to int, scratch *scratch) ([]int64, error) {
	words := scratch.words[:to-from]
	for i, x := range v.Floats(from, to, scratch.floats) {
		words[i] = toKey(x)
	}
	return words, nil
}

func halves(upper bool) encoder {
	return func(v *duck.Vector, from, to int, scratch *scratch) ([]int64, error) {
		words := scratch.words[:to-from]
		for i := range words {
			high, low := v.Halves(from + i)
			if words[i] = low; upper {
				words[i] = high
			}
		}
		return words, nil
	}
}

// toKey maps floats to integers of the same order, so that one sort serves
// every type. Adding zero makes the two zeros one.
func toKey(x float64) int64 { return flipNegative(int64(math.Float64bits(x + 0))) }

func fromKey(key int64) float64 { return math.Float64frombits(uint64(flipNegative(key))) }

func flipNegative(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

// fromKeys decodes keys into dst, which is as long.
func fromKeys(dst []float64, keys []int64) []float64 {
	for i, key := range keys {
		dst[i] = fromKey(key)
	}
	return dst
}

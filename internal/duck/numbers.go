package duck

import (
	"errors"
	"math"
	"math/big"
)

// ErrOverflow says that a 128-bit or unsigned value does not fit an int64.
var ErrOverflow = errors.New("a value does not fit 64 bits")

// Integers returns the rows from..to of a vector of booleans, whole numbers or
// times, as they are stored: a DECIMAL or a time in units of its Scale, a DATE
// in days. The result is scratch, or DuckDB's own memory, which is read only.
// NULL rows hold anything.
func (v *Vector) Integers(from, to int, scratch []int64) ([]int64, error) {
	dst := scratch[:to-from]
	switch v.storage {
	case TinyInt:
		return convert(dst, view[int8](v, from, to)), nil
	case SmallInt:
		return convert(dst, view[int16](v, from, to)), nil
	case Integer, Date:
		return convert(dst, view[int32](v, from, to)), nil
	case UTinyInt, Boolean:
		return convert(dst, view[uint8](v, from, to)), nil
	case USmallInt:
		return convert(dst, view[uint16](v, from, to)), nil
	case UInteger:
		return convert(dst, view[uint32](v, from, to)), nil
	case UBigInt, HugeInt, UHugeInt:
		for i := range dst {
			w := v.wide(from + i)
			dst[i] = int64(w.low)
			if fits := w.high == dst[i]>>63 && (v.storage == HugeInt || dst[i] >= 0); !fits && !v.Null(from+i) {
				return nil, ErrOverflow
			}
		}
		return dst, nil
	default:
		return view[int64](v, from, to), nil
	}
}

// Floats is like Integers for a vector of numbers, and gives the nearest
// float64 to each.
func (v *Vector) Floats(from, to int, scratch []float64) []float64 {
	dst := scratch[:to-from]
	switch v.storage {
	case Double:
		return view[float64](v, from, to)
	case Float:
		return convert(dst, view[float32](v, from, to))
	}
	const exactPowers = 22 // the powers of ten that a float64 holds exactly
	divisor := math.Pow10(v.Type.Scale)
	for i := range dst {
		w := v.wide(from + i)
		if x := int64(w.low); w.high == x>>63 && -1<<53 <= x && x <= 1<<53 && v.Type.Scale <= exactPowers && v.storage != UHugeInt {
			dst[i] = float64(x) / divisor
		} else {
			dst[i] = v.exact(from + i).Float()
		}
	}
	return dst
}

func convert[D int64 | float64, S int8 | int16 | int32 | uint8 | uint16 | uint32 | float32](dst []D, src []S) []D {
	for i, x := range src {
		dst[i] = D(x)
	}
	return dst
}

// Halves returns the two words of a row that is stored as an integer.
func (v *Vector) Halves(row int) (high, low int64) {
	w := v.wide(row)
	return w.high, int64(w.low)
}

// FromHalves returns the integer whose two words are given.
func FromHalves(high, low int64) *big.Int {
	x := big.NewInt(high)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(uint64(low)))
}

// ToHalves is the inverse of FromHalves.
func ToHalves(x *big.Int) (high, low int64) {
	var part big.Int
	low = int64(part.And(x, lowWord).Uint64())
	return part.Rsh(x, 64).Int64(), low
}

var lowWord = new(big.Int).SetUint64(math.MaxUint64)

// wide returns a row that is stored as an integer of any size.
func (v *Vector) wide(row int) wide {
	var x int64
	switch v.storage {
	case HugeInt, UHugeInt:
		return *at[wide](v, row)
	case UBigInt:
		return wide{low: *at[uint64](v, row)}
	case TinyInt:
		x = int64(*at[int8](v, row))
	case SmallInt:
		x = int64(*at[int16](v, row))
	case Integer, Date:
		x = int64(*at[int32](v, row))
	case UTinyInt, Boolean:
		x = int64(*at[uint8](v, row))
	case USmallInt:
		x = int64(*at[uint16](v, row))
	case UInteger:
		x = int64(*at[uint32](v, row))
	default:
		x = *at[int64](v, row)
	}
	return wide{uint64(x), x >> 63}
}

func (v *Vector) exact(row int) Exact {
	high, low := v.Halves(row)
	units := FromHalves(high, low)
	switch {
	case v.storage == UHugeInt && high < 0:
		units.Add(units, new(big.Int).Lsh(big.NewInt(1), 128))
	case v.storage == Date:
		units.Mul(units, big.NewInt(SecondsPerDay))
	}
	return Exact{units, v.Type.Scale, v.Type.Class()}
}

// SecondsPerDay turns a DATE into a time.
const SecondsPerDay = 86400

// An Exact is a whole or decimal number, or a time in seconds: Units / 10^Scale.
type Exact struct {
	Units *big.Int
	Scale int
	Class Class
}

// Pow10 returns 10^n.
func Pow10(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// Rat returns the number as a fraction.
func (x Exact) Rat() *big.Rat { return new(big.Rat).SetFrac(x.Units, Pow10(x.Scale)) }

// Float returns the nearest float64.
func (x Exact) Float() float64 {
	f, _ := x.Rat().Float64()
	return f
}

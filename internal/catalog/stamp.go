package catalog

import (
	"fmt"
	"math/big"

	"github.com/hxsql/hxsql/internal/duck"
)

// echoIDs are the types of ts that a function returns as they came.
var echoIDs = []duck.ID{
	duck.Timestamp, duck.TimestampS, duck.TimestampMS, duck.TimestampNS, duck.TimestampTZ, duck.TimestampTZNS,
	duck.Date, duck.Time, duck.TimeNS, duck.Float, duck.Double,
	duck.TinyInt, duck.SmallInt, duck.Integer, duck.BigInt, duck.HugeInt,
	duck.UTinyInt, duck.USmallInt, duck.UInteger, duck.UBigInt, duck.UHugeInt,
}

// anyDecimal is what every DECIMAL comes back as, with its value intact. The
// result type of an overload is fixed, and DuckDB cannot choose among overloads
// by width and scale.
var anyDecimal = &duck.Type{ID: duck.Decimal, Width: 38, Scale: 18}

// A stamp is a ts on its way back to SQL.
type stamp struct{ high, low int64 }

func asStamp(id duck.ID) duck.Shape[stamp] {
	switch t := duck.Of(id); {
	case id == duck.Decimal:
		return duck.Shape[stamp]{Type: anyDecimal, Put: func(v *duck.Vector, row int, s stamp) { v.SetHalves(row, s.high, s.low) }}
	case t.Class() == duck.Floating:
		return duck.Shape[stamp]{Type: t, Put: func(v *duck.Vector, row int, s stamp) { v.SetFloat(row, fromKey(s.low)) }}
	default:
		return duck.Shape[stamp]{Type: t, Put: func(v *duck.Vector, row int, s stamp) { v.SetInteger(row, s.low) }}
	}
}

// stamper returns the function that gives the ts of a row.
func (s *series) stamper() func(row int) (stamp, error) {
	low, high := s.columns[tsRole], s.columns[tsHighRole]
	if s.echo != duck.Decimal {
		return func(row int) (stamp, error) { return stamp{low: low[row]}, nil }
	}
	up, down, limit := duck.Pow10(anyDecimal.Scale), duck.Pow10(s.clock.Scale), duck.Pow10(anyDecimal.Width)
	var rest big.Int
	return func(row int) (stamp, error) {
		x := big.NewInt(low[row])
		if high != nil {
			x = duck.FromHalves(high[row], low[row])
		}
		x.QuoRem(x.Mul(x, up), down, &rest)
		if s.clock.Class() != duck.Whole || rest.Sign() != 0 || x.CmpAbs(limit) >= 0 {
			return stamp{}, fmt.Errorf("a ts of %s cannot be returned as it is; cast it to %s or DOUBLE", s.clock.Type, anyDecimal)
		}
		var result stamp
		result.high, result.low = duck.ToHalves(x)
		return result, nil
	}
}

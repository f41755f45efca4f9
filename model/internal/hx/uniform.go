// The numbers that spread residuals over their tick's probability.

package hx

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/special"
)

// uniform returns a number from 0 to 1 that depends only on when a gap began,
// on its place in its session and on a type. So later events never change a
// residual, and a [Filter] gives the same ones as a [Score].
func uniform(from float64, gap, typ int) float64 {
	z := math.Float64bits(from)*0xd1342543de82ef95 + (uint64(gap)<<8+uint64(typ)+1)*special.GoldenStep
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9 // the finaliser of SplitMix64
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return float64((z^z>>31)>>11) * 0x1p-53
}

func (g *Gaps) uniform(gap, typ int) float64 {
	first := 0
	if session, _ := slices.BinarySearch(g.Ends, gap+1); session > 0 {
		first = g.Ends[session-1]
	}
	return uniform(g.from[gap], gap-first, typ)
}

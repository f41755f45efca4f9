// Exponential decay at a whole grid of rates at once, from a table.

package vec

import "math"

// GridPoints is the number of decay rates that [DecayGrid] follows. Point j decays at 4^j.
const GridPoints = 32

// Octaves is the number of powers of two that [Encode] tells apart.
const Octaves = 64

// A code is the index in gridTable of exp(-gap), for a gap rounded to 16
// steps an octave. Each row of the table belongs to one of the 32 steps in a
// factor of four and runs through the powers of four, so the decays of all
// points lie side by side and no exponential is ever computed.
const gridRow = 2 * GridPoints

var gridTable = func() (table [32 * gridRow]float64) {
	for step := range 32 {
		middle := math.Ldexp(1+(float64(step%16)+0.5)/16, step/16-Octaves)
		for j := range gridRow {
			if z := math.Ldexp(middle, 2*j); z < DecayLimit {
				table[step*gridRow+j] = math.Exp(-z)
			}
		}
	}
	return table
}()

// Encode rounds each gap times scale for [DecayGrid], and notes which power of two
// it lies in. Products outside 2^-64 to 1 count as the nearer end.
func Encode(codes []uint16, octaves []uint8, gaps []float64, scale float64) {
	codes, octaves = codes[:len(gaps)], octaves[:len(gaps)]
	for i, gap := range gaps {
		steps := uint16(math.Float64bits(gap*scale) >> 48)
		steps = min(max(steps, lowestStep)-lowestStep, Octaves*16-1)
		codes[i], octaves[i] = steps%32*gridRow+steps/32, uint8(steps/16)
	}
}

// lowestStep is the leading 16 bits of 2^-Octaves.
const lowestStep = (1023 - Octaves) * 16

// DecayGrid decays state, point by point, over each gap, and adds the jump that
// ends the gap. The codes must come from [Encode].
func DecayGrid(state *[GridPoints]float64, codes []uint16, jump []float64) {
	if level != scalar && len(codes) > 0 && len(jump) >= len(codes) {
		decayGridVector(codes, jump, &gridTable, state)
		return
	}
	for i, code := range codes {
		for j, left := range (*[GridPoints]float64)(gridTable[code:]) {
			state[j] = state[j]*left + jump[i]
		}
	}
}

package vec

import "math"

// Rungs is the number of decay rates that [Ladder] follows. Rung j decays at 4^j.
const Rungs = 32

// Octaves is the number of powers of two that a gap's [Code] tells apart.
const Octaves = 64

// A code is the index in ladderTable of exp(-gap), for a gap rounded to 16
// steps an octave. Each row of the table belongs to one of the 32 steps in a
// factor of four and runs through the powers of four, so the decays of all
// rungs lie side by side and no exponential is ever computed.
const ladderRow = 2 * Rungs

var ladderTable = func() (table [32 * ladderRow]float64) {
	for step := range 32 {
		middle := math.Ldexp(1+(float64(step%16)+0.5)/16, step/16-Octaves)
		for j := range ladderRow {
			if z := math.Ldexp(middle, 2*j); z < Faded {
				table[step*ladderRow+j] = math.Exp(-z)
			}
		}
	}
	return table
}()

// Code rounds a gap from 2^-64 to 1 for [Ladder]. Others count as the nearer end.
func Code(gap float64) uint16 {
	steps := min(max(int(math.Float64bits(gap)>>48)-(1023-Octaves)*16, 0), Octaves*16-1)
	return uint16(steps%32*ladderRow + steps/32) //nolint:gosec // It is under 2048.
}

// Octave returns which power of two, from 0 to Octaves-1, a code's gap lies in.
func Octave(code uint16) int { return int(code%32*2 + code/(16*ladderRow)%2) }

// Ladder decays state, rung by rung, over each gap, and adds the jump that
// ends the gap. The codes must come from [Code].
func Ladder(state *[Rungs]float64, codes []uint16, jump []float64) {
	if level != scalar && len(codes) > 0 && len(jump) >= len(codes) {
		ladderVector(codes, jump, &ladderTable, state)
		return
	}
	for i, code := range codes {
		for j, left := range (*[Rungs]float64)(ladderTable[code:]) {
			state[j] = state[j]*left + jump[i]
		}
	}
}

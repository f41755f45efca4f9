// What is seen of each gap, and the term of the likelihood that follows from it.

package hx

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// An observation is what a gap shows of one type. Its term depends on a few
// integrals of psi, its probes, each of which is linear in the model's weights.
type observation uint8

const (
	// The type did not fire: log S(phi). The probe is phi.
	censored observation = iota
	// It fired, at a time that is as good as exact: log psi + log f(phi). The probes are phi and psi.
	exact
	// It fired in the tick in which the gap began. The probes are phi at the tick's end, by reading.
	firstTick
	// It fired in a later tick: the log of S(phi at its start) - S(phi at its
	// end), over the tick. The probes are the latter by reading, then the former.
	laterTick
	observations
)

// Beyond so many ticks, a gap's probability is taken as its density at the
// middle of the last tick. A fit does so from FitReach on, where the error is
// under a thousandth. A score does so only where the difference would lose its digits.
const (
	FitReach   = 16.5
	scoreReach = 65536.5
)

// A Block is gaps that show the same of one type, few enough for a column.
type Block struct {
	Gaps []int32
	seen observation
	all  *Gaps
}

// Fired reports whether the type's events end the block's gaps.
func (b *Block) Fired() bool { return b.seen != censored }

// Blocks sorts the gaps by what they show of a type. It takes every stride-th of each kind.
func (g *Gaps) Blocks(typ int, reach float64, stride int) (blocks []Block) {
	seen := make([]observation, g.Len())
	var counts [observations]int
	first := &g.readings[0]
	for _, w := range g.Windows {
		for i := w.First; i < w.Hi; i++ {
			if int(g.Types[i]) != typ {
				continue
			}
			switch gap := g.Starts[i] - 1; {
			case g.length[gap] >= reach*g.Tick:
				seen[gap] = exact
			case first.before[gap] == 0:
				seen[gap] = firstTick
			default:
				seen[gap] = laterTick
			}
		}
	}
	for _, o := range seen {
		counts[o]++
	}
	var lists [observations][]int32
	for o := range lists {
		lists[o] = make([]int32, 0, counts[o])
	}
	for gap, o := range seen {
		if first.before[gap]+first.during[gap] > 0 {
			lists[o] = append(lists[o], int32(gap))
		}
	}
	for o, list := range lists {
		if stride > 1 {
			for i := 0; i*stride < len(list); i++ {
				list[i] = list[i*stride]
			}
			list = list[:parallel.Pieces(len(list), stride)]
		}
		for gaps := range slices.Chunk(list, column.BlockLen) {
			blocks = append(blocks, Block{gaps, observation(o), g})
		}
	}
	return blocks
}

// Gather returns the block's rows of the integrals of all gaps.
func (b *Block) Gather(ws *column.Workspace, all Integrals) Integrals {
	own := b.all.NewIntegrals(ws.Column)
	for q := range own {
		for row, gap := range b.Gaps {
			own[q].Before[row], own[q].During[row] = all[q].Before[gap], all[q].During[gap]
		}
		clear(own[q].Before[len(b.Gaps):])
		clear(own[q].During[len(b.Gaps):])
	}
	return own
}

// Probes returns the probes that the block's own integrals make.
func (b *Block) Probes(ws *column.Workspace, in Integrals) [][]float64 {
	tick, probes := b.all.Tick, ws.List(2*len(in))
	if b.seen >= firstTick {
		for _, r := range in {
			probes = append(probes, ws.Combine(1, r.Before, tick, r.During))
		}
		for q := 0; q < len(in) && b.seen == laterTick; q++ {
			probes = append(probes, in[q].Before)
		}
		return probes
	}
	last := in[len(in)-1]
	before, during := ws.Combine(0.5, in[0].Before, 0.5, last.Before), ws.Combine(0.5, in[0].During, 0.5, last.During)
	if b.seen == exact {
		return append(probes, ws.Combine(1, before, tick/2, during), during)
	}
	if b.all.Kept() { // another type's event ended the gap within the tick
		tick /= 2
	}
	return append(probes, ws.Combine(1, before, tick, during))
}

// Weights returns 1 for each of the block's gaps, and 0 for the padding.
func (b *Block) Weights(ws *column.Workspace) []float64 {
	if len(b.Gaps) == ws.Width {
		return ws.Ones()
	}
	w := ws.Column()
	clear(w[copy(w, column.Ones[:len(b.Gaps)]):])
	return w
}

// pad gives the padding of the probes the values of the first row, so that its terms are finite.
func (b *Block) pad(probes [][]float64) {
	for _, probe := range probes {
		for row := len(b.Gaps); row < len(probe); row++ {
			probe[row] = probe[0]
		}
	}
}

// Derivatives are those of a block's terms in each probe and in the law's parameters.
type Derivatives struct {
	Probes []law.Terms
	// Coupled says that the probes' terms are parts of one logarithm. The
	// Hessian is then theirs, less the square of each row's whole gradient.
	Coupled bool
}

// Terms returns the sum of the block's terms, and their derivatives.
func (b *Block) Terms(ws *column.Workspace, s law.Scorer, probes [][]float64) (float64, Derivatives) {
	b.pad(probes)
	w := b.Weights(ws)
	switch b.seen {
	case censored:
		t := tail(ws, s, probes[0], w)
		return vec.Dot(w, t.Value), Derivatives{Probes: []law.Terms{weigh(ws, t, w)}}
	case exact:
		inPsi, inPhi := law.Exact{Fired: w}.Terms(ws, s, probes[1], probes[0])
		return vec.Dot(w, ws.Combine(1, inPsi.Value, 1, inPhi.Value)), Derivatives{Probes: []law.Terms{inPhi, inPsi}}
	}
	t := b.ticks(ws, s, probes)
	d := Derivatives{Coupled: true}
	for p, probe := range probes {
		share, sign := ws.Mul(w, ws.Mul(t.survivals[p], t.inverse)), 1.0
		if p < len(b.all.readings) {
			sign = -1
		}
		d.Probes = append(d.Probes, survivalTerms(ws, tail(ws, s, probe, share), share, sign))
	}
	return vec.Dot(w, t.terms), d
}

// tail returns all terms of log(S), of which only DPP is weighted.
func tail(ws *column.Workspace, s law.Scorer, x, w []float64) law.Terms {
	f := s.Density(ws, x, w)
	t := s.Tail(ws, x, w, f)
	if t.DX == nil {
		t = t.WithHazard(ws, f)
	}
	return t
}

func logSurvival(ws *column.Workspace, s law.Scorer, x []float64) []float64 {
	return s.Tail(ws, x, ws.Ones(), s.Density(ws, x, ws.Ones())).Value
}

// weigh multiplies the columns of derivatives by w.
func weigh(ws *column.Workspace, t law.Terms, w []float64) law.Terms {
	if t.DX = ws.Mul(w, t.DX); t.DXX != nil {
		t.DXX = ws.Mul(w, t.DXX)
	}
	for j := range t.DP {
		t.DP[j], t.DPX[j] = ws.Mul(w, t.DP[j]), ws.Mul(w, t.DPX[j])
	}
	return t
}

// survivalTerms turns the derivatives of log(S) into those of sign*S over the
// row's probability, where share is S over that probability.
func survivalTerms(ws *column.Workspace, t law.Terms, share []float64, sign float64) law.Terms {
	square := ws.Mul(t.DX, t.DX)
	if t.DXX != nil {
		vec.Combine(square, 1, square, 1, t.DXX)
	}
	t.DXX = square
	for j, dp := range t.DP {
		t.DPX[j] = ws.Blend(t.DX, dp, t.DPX[j], ws.Ones())
	}
	vec.AddGram(t.DPP, len(t.DP), share, t.DP)
	for i := range t.DPP {
		t.DPP[i] *= sign
	}
	return weigh(ws, t, ws.Affine(sign, share, 0))
}

// tickChances describes gaps that end within a tick. Survivals are relative to
// exp(level), the first reading's at the tick's start, and summed over the readings.
type tickChances struct {
	terms, level    []float64
	survivals       [][]float64 // at each probe
	alive           []float64   // at the tick's start
	chance, inverse []float64   // of ending within the tick, and one over that
}

// leastChance stands in for a probability that rounding has taken to 0.
const leastChance = 1e-300

func (b *Block) ticks(ws *column.Workspace, s law.Scorer, probes [][]float64) (t tickChances) {
	readings, zero := len(b.all.readings), ws.Affine(0, ws.Ones(), 0)
	t.survivals, t.level, t.alive, t.chance = ws.List(2 * readings)[:2*readings], zero, zero, zero
	for q := range readings {
		start := zero
		if b.seen == laterTick {
			start = logSurvival(ws, s, probes[readings+q])
		}
		if q == 0 {
			t.level = start
		}
		hazard := ws.Combine(1, start, -1, logSurvival(ws, s, probes[q]))
		for i, h := range hazard {
			hazard[i] = max(h, leastChance)
		}
		alive, left, gone := ws.Exp(ws.Combine(1, start, -1, t.level)), ws.Column(), ws.Column()
		vec.Decay(left, gone, hazard, 1)
		t.survivals[q], t.survivals[readings+q] = ws.Mul(alive, left), alive
		t.alive, t.chance = ws.Combine(1, t.alive, 1, alive), ws.Blend(alive, gone, t.chance, ws.Ones())
	}
	var logChance []float64
	logChance, t.inverse, _ = ws.Log(t.chance)
	t.terms = ws.Affine(1, ws.Combine(1, t.level, 1, logChance), -math.Log(float64(readings)*b.all.Tick))
	return t
}

// score returns each row's term, and the cumulative hazard that it adds to its
// type's residual. Within a tick that is drawn by the probability integral
// transform.
func (b *Block) score(ws *column.Workspace, s law.Scorer, probes [][]float64, typ int) (terms, hazards []float64) {
	b.pad(probes)
	uniform := ws.Affine(0, ws.Ones(), 0)
	for row := 0; row < len(b.Gaps) && b.seen >= firstTick; row++ {
		uniform[row] = b.all.uniform(int(b.Gaps[row]), typ)
	}
	switch b.seen {
	case censored:
		terms = logSurvival(ws, s, probes[0])
		return terms, ws.Affine(-1, terms, 0)
	case exact:
		inPsi, inPhi := law.Exact{Fired: ws.Ones()}.Terms(ws, s, probes[1], probes[0])
		return ws.Combine(1, inPsi.Value, 1, inPhi.Value), ws.Affine(-1, s.Tail(ws, probes[0], ws.Ones(), inPhi).Value, 0)
	}
	t := b.ticks(ws, s, probes)
	logSpared, _, _ := ws.Log(ws.Combine(1, t.alive, -1, ws.Mul(uniform, t.chance)))
	hazards = ws.Affine(-1, ws.Combine(1, t.level, 1, logSpared), math.Log(float64(len(b.all.readings))))
	return t.terms, hazards
}

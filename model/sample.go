package model

import (
	"math"
	"slices"
	"sort"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A sample stands for the events in the search over beta. It keeps a weighted
// few of the gaps, with the excitation that the whole past leaves at the start
// of each. Gaps are picked evenly in time from every octave of length, and rare
// octaves are kept whole: a handful of very short gaps can make a maximum.
type sample struct {
	ladder *ladder
	tracks []*trackSample // nil for types that are not sampled
	rows   int            // of all tracks, with padding
}

type trackSample struct {
	offset               int // of its first row among the sample's
	tau, fired, censored []float64
	strata               []stratum
	firstCensored        int
	picks                []choice    // in order of time
	states               [][]float64 // by source type and then rung
	recent               []sampled   // the responses that were last asked for
}

// A stratum is the rows from lo to hi, which stand for count gaps.
type stratum struct{ lo, hi, count int }

type choice struct{ gap, row int }

// sampled holds the responses at one beta, by source type.
type sampled struct {
	beta     float64
	psi, phi [][]float64
}

func (l *ladder) sample(j job, types []int, size int) *sample {
	l.encode(j)
	s := &sample{ladder: l, tracks: make([]*trackSample, l.ev.types)}
	for _, typ := range types {
		t := l.pick(j, typ, size)
		t.states = l.states(j, t.picks, len(t.tau))
		s.tracks[typ], t.offset = t, s.rows
		s.rows += len(t.tau)
	}
	return s
}

// strata are the octaves where the type fired, then those where it did not.
const strata = 2 * vec.Octaves

// eachStratum visits the gaps of a chunk, a block at a time, with their strata for a type.
func (l *ladder) eachStratum(c *chunk, typ int, visit func(lo int, strata []uint8)) {
	var buffer [blockLen]uint8
	for i := range c.blocks {
		b := &c.blocks[i]
		octaves := l.octaves[b.lo:b.hi]
		if l.ev.types > 1 || l.ev.ending(b.session, b.hi-1) == 0 {
			for k, octave := range octaves {
				buffer[k] = octave + vec.Octaves*uint8(^l.ev.ending(b.session, b.lo+k)>>typ&1)
			}
			octaves = buffer[:len(octaves)]
		}
		visit(b.lo, octaves)
	}
}

// pick chooses about size gaps for a type.
func (l *ladder) pick(j job, typ, size int) *trackSample {
	chunks := l.ev.chunks
	before := make([][strata]int, len(chunks)+1) // the gaps of each stratum before each chunk
	parallel.For(j.workers, len(chunks), func(i int) {
		counts := &before[i+1]
		l.eachStratum(&chunks[i], typ, func(_ int, of []uint8) {
			for _, s := range of {
				counts[s%strata]++
			}
		})
	})
	for i := range chunks {
		for s := range strata {
			before[i+1][s] += before[i][s]
		}
	}
	t := allot(&before[len(chunks)], size)
	picks := make([][]choice, len(chunks))
	parallel.For(j.workers, len(chunks), func(i int) { picks[i] = t.pickFrom(l, &chunks[i], typ, &before[i]) })
	t.picks = slices.Concat(picks...)
	for i := range t.tau {
		t.tau[i] = l.ev.shortest
	}
	for _, p := range t.picks {
		t.tau[p.row] = l.ev.gaps[p.gap]
	}
	return t
}

// allot shares out the rows: half by each stratum's count, and half by its square root.
func allot(counts *[strata]int, size int) *trackSample {
	total, roots := 0.0, 0.0
	for _, count := range counts {
		total, roots = total+float64(count), roots+math.Sqrt(float64(count))
	}
	t, rows := &trackSample{strata: make([]stratum, strata)}, 0
	for s, count := range counts {
		if s == vec.Octaves {
			t.firstCensored = rows
		}
		share := (float64(count)/total + math.Sqrt(float64(count))/roots) / 2
		t.strata[s] = stratum{rows, rows + min(count, 2+int(share*float64(size))), count}
		rows = t.strata[s].hi
	}
	width := vec.Pad(rows)
	columns := make([]float64, 3*width)
	t.tau, t.fired, t.censored = columns[:width], columns[width:2*width], columns[2*width:]
	for s, st := range t.strata {
		weights := t.fired
		if s >= vec.Octaves {
			weights = t.censored
		}
		for row := st.lo; row < st.hi; row++ {
			weights[row] = float64(st.count) / float64(st.hi-st.lo)
		}
	}
	return t
}

// rank returns which of the stratum's gaps, in order of time, a row stands at.
func (st stratum) rank(row int) int {
	if row == st.hi {
		return st.count
	}
	return (2*(row-st.lo) + 1) * st.count / (2 * (st.hi - st.lo))
}

func (t *trackSample) pickFrom(l *ladder, c *chunk, typ int, before *[strata]int) []choice {
	var next, wait [strata]int // each stratum's next row, and the gaps to pass before it
	for s, st := range t.strata {
		next[s] = st.lo + sort.Search(st.hi-st.lo, func(k int) bool { return st.rank(st.lo+k) >= before[s] })
		wait[s] = st.rank(next[s]) - before[s]
	}
	picks := make([]choice, 0, len(t.tau)/len(l.ev.chunks))
	l.eachStratum(c, typ, func(lo int, of []uint8) {
		for k, s := range of {
			if wait[s%strata]--; wait[s%strata] < 0 {
				picks = append(picks, choice{lo + k, next[s]})
				wait[s] = t.strata[s].rank(next[s]+1) - t.strata[s].rank(next[s]) - 1
				next[s]++
			}
		}
	})
	return picks
}

func (s *sample) parts() int { return 1 }

func (s *sample) each(j job, t *track, visit func(part int, sh *sheet, p *page)) {
	ts, sh := s.tracks[t.typ], newSheet()
	defer sh.release()
	var at [maxScales]sampled
	for i, sc := range t.scales {
		at[i] = ts.respond(j, s.ladder, sc.beta, len(t.scales))
	}
	var p page
	for lo := 0; lo < len(ts.tau) && j.ctx.Err() == nil; lo += blockLen {
		hi := min(lo+blockLen, len(ts.tau))
		sh.turn(hi - lo)
		p = page{block: block{lo: ts.offset + lo, hi: ts.offset + hi}, tau: ts.tau[lo:hi], fired: ts.fired[lo:hi]}
		if hi > ts.firstCensored && len(ts.picks) > ts.firstCensored {
			p.censored = ts.censored[lo:hi]
		}
		sources := s.ladder.ev.types
		p.responses = carve(&sh.parts, len(t.scales)*sources)
		for i := range p.responses {
			from := &at[i/sources]
			p.responses[i][psiSide][0], p.responses[i][phiSide][0] = from.psi[i%sources][lo:hi], from.phi[i%sources][lo:hi]
		}
		visit(0, sh, &p)
	}
}

// respond returns the responses at beta, and remembers those of the last few betas.
func (t *trackSample) respond(j job, l *ladder, beta float64, remember int) sampled {
	i := slices.IndexFunc(t.recent, func(s sampled) bool { return s.beta == beta })
	if i < 0 {
		if i = 0; len(t.recent) <= 2*remember-2 {
			i = len(t.recent)
			t.recent = append(t.recent, sampled{psi: newColumns(l.ev.types, len(t.tau)), phi: newColumns(l.ev.types, len(t.tau))})
		}
		t.recent[i].beta = beta
		t.fill(j, l, t.recent[i])
	}
	found := t.recent[i]
	t.recent = append(slices.Delete(t.recent, i, i+1), found)
	return found
}

// fill takes the responses from the ladder when their beta is a rung, and otherwise from a pass.
func (t *trackSample) fill(j job, l *ladder, out sampled) {
	if rung, ok := l.rungOf(out.beta); ok {
		vec.Decay(out.psi[0], out.phi[0], t.tau, out.beta)
		for source := l.ev.types - 1; source >= 0; source-- {
			state := t.states[source*l.rungs+rung]
			vec.Mul(out.psi[source], out.psi[0], state)
			vec.Mul(out.phi[source], out.phi[0], state)
		}
		return
	}
	l.ev.each(j, &track{scales: []scale{expScale(out.beta)}}, func(_ int, _ *sheet, p *page) {
		for _, pk := range picksIn(t.picks, p.lo, p.hi) {
			for source := range p.responses {
				r := &p.responses[source]
				out.psi[source][pk.row], out.phi[source][pk.row] = r[psiSide][0][pk.gap-p.lo], r[phiSide][0][pk.gap-p.lo]
			}
		}
	})
}

// picksIn returns the picks among the gaps from lo to hi.
func picksIn(picks []choice, lo, hi int) []choice {
	first := func(gap int) int { return sort.Search(len(picks), func(i int) bool { return picks[i].gap >= gap }) }
	return picks[first(lo):first(hi)]
}

func newColumns(count, width int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*width), width))
}

// noise returns the sampling error of the difference between two
// log-likelihoods, given each row's term of both.
func (s *sample) noise(a, b []float64) float64 {
	variance := 0.0
	for _, t := range s.tracks {
		if t == nil {
			continue
		}
		for _, st := range t.strata {
			n := float64(st.hi - st.lo)
			if st.hi-st.lo == st.count {
				continue
			}
			var sum, squares float64
			for row := t.offset + st.lo; row < t.offset+st.hi; row++ {
				d := a[row] - b[row]
				sum, squares = sum+d, squares+d*d
			}
			variance += (1 - n/float64(st.count)) * max(squares-sum*sum/n, 0) * n / (n - 1)
		}
	}
	return math.Sqrt(variance)
}

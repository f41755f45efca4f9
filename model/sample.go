package model

import (
	"math"
	"slices"
	"sort"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/law"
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
	weight float64        // the gaps that a row stands for, on average
}

type trackSample struct {
	offset               int // of its first row among the sample's
	tau, fired, censored []float64
	strata               []stratum
	firstCensored        int
	picks                []choice    // in order of time
	states               [][]float64 // by source type and then rung
	recent               []sampled   // the responses that were last asked for
	page                 page
}

// sampled holds the responses at one beta, by source type. Those that come from the ladder have no derivatives.
type sampled struct {
	beta      float64
	parts     int // of the jet
	responses []response
}

// sample returns nil when the job is cancelled.
func (l *ladder) sample(j parallel.Job, types []int, size int) *sample {
	l.encode(j)
	s := &sample{ladder: l, tracks: make([]*trackSample, l.ev.Types), weight: float64(len(l.ev.Gaps)) / float64(size)}
	for _, typ := range types {
		if j.Stopped() {
			return nil
		}
		t := l.pick(j, typ, size)
		t.states = l.states(j, t.picks, len(t.tau))
		s.tracks[typ], t.offset = t, s.rows
		s.rows += len(t.tau)
	}
	return s
}

func (s *sample) parts() int { return 1 }

func (s *sample) each(j parallel.Job, t *track, visit func(part int, ws *column.Workspace, p *page)) {
	ts, ws := s.tracks[t.typ], column.NewWorkspace()
	defer ws.Release()
	var at [maxScales]sampled
	for i, sc := range t.scales {
		at[i] = ts.respond(j, s.ladder, sc, len(t.scales))
	}
	sources, p := s.ladder.ev.Types, &ts.page
	p.responses = slices.Grow(p.responses[:0], len(t.scales)*sources)[:len(t.scales)*sources]
	for lo := 0; lo < len(ts.tau) && !j.Stopped(); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(ts.tau))
		ws.Reset(hi - lo)
		p.Lo, p.Hi, p.tau, p.Exact = ts.offset+lo, ts.offset+hi, ts.tau[lo:hi], law.Exact{Fired: ts.fired[lo:hi]}
		if hi > ts.firstCensored && len(ts.picks) > ts.firstCensored {
			p.Censored = ts.censored[lo:hi]
		}
		for i := range p.responses {
			from := &at[i/sources]
			for part := range from.parts {
				for side := range p.responses[i] {
					p.responses[i][side][part] = from.responses[i%sources][side][part][lo:hi]
				}
			}
		}
		visit(0, ws, p)
	}
}

// respond returns the responses to a scale, and remembers those to the last few.
func (t *trackSample) respond(j parallel.Job, l *ladder, sc scale, scales int) sampled {
	parts := sc.jetParts()
	i := slices.IndexFunc(t.recent, func(s sampled) bool { return s.beta == sc.beta && s.parts >= parts })
	if i < 0 {
		if i = 0; len(t.recent) < 2*scales-1 {
			i, t.recent = len(t.recent), append(t.recent, sampled{responses: make([]response, l.ev.Types)})
		}
		t.recent[i].beta, t.recent[i].parts = sc.beta, parts
		t.fill(j, l, sc, t.recent[i])
	}
	found := t.recent[i]
	t.recent = append(slices.Delete(t.recent, i, i+1), found)
	return found
}

// fill takes the responses from the ladder when it has them, and otherwise from a pass over the events.
func (t *trackSample) fill(j parallel.Job, l *ladder, sc scale, out sampled) {
	for i := range out.responses {
		for part := range out.parts {
			if r := &out.responses[i]; r[psiSide][part] == nil {
				columns := l.columns(2, len(t.tau))
				r[psiSide][part], r[phiSide][part] = columns[0], columns[1]
			}
		}
	}
	if rung, ok := l.rungOf(out.beta); ok && out.parts == 1 {
		left, area := out.responses[0][psiSide][0], out.responses[0][phiSide][0]
		vec.Decay(left, area, t.tau, out.beta)
		for source, r := range slices.Backward(out.responses) {
			state := t.states[source*l.rungs+rung]
			vec.Mul(r[psiSide][0], left, state)
			vec.Mul(r[phiSide][0], area, state)
		}
		return
	}
	allEvents{l.ev}.each(j, &track{scales: []scale{sc}}, func(_ int, _ *column.Workspace, p *page) {
		picks := picksIn(t.picks, p.Lo, p.Hi)
		for source := range p.responses {
			for k := range 2 * out.parts {
				to, from := out.responses[source][k%2][k/2], p.responses[source][k%2][k/2]
				for _, c := range picks {
					to[c.row] = from[c.gap-p.Lo]
				}
			}
		}
	})
}

// picksIn returns the picks among the gaps from lo to hi.
func picksIn(picks []choice, lo, hi int) []choice {
	first := func(gap int) int { return sort.Search(len(picks), func(i int) bool { return picks[i].gap >= gap }) }
	return picks[first(lo):first(hi)]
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

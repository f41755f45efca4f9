// A weighted sample of the gaps, on which the likelihood is cheap at every beta.

package search

import (
	"math"
	"slices"
	"sort"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A sample stands for the events in the search over beta. It keeps a weighted
// few of the gaps, with the excitation that the whole past leaves at the start
// of each. Gaps are picked evenly in time from every octave of length, and rare
// octaves are kept whole: a handful of very short gaps can make a maximum.
type sample struct {
	grid   *Grid
	types  []*typeSample // nil for types that are not sampled
	rows   int           // of all types, with padding
	weight float64       // the gaps that a row stands for, on average
}

// A typeSample is the rows of one type's likelihood.
type typeSample struct {
	offset               int // of its first row among the sample's
	tau, fired, censored []float64
	strata               []stratum
	firstCensored        int
	picks                []pick      // in order of time
	states               [][]float64 // by source type and then point
	recent               []sampled   // the responses that were last asked for
	batch                likelihood.Batch
}

// sampled holds the responses at one beta, by source type. Those that come from the grid have no derivatives.
type sampled struct {
	beta      float64
	parts     int // of the jet
	responses []kernel.Response
}

// sample returns nil when the job is cancelled.
func (g *Grid) sample(j parallel.Job, types []int, size int) *sample {
	g.encode(j)
	s := &sample{grid: g, types: make([]*typeSample, g.ev.Types), weight: float64(len(g.ev.Gaps)) / float64(size)}
	for _, typ := range types {
		if j.Stopped() {
			return nil
		}
		t := g.draw(j, typ, size)
		t.states = g.states(j, t.picks, len(t.tau))
		s.types[typ], t.offset = t, s.rows
		s.rows += len(t.tau)
	}
	return s
}

func (s *sample) Parts() int      { return 1 }
func (s *sample) Weight() float64 { return s.weight }

func (s *sample) Each(j parallel.Job, t *process.Intensity, visit likelihood.Visitor) {
	ts, ws := s.types[t.Type], column.NewWorkspace()
	defer ws.Release()
	at := make([]sampled, 0, 4)
	for _, sc := range t.Scales {
		at = append(at, ts.respond(j, s.grid, sc, len(t.Scales)))
	}
	sources, b := s.grid.ev.Types, &ts.batch
	b.Responses = slices.Grow(b.Responses[:0], len(t.Scales)*sources)[:len(t.Scales)*sources]
	for lo := 0; lo < len(ts.tau) && !j.Stopped(); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(ts.tau))
		ws.Reset(hi - lo)
		b.Lo, b.Hi, b.Tau, b.Exact = ts.offset+lo, ts.offset+hi, ts.tau[lo:hi], law.Exact{Fired: ts.fired[lo:hi]}
		if hi > ts.firstCensored && len(ts.picks) > ts.firstCensored {
			b.Censored = ts.censored[lo:hi]
		}
		for i := range b.Responses {
			from := &at[i/sources]
			for part := range from.parts {
				for side := range b.Responses[i] {
					b.Responses[i][side][part] = from.responses[i%sources][side][part][lo:hi]
				}
			}
		}
		visit(0, ws, b)
	}
}

// respond returns the responses to a scale, and remembers those to the last few.
func (t *typeSample) respond(j parallel.Job, g *Grid, sc kernel.Scale, scales int) sampled {
	parts := sc.JetParts()
	i := slices.IndexFunc(t.recent, func(s sampled) bool { return s.beta == sc.Beta && s.parts >= parts })
	if i < 0 {
		if i = 0; len(t.recent) < 2*scales-1 {
			i, t.recent = len(t.recent), append(t.recent, sampled{responses: make([]kernel.Response, g.ev.Types)})
		}
		t.recent[i].beta, t.recent[i].parts = sc.Beta, parts
		t.fill(j, g, sc, t.recent[i])
	}
	found := t.recent[i]
	t.recent = append(slices.Delete(t.recent, i, i+1), found)
	return found
}

// fill takes the responses from the grid when it has them, and otherwise from a pass over the events.
func (t *typeSample) fill(j parallel.Job, g *Grid, sc kernel.Scale, out sampled) {
	for i := range out.responses {
		for part := range out.parts {
			if r := &out.responses[i]; r[kernel.Psi][part] == nil {
				columns := g.columns(2, len(t.tau))
				r[kernel.Psi][part], r[kernel.Phi][part] = columns[0], columns[1]
			}
		}
	}
	if point, ok := g.pointOf(out.beta); ok && out.parts == 1 {
		left, area := out.responses[0][kernel.Psi][0], out.responses[0][kernel.Phi][0]
		vec.Decay(left, area, t.tau, out.beta)
		for source, r := range slices.Backward(out.responses) {
			state := t.states[source*g.Points+point]
			vec.Mul(r[kernel.Psi][0], left, state)
			vec.Mul(r[kernel.Phi][0], area, state)
		}
		return
	}
	likelihood.AllEvents(g.ev).Each(j, &process.Intensity{Scales: []kernel.Scale{sc}}, func(_ int, _ *column.Workspace, b *likelihood.Batch) {
		picks := picksIn(t.picks, b.Lo, b.Hi)
		for source := range b.Responses {
			for k := range 2 * out.parts {
				to, from := out.responses[source][k%2][k/2], b.Responses[source][k%2][k/2]
				for _, c := range picks {
					to[c.row] = from[c.gap-b.Lo]
				}
			}
		}
	})
}

// picksIn returns the picks among the gaps from lo to hi.
func picksIn(picks []pick, lo, hi int) []pick {
	first := func(gap int) int { return sort.Search(len(picks), func(i int) bool { return picks[i].gap >= gap }) }
	return picks[first(lo):first(hi)]
}

// noise returns the sampling error of the difference between two
// log-likelihoods, given each row's term of both.
func (s *sample) noise(a, b []float64) float64 {
	variance := 0.0
	for _, t := range s.types {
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

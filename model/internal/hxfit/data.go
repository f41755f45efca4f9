// The events as the fit reads them, type by type.

package hxfit

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/marks"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A fitter holds one fit's events and what follows from them alone.
type fitter struct {
	Spec
	*hx.Gaps
	ctx   context.Context
	arena *column.Arena

	exposure baseline.Exposure
	streams  []stream
	markLaws []marks.Law
	reach    Reach     // but for the memory
	early    []float64 // the seconds by which each kept event is expected before an even place in its tick
	terms    int       // the events that do not open a session

	typicalGap float64 // between events of one type, with nights and thin hours cut short
}

// A stream is the events of one type. Its columns are padded for the vector kernels.
type stream struct {
	events    []int32
	times     []float64 // from the session's origin
	ends      []int     // the first event after each session
	next      []float64 // the gap to the type's next event, and endless at a session's end
	remaining []float64 // the time to the session's end
	nearest   []float64 // the least of those in each block
	counted   []float64 // 1 for an event that has a term
	terms     int
	phases    func() []float64 // of the counted events, ascending
}

func newFitter(ctx context.Context, arena *column.Arena, l *events.Timeline, spec Spec) *fitter {
	f := &fitter{Spec: spec, Gaps: hx.NewGaps(l, arena), ctx: ctx, arena: arena}
	var windows []baseline.Interval
	for _, w := range l.Windows {
		windows = append(windows, baseline.Interval{From: w.Origin, To: w.Origin + w.Length})
		f.terms += w.Hi - w.First
	}
	f.exposure, f.typicalGap = baseline.NewExposure(windows, spec.Period), f.measureGap()
	for _, own := range f.ByType() {
		f.streams = append(f.streams, f.newStream(own))
	}
	shortest := l.Tick
	if l.Tick == 0 || l.Ties == 0 {
		shortest, _ = l.GapRange()
	}
	f.reach = Reach{Fastest: fastestPerGap / shortest, Scales: spec.Scales, Types: l.NumTypes}
	f.describeMarks()
	return f
}

func (f *fitter) newStream(own []int32) stream {
	width := vec.Pad(len(own))
	s := stream{events: own, times: f.arena.Take(len(own))}
	s.next, s.remaining, s.counted = f.arena.Zeros(width), f.arena.Zeros(width), f.arena.Zeros(width)
	k := 0
	for _, w := range f.Windows {
		for ; k < len(own) && int(own[k]) < w.Hi; k++ {
			s.times[k] = f.Times[own[k]]
			s.next[k], s.remaining[k] = verify.Huge, w.Length-s.times[k]
			if k+1 < len(own) && int(own[k+1]) < w.Hi {
				s.next[k] = f.Times[own[k+1]] - s.times[k]
			}
			if int(own[k]) >= w.First {
				s.counted[k] = 1
				s.terms++
			}
		}
		s.ends = append(s.ends, k)
	}
	for block := range slices.Chunk(s.remaining[:len(own)], column.BlockLen) {
		s.nearest = append(s.nearest, floats.Min(block))
	}
	s.phases = sync.OnceValue(func() []float64 {
		phases := f.arena.Take(s.terms)[:0]
		f.eachTime(&s, func(k int, t float64) {
			if s.counted[k] > 0 {
				phases = append(phases, baseline.Phase(t, f.Period))
			}
		})
		if !slices.IsSorted(phases) {
			slices.Sort(phases)
		}
		return phases
	})
	return s
}

// eachTime visits a stream's events at the middle of their ticks, on the baseline's clock.
func (f *fitter) eachTime(s *stream, visit func(k int, t float64)) {
	k := 0
	for session, end := range s.ends {
		for origin := f.Windows[session].Origin; k < end; k++ {
			visit(k, origin+max(s.times[k]-f.Tick/2, s.times[k]/2))
		}
	}
}

func (f *fitter) describeMarks() {
	f.markLaws = make([]marks.Law, f.NumTypes)
	if len(f.Marks) == 0 {
		return
	}
	sorted := slices.Clone(f.Marks)
	slices.Sort(sorted)
	if f.reach.Hats = marks.NewHats(sorted); len(f.reach.Hats) > 1 {
		f.reach.MarkSpread = stat.StdDev(sorted, nil)
	}
	for typ, s := range f.streams {
		if f.NumTypes > 1 {
			sorted = sorted[:0]
			for _, i := range s.events {
				sorted = append(sorted, f.Marks[i])
			}
			slices.Sort(sorted)
		}
		f.markLaws[typ] = marks.NewLaw(sorted, f.reach.Hats)
	}
}

// reachOf returns the reach of a memory.
func (f *fitter) reachOf(memory float64) Reach {
	r := f.reach
	r.Memory, r.Fastest = memory, min(max(r.Fastest, 1/memory), widestReach/memory)
	return r
}

// measureGap returns the typical gap.
func (f *fitter) measureGap() float64 {
	type cell struct{ pace, gaps float64 }
	var cells []cell
	stride := max(len(f.Times)/paceCells, leastPaceGaps)
	for _, w := range f.Windows {
		for lo := w.Lo; lo < w.Hi-1; lo += stride {
			gaps := min(stride, w.Hi-1-lo)
			cells = append(cells, cell{(f.Times[lo+gaps] - f.Times[lo]) / float64(gaps), float64(gaps)})
		}
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.pace, b.pace) })
	var seconds, gaps float64
	for _, c := range cells {
		seconds, gaps = seconds+min(c.pace, slowestPace*cells[len(cells)/2].pace)*c.gaps, gaps+c.gaps
	}
	if seconds == 0 {
		seconds, gaps = f.Span(), float64(f.terms)
	}
	return seconds / gaps * float64(f.NumTypes)
}

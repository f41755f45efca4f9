// A model that follows events as they come.

package hx

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Filter takes a session's rows one at a time, and reads them as [Gaps] does
// all at once: it rounds their times, merges or places those of one tick, and
// gives the residuals of [Gaps.Score]. Its methods do not allocate.
type Filter struct {
	*State
	Tick float64
	// Kept says that events have places of their own within a tick. Otherwise those of one type merge.
	Kept bool
	// Tallies are by type. The filter adds to them, and its user may clear them.
	Tallies []Tally

	origin float64 // on the baseline's clock; the other times count from it
	anchor float64 // the session's first event, from which ticks count, or NaN
	last   float64 // the end of the latest tick with an event
	from   float64 // where the latest gap began, on the baseline's clock
	gaps   float64 // the gaps that have ended
	at     place   // of the latest kept event
	tracks []track

	memoryless         bool
	tickLeft, tickArea []float64 // what is left of each decay after a tick, and its mean over one
	gap                *Gaps     // the latest gap alone, for kept events
}

// A Tally compares a type's events with the model. If that is right, Events less Hazard is a martingale.
type Tally struct {
	Events, Hazard float64
	Exposure       float64 // see [State.Exposure]
}

// A track is what the latest gap showed of a type.
type track struct {
	carried float64 // the cumulative hazard since its last event
	mark    float64 // of its event in the latest instant, or NaN if it has none

	prior          float64    // carried, before the gap
	whole, added   float64    // its hazard if it did not fire, and what of that its tally took
	before, during [2]float64 // by reading; see [Integrals]
	base           float64    // the baseline's part of during
	exact          bool
}

// A Reading is what the model expected of an event.
type Reading struct {
	// Intensity is the type's just before the event, and Background the baseline's share of its psi.
	Intensity, Background float64
	// Residual is unit exponential if the model is right. It is NaN for an event at the session's origin.
	Residual float64
}

// NewFilter returns a filter with a session open at time 0.
func NewFilter(m *Model, tick float64, keep bool) *Filter {
	f := &Filter{State: NewState(m), Tick: tick, Kept: keep && tick > 0, memoryless: m.Law.Memoryless()}
	f.Tallies, f.tracks = make([]Tally, m.Types()), make([]track, m.Types())
	for _, rate := range f.Rates {
		mean := 1.0
		if z := rate * tick; z > 0 {
			mean = -math.Expm1(-z) / z
		}
		f.tickLeft, f.tickArea = append(f.tickLeft, math.Exp(-rate*tick)), append(f.tickArea, mean)
	}
	one := func() []float64 { return make([]float64, 1) }
	f.gap = &Gaps{Timeline: &events.Timeline{Tick: tick}, length: one(), readings: []reading{{one(), one()}, {one(), one()}}}
	f.Open(0)
	return f
}

// Open starts a session with no past, at a time on the baseline's clock.
func (f *Filter) Open(origin float64) {
	f.Restart(origin)
	f.origin, f.anchor, f.last, f.from, f.gaps, f.at = origin, math.NaN(), 0, origin, 0, place{}
	clear(f.Tallies)
	for typ := range f.tracks {
		f.Levels[typ], f.tracks[typ] = 1, track{carried: f.tracks[typ].carried, mark: math.NaN()}
	}
}

// Close ends a session. Each type's last wait carries on into the next, as in [Gaps.residuals].
func (f *Filter) Close(t float64) {
	wait := max(t-f.last, 0)
	for typ := range f.tracks {
		phi := 0.0
		for q := range 2 {
			f.Look(wait + f.at.node(q)*f.Tick)
			f.Now = f.origin + f.last - f.at.node(q)*f.Tick
			phi += f.Phi(typ) / 2
		}
		f.tracks[typ].carried += f.hazard(phi)
	}
}

// Add takes a row at so many seconds from the origin, which is not before the
// last. It reports false for one that merges with an earlier row.
func (f *Filter) Add(t float64, typ int, mark float64) (r Reading, event bool) {
	if math.IsNaN(f.anchor) {
		f.anchor = t
	} else if f.Tick > 0 {
		t = f.anchor + f.Tick*math.Floor((t-f.anchor)/f.Tick+0.5)
	}
	own := &f.tracks[typ]
	switch {
	case t > 0 && f.Kept:
		f.passKept(t)
	case t > f.last:
		f.pass(t)
	case !f.Kept && !math.IsNaN(own.mark):
		if mark > own.mark {
			f.remark(typ, own.mark, mark)
			own.mark = mark
		}
		return r, false
	}
	if t > 0 {
		r = f.fire(typ)
	} else {
		r = f.opener(typ)
	}
	own.mark = mark
	f.Jump(typ, mark)
	return r, true
}

// opener reads an event at the origin, which the model does not explain.
func (f *Filter) opener(typ int) Reading {
	if f.Kept {
		f.at = orderedPlace(f.at.rank + 1)
	}
	f.Look(0)
	if !f.memoryless {
		return Reading{math.NaN(), 1, math.NaN()} // no gap has begun, so the law has no hazard yet
	}
	return Reading{f.Baseline(typ), 1, math.NaN()}
}

// hazard returns the cumulative hazard of the law.
func (f *Filter) hazard(phi float64) float64 {
	if f.memoryless {
		return phi
	}
	return f.lawHazard(phi)
}

// lawHazard stands apart so that hazard is inlined.
//
//go:noinline
func (f *Filter) lawHazard(phi float64) float64 { return max(-f.Law.LogSurvival(phi), 0) }

// pass ends a gap in the tick that ends at t, as though no type fired in it.
func (f *Filter) pass(t float64) {
	length := t - f.last
	before, during := length-f.Tick, f.Tick
	if length < f.Tick*(1+events.TickTolerance) {
		before, during = 0, length
	}
	f.from, f.last, f.gaps = f.origin+f.last, t, f.gaps+1
	if f.Now = f.from; length < f.Tick*(1-events.TickTolerance) { // a session's first gap can be part of a tick
		f.read(0, f.from, before, during)
		f.Look(length)
		f.Advance()
	} else {
		f.readAndAdvance(before)
	}
	f.Now = f.origin + t
	for typ := range f.tracks {
		k := &f.tracks[typ]
		k.before[1], k.during[1], k.exact = k.before[0], k.during[0], length >= scoreReach*f.Tick
		f.censor(typ, k.before[0]+f.Tick*k.during[0])
	}
}

// readAndAdvance is read and Advance in one loop, for a gap that ends with a whole tick.
func (f *Filter) readAndAdvance(before float64) {
	vec.Decay(f.left, f.area, f.padded, max(before, instant)) // as in Look
	n := len(f.Rates)
	left, area, spans, tickLeft, tickArea := f.left[:n], f.area[:n], f.spans[:n], f.tickLeft[:n], f.tickArea[:n]
	for typ := range f.tracks {
		var phi, psi float64
		excitation := f.Of(typ)[:n]
		for k, x := range excitation {
			phi += x * area[k] * spans[k]
			x *= left[k]
			psi += x * tickArea[k]
			excitation[k] = x * tickLeft[k]
		}
		k, level := &f.tracks[typ], f.Levels[typ]
		exposure, rate := f.baselines[typ].Span(f.from, before, f.Tick/2)
		k.base = level * rate
		k.before[0], k.during[0] = level*exposure+phi*before, k.base+psi
		f.Tallies[typ].Exposure += exposure + rate*f.Tick
	}
}

// read sets one reading of every type, on a rounded clock.
func (f *Filter) read(q int, from, before, during float64) {
	f.Look(before)
	for typ := range f.tracks {
		f.tracks[typ].before[q] = dot(f.Of(typ), f.area)
	}
	f.Look(before + during)
	for typ := range f.tracks {
		k, level := &f.tracks[typ], f.Levels[typ]
		exposure, inTick := f.Exposure(typ, from, before), f.baselines[typ].At(from+before+during/2)*during
		k.base = level * inTick / f.Tick
		k.during[q] = k.base + max(dot(f.Of(typ), f.area)-k.before[q], 0)/f.Tick
		k.before[q] += level * exposure
		if q == 0 {
			f.Tallies[typ].Exposure += exposure + inTick
		}
	}
}

// passKept is pass for an event that has a place in its tick. It follows [Gaps.place] and [Gaps.Locate].
func (f *Filter) passKept(t float64) {
	g, length := f.gap, t-f.last
	f.from, f.last, f.gaps, g.length[0] = f.origin+f.last, t, f.gaps+1, length
	for q, r := range g.readings {
		whole := length + f.at.node(q)*f.Tick
		if r.during[0] = f.Tick; whole < f.Tick*(1+events.TickTolerance) {
			r.during[0] = whole
		}
		r.before[0] = whole - r.during[0]
		f.read(q, f.from+(length-whole), r.before[0], r.during[0])
	}
	f.Now = f.from - f.at.mean*f.Tick
	end, lag := g.likelyPlace(0, f.at)
	if length < FitReach*f.Tick {
		end, lag = g.filter(f.State, 0, end, lag)
	}
	f.Look(lag)
	f.Advance()
	f.at = end
	for typ := range f.tracks {
		k := &f.tracks[typ]
		k.exact = length >= scoreReach*f.Tick
		f.censor(typ, k.middle(f.Tick))
	}
}

// middle returns phi at the middle of the gap's last tick.
func (k *track) middle(tick float64) float64 {
	return (k.before[0]+k.before[1])/2 + tick/4*(k.during[0]+k.during[1])
}

// mostHazard bounds how far a gap's hazard may pass its phi in a tally, since a law with a light tail can make it endless.
const mostHazard = 10

// censor adds the hazard of a gap in which a type did not fire.
func (f *Filter) censor(typ int, phi float64) {
	k, hazard := &f.tracks[typ], f.hazard(phi)
	k.prior, k.whole, k.carried, k.mark = k.carried, hazard, k.carried+hazard, math.NaN()
	if k.added = hazard; hazard > phi+mostHazard {
		k.added = phi + mostHazard
	}
	f.Tallies[typ].Hazard += k.added
}

// fire reads an event that ended the latest gap.
func (f *Filter) fire(typ int) Reading {
	k := &f.tracks[typ]
	var hazard float64
	switch {
	case f.Tick == 0:
		hazard = k.whole
	case k.exact:
		hazard = f.hazard(k.middle(f.Tick))
	default:
		hazard = f.spread(k, uniform(f.from, int(f.gaps)-1, typ))
	}
	tally := &f.Tallies[typ]
	if tally.Events++; hazard < k.added {
		tally.Hazard -= k.added - hazard
	}
	k.carried = 0
	r := Reading{k.during[1], k.base / k.during[1], k.prior + hazard}
	if f.Kept { // during is a share of the tick
		r.Intensity *= f.Tick / f.gap.readings[1].during[0]
	} else if f.gaps == 1 && f.last < f.Tick {
		r.Intensity *= f.Tick / f.last
	}
	if !f.memoryless {
		r.Intensity *= law.Hazard(f.Law, k.middle(f.Tick))
	}
	return r
}

// spread returns the cumulative hazard at which a share u of the chance of firing in the gap's last tick has gone.
func (f *Filter) spread(k *track, u float64) float64 {
	start := f.hazard(k.before[0])
	if math.IsInf(start, 1) {
		return start
	}
	if !f.Kept {
		return start + truncated(k.whole-start, u)
	}
	within := f.hazard(k.before[0]+f.Tick*k.during[0]) - start
	other := f.hazard(k.before[1])
	alive := math.Exp(start - other)
	chance := -math.Expm1(-within) - alive*math.Expm1(other-f.hazard(k.before[1]+f.Tick*k.during[1]))
	return max(start-math.Log((1+alive-u*chance)/2), 0)
}

// truncated returns the u-th quantile of a unit exponential that is known to be under h.
func truncated(h, u float64) float64 {
	if h < 0.01 { // most ticks; the series is then right to 1e-13
		v := u * (1 - u)
		return h * (u - h*v*(1.0/2-h*((1-2*u)/6-h*((1-6*v)/24))))
	}
	return -math.Log(1 - u*(1-math.Exp(-h)))
}

// Wait sets a state to the filter's at the last instant before t of which it is
// known that no event came: on a rounded clock, the end of the last tick before
// t. It sets spent to each type's phi since the last event, and tallies to what they are by then.
func (f *Filter) Wait(t float64, then *State, spent []float64, tallies []Tally) {
	then.Set(f.State)
	then.Look(max(f.Whole(t)-f.last, 0) + f.at.mean*f.Tick)
	for typ, tally := range f.Tallies {
		spent[typ] = then.Phi(typ)
		tally.Hazard += min(f.hazard(spent[typ]), spent[typ]+mostHazard)
		tally.Exposure += then.Exposure(typ, then.Now, then.ahead)
		tallies[typ] = tally
	}
	then.Advance()
}

// Whole returns the end of the last tick before t.
func (f *Filter) Whole(t float64) float64 {
	if f.Tick == 0 || math.IsNaN(f.anchor) {
		return t
	}
	return f.anchor + f.Tick*(math.Ceil((t-f.anchor)/f.Tick-events.TickTolerance)-1)
}

// Numbers calls visit with every number that the filter needs to go on, and keeps what visit leaves in it.
func (f *Filter) Numbers(visit func(...*float64)) {
	rank := float64(f.at.rank)
	visit(&f.Now, &f.origin, &f.anchor, &f.last, &f.from, &f.gaps, &f.at.mean, &f.at.deviation, &rank)
	f.at.rank = int(rank)
	for i := range f.Excitation {
		visit(&f.Excitation[i])
	}
	for typ := range f.tracks {
		k, tally, exact := &f.tracks[typ], &f.Tallies[typ], 0.0
		if k.exact {
			exact = 1
		}
		visit(&f.Levels[typ], &tally.Events, &tally.Hazard, &tally.Exposure)
		visit(&k.carried, &k.mark, &k.prior, &k.whole, &k.added, &k.before[0], &k.before[1], &k.during[0], &k.during[1], &k.base, &exact)
		k.exact = exact == 1
	}
}

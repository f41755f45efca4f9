// The count of each type within a horizon.

package outlook

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/law"
)

// A Forecaster looks a fixed horizon ahead of a tracker, and never changes it.
type Forecaster struct {
	tracker   *Tracker
	horizon   float64
	merging   float64 // the tick, if events of one merge, or else 0
	pilot     pilot
	responses []response

	// These describe the time of the forecast, by type.
	now     *hx.State
	spent   []float64
	tallies []hx.Tally
	bases   [][]float64 // the baseline's integral over each piece of the horizon
	beliefs []belief

	path *hx.State
}

// A belief is how a type will differ from the model within the horizon.
type belief struct {
	level, variance float64 // the mean factor of its fitted baseline, and the relative variance of that
	dispersion      float64 // the factor of its count's variance
}

// An Outlook is a type's forecast.
type Outlook struct {
	Intensity float64
	Count
}

// NewForecaster fails on a model that explodes within the horizon.
func NewForecaster(ctx context.Context, t *Tracker, horizon float64) (*Forecaster, error) {
	types := t.Types()
	f := &Forecaster{tracker: t, horizon: horizon, now: hx.NewState(t.Model), path: hx.NewState(t.Model), tallies: make([]hx.Tally, types)}
	f.spent, f.beliefs = make([]float64, types), make([]belief, types)
	if !t.Kept {
		f.merging = t.Tick
	}
	if f.pilot.types = make([]merged, types); f.merging > 0 || !t.Law.Memoryless() {
		f.pilot = fly(*t.Model, f.merging)
	}
	var perPhi []cumulants
	for typ := range f.pilot.types {
		perPhi, f.bases = append(perPhi, t.law.perPhi(&f.pilot.types[typ])), append(f.bases, make([]float64, pieces))
	}
	var err error
	f.responses, err = respond(ctx, f.now, perPhi, horizon)
	return f, err
}

// At sets each type's outlook at so many seconds from the session's origin, given that the tracker has had all events before then.
func (f *Forecaster) At(ctx context.Context, t float64, outlooks []Outlook) error {
	f.observe(t)
	memoryless, linear, total := f.now.Law.Memoryless(), true, 0.0
	f.now.Look(0)
	for typ := range outlooks {
		o, c := &outlooks[typ], f.cumulants(typ)
		if !(c[0]+math.Abs(c[1])+math.Abs(c[2]) < math.MaxFloat64) {
			return errExplodes
		}
		if o.Intensity = f.now.Psi(typ); !memoryless {
			o.Intensity *= law.Hazard(f.now.Law, f.spent[typ])
		}
		o.Count, linear, total = Count{c[0], lawWith(c)}, linear && f.linear(c[0]), total+c[0]
	}
	if linear {
		return nil
	}
	return f.simulate(ctx, t, total, outlooks)
}

// observe brings the tracker's state and its levels up to t, on copies.
func (f *Forecaster) observe(t float64) {
	f.tracker.Wait(t, f.now, f.spent, f.tallies)
	width := f.horizon / pieces
	for typ, base := range f.bases {
		for p := range base {
			base[p] = f.now.Exposure(typ, f.now.Now+float64(p)*width, width)
		}
		if f.beliefs[typ] = (belief{1, 0, 1}); f.tracker.levels != nil {
			f.adapt(typ, base, width)
		}
	}
}

// adapt turns the integrals of a type's fitted baseline into those of the session's.
func (f *Forecaster) adapt(typ int, base []float64, width float64) {
	l := f.tracker.levels[typ]
	f.now.Levels[typ] = f.tracker.learn(&l, typ, f.tallies[typ], f.now)
	var smooth [pieces]float64
	for p := range smooth {
		smooth[p] = f.tracker.smooth[typ].Integral(f.now.Now+float64(p)*width, width)
	}
	whole := exposures{floats.Sum(base), floats.Sum(smooth[:])}
	factors, variance := l.ahead(whole)
	for p := range base {
		base[p] = factors[fitted]*base[p] + factors[smoothed]*smooth[p]
	}
	f.beliefs[typ] = belief{floats.Sum(base) / whole[fitted], variance, l.dispersion()}
}

// linear reports whether the cumulants' formulas hold for a type's expected count.
func (f *Forecaster) linear(count float64) bool {
	if f.merging > 0 && (f.horizon < fewestTicks*f.merging || count*f.merging > mostOccupied*f.horizon) {
		return false
	}
	// Under a law with memory any event starts every type's wait afresh, so several types are not linear.
	return f.now.Law.Memoryless() || f.now.Types() == 1 && count >= renewalEvents*max(f.tracker.law.variance, 1)
}

// cumulants returns those of a type's count.
func (f *Forecaster) cumulants(counted int) (c cumulants) {
	r := &f.responses[counted]
	for i, x := range f.now.Excitation {
		c.add(x, r.excitation[i])
	}
	var doubt cumulants // what the levels' uncertainty adds, if each has a gamma distribution
	for typ, base := range f.bases {
		var own cumulants
		for p, integral := range base {
			own.add(integral, r.baseline[typ*pieces+p])
		}
		variance := f.beliefs[typ].variance
		c.add(1, own)
		doubt.add(1, cumulants{0, variance, 2 * variance * variance}.compound(own))
	}
	if !f.now.Law.Memoryless() && f.now.Types() == 1 {
		// By Wald's identity, the count is phi plus what is left of the residual at the end, less what is left now.
		if shift := f.pilot.remaining - remaining(f.now.Law, f.spent[0]); c[0]+shift*r.y[0][0] > 0 {
			c[0] += shift * r.y[0][0]
		}
	}
	d := f.beliefs[counted].dispersion
	c = cumulants{c[0], d*c[1] + doubt[1], d*d*c[2] + doubt[2]}
	if f.merging > 0 && f.linear(c[0]) {
		// A rate above the pilot's wastes more of each tick, and each lost event loses its offspring.
		waste := (c[0]/f.horizon - f.pilot.types[counted].rate()) * f.merging / 2
		kept := 1 / (1 + max(waste*r.baseline[counted*pieces+pieces/2][0], -0.5))
		c = cumulants{kept * c[0], math.Pow(kept, 3) * c[1], math.Pow(kept, 5) * c[2]}
	}
	return c
}

// The model for real markets, as plain data.

package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/marks"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MaxHXTypes is the most types of event that an [HX] can have.
const MaxHXTypes = events.MaxTimelineTypes

// HX is a process of one type of event or several, with a base rate that moves
// and excitation at many time scales. A type's psi is its baseline plus, for
// each link into it and each past event of the link's source,
//
//	Weight * (the link's function of the event's mark) * (the link's scale at the event's lag)
type HX struct {
	Baselines []Baseline // by type
	// Period is the seconds with which the baselines repeat, from time 0 of the clock. It is 0 when they do not.
	Period float64

	// Kernel is one of [HXKernelNames]. Under "omori" there is one scale,
	// (1 + t/c)^-p, and one function of the mark, exp(gamma*mark), with those
	// numbers in KernelParams. Under the others scale k is
	// Rates[k]*exp(-Rates[k]*t), so that a weight is a number of events caused, and
	// function j is the hat that is 1 at MarkKnots[j] and 0 at the knots beside it.
	Kernel       string
	KernelParams map[string]float64
	Rates        []float64
	MarkKnots    []float64
	Links        []Link
	// Marks is the distribution of each type's marks. It is nil for events without marks.
	Marks []MarkLaw
	// Law defaults to [Exp].
	Law Law

	// Clock is the tick in seconds to which the times were rounded, or 0, and Ties is [Merge] or [Keep].
	// Events are read in the same way when the model scores them.
	Clock float64
	Ties  Ties
}

// A Baseline is a base rate in events a second. It is straight between its
// knots, jumps at a knot that is given twice, and is Outside beyond them.
type Baseline struct {
	Knots, Levels []float64
	Outside       float64
}

// A Link is one term of a kernel. Its first four fields count from 0.
type Link struct {
	Source, Target, Mark, Scale int
	Weight                      float64
}

// A MarkLaw is the values that a type's marks take, and the share of each.
type MarkLaw struct{ Values, Shares []float64 }

// Validate reports the first thing that is wrong with the model. A branching ratio above 1 is allowed.
func (m HX) Validate() error {
	_, err := m.process()
	return err
}

// Branching returns the events that one event causes within so many seconds,
// which may be infinite, averaged over the marks. With several types it is the
// spectral radius of [HX.Offspring].
func (m HX) Branching(within float64) (float64, error) {
	p, err := m.process()
	if err = cmp.Or(err, checkLag("within", within)); err != nil {
		return math.NaN(), err
	}
	return p.Branching(within), nil
}

// Offspring returns, at [i][j], the events of type i that one of type j causes within so many seconds.
func (m HX) Offspring(within float64) ([][]float64, error) {
	return m.effects(checkLag("within", within), func(s hx.Scale) float64 { return s.Within(within) })
}

// Excitation returns, at [i][j], what an event of type j adds to the psi of type i at a lag, averaged over the marks.
func (m HX) Excitation(lag float64) ([][]float64, error) {
	return m.effects(checkLag("the lag", lag), func(s hx.Scale) float64 { return s.At(lag) })
}

func (m HX) effects(wrong error, measure func(hx.Scale) float64) ([][]float64, error) {
	p, err := m.process()
	if err = cmp.Or(err, wrong); err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(p.Effects(measure).RawMatrix().Data, p.Types())), nil
}

func checkLag(name string, seconds float64) error { return verify.Within(name, seconds, 0, math.Inf(1)) }

// BaseRates returns each type's baseline at a time, in seconds on the clock of the fitted events.
func (m HX) BaseRates(at float64) ([]float64, error) {
	p, err := m.process()
	if err = cmp.Or(err, verify.Within("the time", at, -verify.Huge, verify.Huge)); err != nil {
		return nil, err
	}
	rates := make([]float64, p.Types())
	for typ := range rates {
		rates[typ] = (&baseline.Cursor{Curve: &p.Baselines[typ]}).At(at)
	}
	return rates, nil
}

// process checks the model, and returns it as the engine takes it.
func (m HX) process() (*hx.Model, error) {
	kernel, err := findHXKernel(m.Kernel)
	if err != nil {
		return nil, err
	}
	p := &hx.Model{Law: toEngine(m.Law), MarkLaws: make([]marks.Law, len(m.Baselines))}
	if p.Shape, err = kernel.shapeOf(m); err != nil {
		return nil, err
	}
	switch types := len(m.Baselines); {
	case types < 1 || types > MaxHXTypes:
		return nil, fmt.Errorf("a model needs a baseline for each of 1 to %d types, not %d", MaxHXTypes, types)
	case m.Marks != nil && len(m.Marks) != types:
		return nil, fmt.Errorf("a model with marks needs their law for each of its %d types, not %d", types, len(m.Marks))
	case p.Law.Scorer() == nil:
		return nil, errors.New("the model needs a law with a density: use another dist")
	case m.Ties != "" && m.Ties != Merge && m.Ties != Keep:
		return nil, verify.Unknown("ties", string(m.Ties), []string{string(Merge), string(Keep)})
	}
	err = cmp.Or(p.Law.Validate(), checkSeconds("period", m.Period), checkSeconds("clock", m.Clock))
	for typ, b := range m.Baselines {
		err = cmp.Or(err, b.validate())
		p.Baselines = append(p.Baselines, baseline.Curve{Knots: b.Knots, Levels: append(slices.Clip(b.Levels), b.Outside), Period: m.Period})
		if m.Marks != nil {
			err, p.MarkLaws[typ] = cmp.Or(err, m.Marks[typ].validate()), marks.Law(m.Marks[typ])
		}
	}
	for _, l := range m.Links {
		err, p.Links = cmp.Or(err, l.validate(p)), append(p.Links, hx.Link(l))
	}
	return p, err
}

// checkSeconds checks a length of time that may be left at 0.
func checkSeconds(name string, seconds float64) error {
	if seconds == 0 {
		return nil
	}
	return verify.Within(name, seconds, verify.Tiny, verify.Huge)
}

// checkAll checks that every value lies from low to 1e100.
func checkAll(name string, values []float64, low float64) (err error) {
	for _, v := range values {
		err = cmp.Or(err, verify.Within(name, v, low, verify.Huge))
	}
	return err
}

func (b Baseline) validate() error {
	if len(b.Knots) != len(b.Levels) || !slices.IsSorted(b.Knots) {
		return errors.New("a baseline needs its knots in order, and a level for each")
	}
	return cmp.Or(checkAll("a baseline's knot", b.Knots, -verify.Huge), checkAll("a baseline's level", append(slices.Clip(b.Levels), b.Outside), verify.Tiny/verify.Huge))
}

func (l Link) validate(p *hx.Model) error {
	if min(l.Source, l.Target, l.Mark, l.Scale) < 0 || max(l.Source, l.Target) >= p.Types() || l.Mark >= p.Marks.Len() || l.Scale >= len(p.Scales) {
		return errors.New("a link names a type, a mark's knot or a scale that the model does not have")
	}
	return verify.Within("a link's weight", l.Weight, 0, verify.Huge)
}

func (l MarkLaw) validate() error {
	if len(l.Values) != len(l.Shares) || len(l.Shares) > 0 && !(math.Abs(floats.Sum(l.Shares)-1) < 1e-6) {
		return errors.New("the marks need a share for each value, and the shares must sum to 1")
	}
	return cmp.Or(checkAll("a mark", l.Values, -verify.Huge), checkAll("a mark's share", l.Shares, 0))
}

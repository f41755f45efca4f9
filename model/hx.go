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

	// Clock is the tick in seconds to which the times were rounded, or 0. KeepsTies says that
	// tied rows were events of their own. Rows are read in the same way when the model scores them.
	Clock     float64
	KeepsTies bool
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

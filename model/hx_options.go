// What to fit, in the model for real markets.

package model

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hxfit"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// HXOptions say what [EstimateHX] fits. The zero value finds the baseline, the
// memory and the clock from the events, under the "free" kernel and the exponential law.
type HXOptions struct {
	// Baseline is the seconds between the baseline's knots, or [ConstantBaseline].
	Baseline float64
	// Period is the seconds with which the baseline repeats, from time 0 of the clock.
	// [AutoPeriod] is a day, if no session is longer.
	Period float64
	// Kernel is one of [HXKernelNames], and Scales the size of "multiexp", by default 2.
	Kernel string
	Scales int
	// Memory is the slowest scale that counts as excitation, in seconds.
	Memory float64
	// Dist is one of [LawNames], or "auto" for the best by BIC. Components is the size of a mixture, by default 3.
	Dist       string
	Components int
	// Clock is the tick in seconds to which the times were rounded, or [ExactClock].
	Clock float64
	// Penalty keeps only the links between types that stand about so many standard errors from 0. It may be [AutoPenalty].
	Penalty float64
	// Robust asks for sandwich standard errors even where there are few sessions.
	Robust bool
	// Workers is the most cores to use, and never changes the result. The default is all.
	Workers int
}

// Values of [HXOptions] that stand for words.
const (
	ConstantBaseline = -1
	ExactClock       = events.ExactClock
	AutoPeriod       = -1
	AutoPenalty      = -1
)

// Validate reports values and combinations that no data could make right.
func (o HXOptions) Validate() error {
	_, _, err := o.spec()
	return err
}

func (o HXOptions) spec() (hxfit.Spec, *hxKernel, error) {
	kernel, err := findHXKernel(o.Kernel)
	if err != nil {
		return hxfit.Spec{}, nil, err
	}
	s := hxfit.Spec{
		Baseline: autoBaseline{}, Period: o.Period, Kernel: &kernel.Kernel, Scales: cmp.Or(o.Scales, 2), Memory: o.Memory,
		Families: families, Memoryless: &expFamily, Components: cmp.Or(o.Components, 3), Penalty: o.Penalty, Robust: o.Robust, Workers: o.Workers,
	}
	if o.Baseline == ConstantBaseline {
		s.Baseline = constantBaseline{}
	} else if o.Baseline != 0 {
		s.Baseline, err = spacedBaseline(o.Baseline), checkSeconds("baseline", o.Baseline)
	}
	if dist := cmp.Or(o.Dist, expFamily.Name); dist != distAuto {
		s.Families = []*law.Family{findFamily(dist)}
	}
	switch {
	case s.Families[0] == nil:
		err = verify.Unknown("dist", o.Dist, append(LawNames(), distAuto))
	case s.Scales < 1 || s.Scales > maxScales:
		err = fmt.Errorf("scales must be from 1 to %d, not %d", maxScales, o.Scales)
	case s.Components < 1 || s.Components > maxComponents:
		err = fmt.Errorf("components must be from 1 to %d, not %d", maxComponents, o.Components)
	case o.Scales != 0 && kernel != &hxMultiExp:
		err = errors.New("scales is the size of kernel 'multiexp': choose that kernel, or leave scales out")
	case o.Components != 0 && o.Dist != mixtureFamily.Name && o.Dist != distAuto:
		err = errors.New("components is the size of dist 'mixture': choose that law, or leave components out")
	case o.Memory != 0 && kernel.WholePast:
		err = fmt.Errorf("kernel '%s' is summed over the whole past, so it cannot go with memory: leave memory out, or use another kernel", kernel.Name)
	case o.Clock != ExactClock && checkSeconds("clock", o.Clock) != nil:
		err = checkSeconds("clock", o.Clock)
	case o.Penalty != AutoPenalty:
		err = cmp.Or(err, verify.Within("penalty", o.Penalty, 0, verify.Huge))
	}
	if o.Period != AutoPeriod {
		err = cmp.Or(err, checkSeconds("period", o.Period))
	}
	return s, kernel, cmp.Or(err, checkSeconds("memory", o.Memory))
}

// What to fit and how, and the checks on that.

package model

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/model/internal/params"
)

// Options say what to fit, and how. The zero value fits the gamma law and the
// exponential kernel by maximum likelihood.
type Options struct {
	// Dist is one of [LawNames], or "auto" for the best of them by BIC.
	Dist string
	// Components is the size of a mixture. The default is 3.
	Components int
	// Method is "mle", or "gmm" for the paper's moment conditions, which assume no law.
	Method string
	// Kernel is one of [KernelNames].
	Kernel string
	// Scales is the size of a "multiexp" kernel. The default is 2.
	Scales int
	// Symmetric gives several types one alpha for themselves and one for each other.
	Symmetric bool
	// Fix holds parameters, named as in [Summary.SE], at the given values.
	Fix map[string]float64
	// Robust asks for sandwich standard errors, which allow for a wrong law.
	Robust bool
	// Workers is the most cores to use, and never changes the result. The default is all.
	Workers int
}

const defaultComponents, defaultScales = 3, 2

// A plan is options whose names have been looked up and defaults filled in.
type plan struct {
	params.Spec
	kind      *kernelKind
	estimator *estimator
	anyLaw    bool // the estimator chooses the law
	robust    bool
	workers   int
}

// Validate reports values and combinations that no data could make right.
// The names in Fix are checked by the fit.
func (o Options) Validate() error {
	_, err := o.plan()
	return err
}

func (o Options) plan() (p plan, err error) {
	if p.kind, err = findKernel(cmp.Or(o.Kernel, exponentialKind.name)); err != nil {
		return p, err
	}
	if p.estimator, err = findEstimator(cmp.Or(o.Method, mleEstimator.name)); err != nil {
		return p, err
	}
	switch {
	case o.Scales < 0 || o.Scales > maxScales:
		return p, fmt.Errorf("scales must be from 1 to %d, not %d", maxScales, o.Scales)
	case o.Components < 0 || o.Components > maxComponents:
		return p, fmt.Errorf("components must be from 1 to %d, not %d", maxComponents, o.Components)
	case o.Scales != 0 && !p.kind.manyScales:
		return p, errors.New("scales is the size of kernel 'multiexp': choose that kernel, or leave scales out")
	case o.Components != 0 && o.Dist != mixtureFamily.Name && o.Dist != distAuto:
		return p, errors.New("components is the size of dist 'mixture': choose that law, or leave components out")
	}
	p.Spec = params.Spec{Components: cmp.Or(o.Components, defaultComponents), Kernel: p.kind.decay, Scales: 1, Symmetric: o.Symmetric, Fix: o.Fix}
	if p.kind.manyScales {
		p.Scales, p.NumberScales = cmp.Or(o.Scales, defaultScales), true
	}
	p.robust, p.workers = o.Robust, o.Workers
	err = p.estimator.prepare(o, &p)
	return p, err
}

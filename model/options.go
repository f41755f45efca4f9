package model

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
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

const (
	methodMLE   = "mle"
	methodGMM   = "gmm"
	methodGiven = "given"
	distAuto    = "auto"
)

// A plan is options whose names have been looked up and defaults filled in.
type plan struct {
	Options
	family *law.Family // nil for "auto" and GMM
	kind   *kernelKind
	multi  bool // parameters are named by type
}

// Validate reports values and combinations that no data could make right.
// The names in Fix are checked by the fit.
func (o Options) Validate() error {
	_, err := o.plan()
	return err
}

func (o Options) plan() (plan, error) {
	p := plan{Options: o, kind: findKernel(cmp.Or(o.Kernel, exponentialKind.name))}
	p.Method, p.Components, p.Scales = cmp.Or(o.Method, methodMLE), cmp.Or(o.Components, 3), cmp.Or(o.Scales, 2)
	switch {
	case p.kind == nil:
		return p, verify.Unknown("kernel", o.Kernel, KernelNames())
	case p.Method != methodMLE && p.Method != methodGMM:
		return p, verify.Unknown("method", o.Method, []string{methodMLE, methodGMM})
	case p.Scales < 1 || p.Scales > maxScales:
		return p, fmt.Errorf("scales must be from 1 to %d, not %d", maxScales, o.Scales)
	case p.Components < 1 || p.Components > maxComponents:
		return p, fmt.Errorf("components must be from 1 to %d, not %d", maxComponents, o.Components)
	case o.Scales != 0 && p.kind != &multiExpKind:
		return p, errors.New("scales is the size of kernel 'multiexp': choose that kernel, or leave scales out")
	case o.Components != 0 && o.Dist != mixtureFamily.Name && o.Dist != distAuto:
		return p, errors.New("components is the size of dist 'mixture': choose that law, or leave components out")
	}
	if p.kind != &multiExpKind {
		p.Scales = 1
	}
	if p.Method == methodGMM {
		return p, p.checkGMM()
	}
	p.Dist = cmp.Or(o.Dist, gammaFamily.Name)
	if p.family = findFamily(p.Dist); p.family == nil && p.Dist != distAuto {
		return p, verify.Unknown("dist", o.Dist, append(LawNames(), distAuto))
	}
	if p.kind.onlyExp && p.family != &expFamily {
		return p, errOnlyExp(p.kind, p.Dist)
	}
	return p, nil
}

func (p *plan) checkGMM() error {
	switch {
	case p.Dist != "" && p.Dist != Empirical{}.Name():
		return fmt.Errorf("method 'gmm' assumes no law, so it cannot go with dist '%s': leave dist out, or use method 'mle'", p.Dist)
	case p.kind != &exponentialKind:
		return fmt.Errorf("method 'gmm' has conditions for kernel 'exp' alone: fit kernel '%s' with method 'mle'", p.kind.name)
	case len(p.Fix) > 0:
		return errors.New("method 'gmm' solves for all three parameters: to use fix, fit with method 'mle'")
	}
	return nil
}

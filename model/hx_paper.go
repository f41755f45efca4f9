// The paper's models as a case of the model for real markets.

package model

import "fmt"

// AsHX returns a process with exponential kernels as the same [HX]: one with a
// constant baseline and an exact clock. It does not keep the process's excitation.
func AsHX(m Process) (HX, error) {
	p, err := m.process()
	if err != nil {
		return HX{}, err
	}
	if k := p.Kernel(); !k.ConstantRate {
		return HX{}, fmt.Errorf("kernel '%s' is no sum of exponentials: fit with kernel 'exp' or 'multiexp', or with hx_fit", k.Name)
	}
	out := HX{Kernel: hxExp.Name, Law: fromEngine(p.Law)}
	for target, in := range p.Intensities {
		out.Baselines = append(out.Baselines, Baseline{Outside: in.Mu})
		for _, s := range in.Scales {
			for source, alpha := range s.Alpha {
				out.Links = append(out.Links, Link{Source: source, Target: target, Scale: len(out.Rates), Weight: alpha / s.Beta})
			}
			out.Rates = append(out.Rates, s.Beta)
		}
	}
	if len(out.Rates) > 1 {
		out.Kernel = hxMultiExp.Name
	}
	return out, out.Validate()
}

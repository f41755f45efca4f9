// A Markov process just after an event, and its way to the next.

package process

import "slices"

// A State is a Markov process just after an event.
type State struct {
	intensities []Intensity
	// Excitation is psi minus mu, by type and then scale.
	Excitation []float64
}

// State returns the process at its own excitation, or an error when it is not Markov.
func (p *Process) State() (*State, error) {
	if err := p.Kernel().NeedMarkov(); err != nil {
		return nil, err
	}
	return &State{p.Intensities, slices.Clone(p.Excitation)}, nil
}

// Clone returns a state that advances on its own.
func (s *State) Clone() *State { return &State{s.intensities, slices.Clone(s.Excitation)} }

// of returns a type's intensity, and its excitation at each scale.
func (s *State) of(typ int) (*Intensity, []float64) {
	in := &s.intensities[typ]
	return in, s.Excitation[typ*len(in.Scales):]
}

// After returns a type's psi and phi t seconds on.
func (s *State) After(typ int, t float64) (psi, phi float64) {
	in, excitation := s.of(typ)
	psi, phi = in.Mu, in.Mu*t
	for i := range in.Scales {
		d := in.Scales[i].Decay
		left, area := d.At(d, t)
		psi, phi = psi+excitation[i]*left, phi+excitation[i]*area
	}
	return psi, phi
}

// Wait returns the time at which a type's phi reaches a residual.
func (s *State) Wait(typ int, residual float64) float64 {
	in, excitation := s.of(typ)
	if d := in.Scales[0].Decay; len(in.Scales) == 1 && d.Invert != nil {
		return d.Invert(d, in.Mu, excitation[0], residual)
	}
	// phi is concave, so Newton's steps rise to the root without passing it.
	t := 0.0
	for range 200 {
		psi, phi := s.After(typ, t)
		step := (residual - phi) / psi
		if t += step; !(step > 1e-9*t) {
			break
		}
	}
	return t
}

// Advance lets t seconds pass, and then an event of the source type happen.
func (s *State) Advance(t float64, source int) {
	for typ := range s.intensities {
		in, excitation := s.of(typ)
		for i := range in.Scales {
			sc := &in.Scales[i]
			left, _ := sc.At(sc.Decay, t)
			excitation[i] = excitation[i]*left + sc.Alpha[source]
		}
	}
}

// Package process holds a point process whose parameters are known, for any
// number of types and scales: its branching, and its state from event to event.
package process

import (
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// An Intensity is the parameters of one type's psi: a base rate plus the excitation at each scale.
type Intensity struct {
	Type   int
	Mu     float64
	Scales []kernel.Scale
}

// A Process has an intensity for each type. They share a law, a family of decays and a number of scales.
type Process struct {
	Intensities []Intensity
	Law         law.Law
	// Excitation is psi minus mu just after the last event, by type and then scale.
	Excitation []float64
}

// Merged returns a type's intensity with all sources in one column, for a pass that needs no derivatives in alpha.
func (p *Process) Merged(typ int) *Intensity {
	if p.Types() == 1 {
		return &p.Intensities[typ]
	}
	merged := &Intensity{Type: typ, Mu: p.Intensities[typ].Mu}
	for _, s := range p.Intensities[typ].Scales {
		shares := make([]events.Share, len(s.Alpha))
		for source, alpha := range s.Alpha {
			shares[source].Weight = alpha
		}
		merged.Scales = append(merged.Scales, kernel.Scale{Decay: s.Decay, Alpha: []float64{1}, Shares: shares})
	}
	return merged
}

// ErrExplodes is wrapped by the error for a process whose rate grows without bound.
var ErrExplodes = errors.New("the model explodes")

// New returns a process that has passed the checks which all share. The
// excitation defaults to that of a first event.
func New(intensities []Intensity, l law.Law, excitation []float64) (*Process, error) {
	p := &Process{intensities, l, excitation}
	if excitation == nil {
		p.Excitation = p.FirstExcitation()
	}
	if err := l.Validate(); err != nil {
		return nil, err
	}
	if ratio := Branching(intensities); !(ratio < 1) {
		return nil, fmt.Errorf("%w: its branching ratio is %.6g and must be under 1, so lower alpha or raise beta", ErrExplodes, ratio)
	}
	if want := p.Types() * p.Scales(); len(p.Excitation) != want {
		return nil, fmt.Errorf("excitation needs one entry for each type or scale: %d, not %d", want, len(p.Excitation))
	}
	for _, e := range p.Excitation {
		if err := verify.Within("excitation", e, 0, verify.Huge); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Types returns the number of types.
func (p *Process) Types() int { return len(p.Intensities) }

// Scales returns the number of scales that each type has.
func (p *Process) Scales() int { return len(p.Intensities[0].Scales) }

// Kernel returns the family of its decays.
func (p *Process) Kernel() *kernel.Family { return p.Intensities[0].Scales[0].Family }

// FirstExcitation returns that of a first event, whose type goes by the mus.
func (p *Process) FirstExcitation() (excitation []float64) {
	total := 0.0
	for _, in := range p.Intensities {
		total += in.Mu
	}
	for _, in := range p.Intensities {
		for _, s := range in.Scales {
			mean := 0.0
			for j, alpha := range s.Alpha {
				mean += alpha * (p.Intensities[j].Mu / total)
			}
			excitation = append(excitation, mean)
		}
	}
	return excitation
}

// One member of a family of decays, and the jumps that decay by it.

package kernel

import (
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
)

// A Decay is one member of a family.
type Decay struct {
	*Family
	Beta, K float64
}

// Mass returns the integral of zeta or, for a decay that restarts, what that
// becomes when events are frequent.
func (d Decay) Mass() float64 {
	if d.Shape != nil && d.Shape.InMass {
		return 1 / (d.Beta * (d.K - d.Shape.Floor))
	}
	return 1 / d.Beta
}

// Initial returns what an event adds to the excitation at once, in units of alpha.
func (d Decay) Initial() float64 {
	switch {
	case d.Markov():
		return 1
	case d.Onset != nil:
		return d.Onset(d)
	}
	return 0
}

// BetaJet returns beta as a function of the family's first variable.
func (d Decay) BetaJet() jet.Jet { return jet.Jet{jet.Value: d.Beta, jet.P: d.Beta, jet.PP: d.Beta} }

// KJet returns k as a function of the family's second variable.
func (d Decay) KJet() jet.Jet {
	above := d.K - d.Shape.Floor
	return jet.Jet{jet.Value: d.K, jet.Q: above, jet.QQ: above}
}

// A Scale is one part of an excitation: Alpha[j] for each event of type j, which then decays.
type Scale struct {
	Decay
	Alpha []float64
	// Shares is optional, for a pass over several types. Alpha is then by column, and each type has its share of one.
	Shares []events.Share
	// Moving says that derivatives in the decay's variables are wanted.
	Moving bool
}

// Scale returns the scale of the given jumps, which decay by a member of the family.
func (f *Family) Scale(beta, k float64, alpha ...float64) Scale {
	return Scale{Decay: Decay{f, beta, k}, Alpha: alpha}
}

// Sources returns each type's share of the columns that a pass follows, and their number.
func (s *Scale) Sources(ev *events.Series) (shares []events.Share, columns int) {
	if s.Shares == nil {
		return ev.Unshared(), ev.Types
	}
	return s.Shares, len(s.Alpha)
}

// JetParts is how many parts of a scale's responses count: 1, 3 or 6 for 0, 1 or 2 variables.
func (s *Scale) JetParts() int {
	if !s.Moving {
		return 1
	}
	return 3 * s.Variables()
}

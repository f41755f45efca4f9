// Several types: the coordinates that each has to itself, and those that they share.

package params

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// fewTypes is the most whose parameters are so few that they are best handled all together.
const fewTypes = 4

// Many reports whether the types are more than a few, so that the work must be split by type.
func (l *Layout) Many() bool { return len(l.Types) > fewTypes }

// Shared is the owner of a coordinate that several types' likelihoods depend on.
const Shared = -1

// Owner returns the one type whose likelihood depends on a coordinate, or [Shared].
func (l *Layout) Owner(i int) int {
	if i >= l.LawAt {
		return Shared
	}
	// Symmetric alphas are in units of the first type's decay.
	if p := l.parameters[i]; !l.Symmetric || p.typ > 0 || p.role == coord.Mu {
		return p.typ
	}
	return Shared
}

// OwnedBy returns the free coordinates that only one type's likelihood depends on.
func (l *Layout) OwnedBy(typ int) (owned []int) {
	for i := l.Types[typ].Mu; i < l.LawAt && l.parameters[i].typ == typ; i++ {
		if !l.Coordinates[i].Fixed && l.Owner(i) == typ {
			owned = append(owned, i)
		}
	}
	return owned
}

// Pooled reports whether a pass follows only two columns, for a type's own events and for all others.
func (l *Layout) Pooled() bool { return l.Symmetric && l.Many() }

// Followed returns a type's intensity as a pass with derivatives follows it, for
// [Layout.Place] to fill in. A scale is moving when one of its decay's coordinates is.
func (l *Layout) Followed(typ int, moving func(i int) bool) *process.Intensity {
	in := &process.Intensity{Type: typ}
	for _, at := range l.Types[typ].Scales {
		s := kernel.Scale{Moving: slices.ContainsFunc(at.Decay, moving)}
		if l.Pooled() {
			s.Shares = slices.Repeat([]events.Share{{Column: 1, Weight: 1}}, len(l.Types))
			s.Shares[typ].Column = 0
		}
		in.Scales = append(in.Scales, s)
	}
	return in
}

// followed returns the amplitude of each column of a scale.
func (s Scale) followed(by *kernel.Scale) []Amplitude {
	if by.Shares == nil {
		return s.Alphas
	}
	var amplitudes [2]Amplitude
	for source, share := range by.Shares {
		amplitudes[share.Column] = s.Alphas[source]
	}
	return amplitudes[:]
}

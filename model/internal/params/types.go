// Several types: the coordinates that each has to itself, and those that they share.

package params

import (
	"iter"
	"math"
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

// A Sensitivity is the slopes of a reported parameter in the free coordinates.
// Those are shared, or one type's own.
type Sensitivity struct {
	Name   string
	Type   int
	Slopes []coord.Partial
}

// Sensitivities yields those of the parameters that [Layout.Names] names, for types with one scale.
func (l *Layout) Sensitivities(x []float64) iter.Seq[Sensitivity] {
	return func(yield func(Sensitivity) bool) {
		for p, i := range l.table {
			slopes := slices.DeleteFunc(l.slopesOf(p, i, x), func(d coord.Partial) bool { return l.Coordinates[d.I].Fixed })
			if !yield(Sensitivity{l.name(p), p.typ, slopes}) {
				return
			}
		}
		for _, s := range l.lawSensitivities(x) {
			if !yield(s) {
				return
			}
		}
	}
}

// slopesOf returns those of a parameter whose coordinate is i.
func (l *Layout) slopesOf(p parameter, i int, x []float64) []coord.Partial {
	if p.role != coord.Alpha {
		return []coord.Partial{{I: i, D: math.Exp(x[i])}}
	}
	a := &l.Types[p.typ].Scales[0].Alphas[p.source]
	slopes := []coord.Partial{{I: i, D: a.factor(x)}}
	for _, log := range a.logs {
		slopes = append(slopes, coord.Partial{I: log, D: x[i] * a.factor(x)})
	}
	return slopes
}

// lawSensitivities takes central differences, since a law is reported in a form of its own.
func (l *Layout) lawSensitivities(x []float64) (all []Sensitivity) {
	const h = 1e-6
	for name := range l.LawOf(x).Parameters() {
		all = append(all, Sensitivity{Name: name})
	}
	moved := func(i int, by float64) []float64 {
		x := slices.Clone(x)
		x[i] += by
		values := l.Values(x)
		return values[len(values)-len(all):]
	}
	for _, i := range l.Free(coord.Law) {
		above, below := moved(i, h), moved(i, -h)
		for k := range all {
			all[k].Slopes = append(all[k].Slopes, coord.Partial{I: i, D: (above[k] - below[k]) / (2 * h)})
		}
	}
	return all
}

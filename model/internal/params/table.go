// The table of parameters: their names, and their values as a fit reports them.

package params

import (
	"cmp"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/process"
)

// Branching is the name of the branching ratio, which is reported and can be fixed like a parameter.
const Branching = "branching"

// A parameter is a row of the table. The law's are not in it, since a law names its own.
type parameter struct {
	role               coord.Role
	typ, source, scale int
}

var symbols = [...]string{coord.Mu: "mu", coord.Alpha: "alpha", coord.Beta: "beta", coord.Shape: "k"}

// name numbers a parameter's symbol by its type, source and scale, where the spec asks for those.
func (l *Layout) name(p parameter) string {
	name := symbols[p.role]
	if l.NumberTypes {
		if name = coord.Numbered(name, p.typ); p.role == coord.Alpha {
			name = coord.Numbered(name, p.source)
		}
	}
	if l.NumberScales && p.role != coord.Mu {
		name = coord.Numbered(name, p.scale)
	}
	return name
}

// table yields the parameters in the order in which they are reported, each with
// its coordinate. Symmetric alphas share theirs.
func (l *Layout) table(yield func(parameter, int) bool) {
	for typ, t := range l.Types {
		more := yield(parameter{role: coord.Mu, typ: typ}, t.Mu)
		for k, s := range t.Scales {
			for source, a := range s.Alphas {
				more = more && yield(parameter{coord.Alpha, typ, source, l.Present[k]}, a.Ratio)
			}
			for _, i := range s.Decay {
				more = more && yield(parameter{role: l.Coordinates[i].Role, typ: typ, scale: l.Present[k]}, i)
			}
		}
		if !more {
			return
		}
	}
}

// Estimates returns the process at x as it is reported: fixed parameters exactly
// as they were given, the scales fastest first, and the law in its canonical form.
func (l *Layout) Estimates(x []float64) *process.Process {
	p := &process.Process{Intensities: l.Intensities(x), Law: l.reportedLaw(x)}
	for typ, t := range l.Types {
		in := &p.Intensities[typ]
		in.Mu = l.exactly(t.Mu, in.Mu)
		for i, at := range t.Scales {
			s := &in.Scales[i]
			if s.Beta = l.exactly(at.Beta(), s.Beta); s.Shape != nil {
				s.K = l.exactly(at.Decay[1], s.K)
			}
		}
		slices.SortStableFunc(in.Scales, func(a, b kernel.Scale) int { return cmp.Compare(b.Beta, a.Beta) })
	}
	return p
}

// reportedLaw is the law of [Layout.Estimates].
func (l *Layout) reportedLaw(x []float64) law.Law {
	dist := l.LawOf(x)
	if l.Law.Canonical != nil {
		return l.Law.Canonical(dist)
	}
	if len(l.Fix) > 0 {
		given := map[string]float64{}
		for name, value := range dist.Parameters() {
			given[name] = l.exactly(l.LawAt+len(given), value)
		}
		dist, _ = l.Law.Parse(given) // the names are the law's own
	}
	return dist
}

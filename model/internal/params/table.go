// The table of parameters: their names, and their values as a fit reports them.

package params

import (
	"cmp"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/kernel"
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

// of returns the parameter's value in a process that has all the spec's scales.
func (p parameter) of(estimates *process.Process) float64 {
	switch in := &estimates.Intensities[p.typ]; p.role {
	case coord.Alpha:
		return in.Scales[p.scale].Alpha[p.source]
	case coord.Beta:
		return in.Scales[p.scale].Beta
	case coord.Shape:
		return in.Scales[p.scale].K
	default:
		return in.Mu
	}
}

// Names returns those of the parameters that [Layout.Values] gives.
func (l *Layout) Names() (names []string) {
	for p := range l.table {
		names = append(names, l.name(p))
	}
	for name := range l.LawOf(l.Start()).Parameters() {
		names = append(names, name)
	}
	return names
}

// Values returns the parameters of [Layout.Estimates], those of the law last.
func (l *Layout) Values(x []float64) []float64 {
	estimates, values := l.Estimates(x), make([]float64, 0, len(x)+3)
	for p := range l.table {
		values = append(values, p.of(estimates))
	}
	for _, value := range estimates.Law.Parameters() {
		values = append(values, value)
	}
	return values
}

// Estimates returns the process at x as it is reported: fixed parameters exactly
// as they were given, the scales fastest first, and the law in its canonical form.
func (l *Layout) Estimates(x []float64) *process.Process {
	p := l.Process(x)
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
	if l.Law.Canonical != nil {
		p.Law = l.Law.Canonical(p.Law)
	} else if len(l.Fix) > 0 {
		given := map[string]float64{}
		for name, value := range p.Law.Parameters() {
			given[name] = l.exactly(l.LawAt+len(given), value)
		}
		p.Law, _ = l.Law.Parse(given) // the names are the law's own
	}
	return p
}

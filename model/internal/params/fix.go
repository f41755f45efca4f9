// Parameters that the user holds at given values, and the checks on those.

package params

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// fixKey returns the name under which Fix holds a coordinate, or "" when it does not.
func (l *Layout) fixKey(i int) string {
	for _, name := range l.aliases(i) {
		if _, ok := l.Fix[name]; ok {
			return name
		}
	}
	return ""
}

// aliases returns the names by which a coordinate can be fixed.
func (l *Layout) aliases(i int) (names []string) {
	if c := l.Coordinates[i]; c.Role == coord.Law && c.Name != "" {
		return []string{c.Name}
	}
	for _, p := range l.standsFor(i) {
		name, symbol := l.name(p), symbols[p.role]
		switch names = append(names, name); {
		case name == symbol && p.role == coord.Alpha:
			names = append(names, Branching)
		case name != symbol && p.scale == 0 && (p.role != coord.Alpha || !l.NumberTypes):
			names = append(names, symbol) // for the fastest scale of every type
		}
	}
	return names
}

// standsFor returns the parameters in the table that a coordinate sets.
func (l *Layout) standsFor(i int) (all []parameter) {
	switch {
	case i >= l.LawAt:
		return nil
	case !l.Symmetric || l.Coordinates[i].Role != coord.Alpha:
		return l.parameters[i : i+1]
	}
	for p, at := range l.table {
		if at == i {
			all = append(all, p)
		}
	}
	return all
}

// applyFix holds the coordinates that Fix names.
func (l *Layout) applyFix() {
	if len(l.Fix) == 0 {
		return
	}
	for i := range l.Coordinates {
		key, c := l.fixKey(i), &l.Coordinates[i]
		if key == "" {
			continue
		}
		c.Fixed = true
		switch value := l.Fix[key]; {
		case key == Branching:
			c.Start = value
		case c.Role == coord.Alpha:
			c.Start = 1
			l.fixAmplitude(i, value)
		case c.Role == coord.Shape:
			c.Start = math.Log(value - l.Kernel.Shape.Floor)
		default:
			c.Start = math.Log(value)
		}
	}
	l.holdSilentDecays()
	l.held = map[string]bool{}
	for i, c := range l.Coordinates {
		if c.Fixed {
			for _, name := range l.aliases(i) {
				l.held[name] = true
			}
		}
	}
}

// holdSilentDecays fixes the beta of a scale whose alphas are all fixed at 0, since it is then no parameter.
func (l *Layout) holdSilentDecays() {
	for s := range l.AllScales {
		silent := !slices.ContainsFunc(s.Alphas, func(a Amplitude) bool {
			return !l.Coordinates[a.Ratio].Fixed || l.Coordinates[a.Ratio].Start*a.unit > 0
		})
		for _, i := range s.Decay {
			l.Coordinates[i].Fixed = l.Coordinates[i].Fixed || silent && l.Scales == 1
		}
	}
}

// fixAmplitude makes an alpha a constant, which no longer follows beta.
func (l *Layout) fixAmplitude(ratio int, value float64) {
	for _, p := range l.standsFor(ratio) {
		l.Types[p.typ].Scales[slices.Index(l.Present, p.scale)].Alphas[p.source] = Amplitude{Ratio: ratio, unit: value}
	}
}

// CheckFix reports names in Fix that are no parameters or clash, and values that no model can have.
func (l *Layout) CheckFix() error {
	if len(l.Fix) == 0 {
		return nil
	}
	var valid []string
	known := map[string]bool{}
	for i, c := range l.Coordinates {
		key := l.fixKey(i)
		for _, name := range l.aliases(i) {
			if value, ok := l.Fix[name]; ok && name != key && (name == Branching || value != l.Fix[key]) {
				return fmt.Errorf("fix has both %s and %s, which set the same thing: keep one", key, name)
			}
			if !known[name] {
				valid, known[name] = append(valid, name), true
			}
		}
		if key != "" {
			if err := l.checkFixed(c, key); err != nil {
				return fmt.Errorf("fix: %w", err)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.Fix)) {
		if !known[name] {
			return verify.Unknown("parameter in fix", name, valid)
		}
	}
	return l.checkFeasible()
}

func (l *Layout) checkFixed(c coord.Coordinate, key string) error {
	switch value := l.Fix[key]; {
	case key == Branching && l.Kernel.Restarts && value != 0:
		return fmt.Errorf("under kernel '%s' branching follows from all the other parameters, and cannot be held: fix alpha, beta or k", l.Kernel.Name)
	case key == Branching:
		return verify.Within(key, value, 0, MostBranching)
	case c.Role == coord.Alpha:
		return verify.Within(key, value, 0, verify.Huge)
	case c.Role == coord.Mu || c.Role == coord.Beta:
		return verify.Within(key, value, verify.Tiny, verify.Huge)
	case c.Role == coord.Shape:
		floor := l.Kernel.Shape.Floor
		return verify.Within(key, value, floor+math.Exp(c.Lower), floor+math.Exp(c.Upper))
	default:
		return verify.Within(key, value, math.Exp(c.Lower)*(1-1e-12), math.Exp(c.Upper)*(1+1e-12))
	}
}

// checkFeasible reports fixed values that break a limit whatever the free ones are.
func (l *Layout) checkFeasible() error {
	x, lawFixed := l.Start(), true
	for i, c := range l.Coordinates {
		switch {
		case c.Fixed:
		case c.Role == coord.Alpha:
			x[i] = 0
		case c.Role == coord.Beta:
			x[i] = math.Log(verify.Huge)
		case c.Role == coord.Shape:
			x[i] = c.Upper
		case c.Role == coord.Law:
			lawFixed = false
		}
	}
	if ratio := l.Branching(x); !(ratio <= MostBranching) {
		return fmt.Errorf("fix: %w: the fixed values give a branching ratio of %.6g, which must be under 1", process.ErrExplodes, ratio)
	}
	if lawFixed {
		if err := l.LawOf(x).Validate(); err != nil {
			return fmt.Errorf("fix: %w", err)
		}
	}
	slowest := math.Inf(1)
	for _, sc := range l.Types[0].Scales {
		if c := l.Coordinates[sc.Beta()]; c.Fixed {
			if c.Start >= slowest {
				return fmt.Errorf("fix: scales are numbered fastest first, so %s must be under the betas before it", c.Name)
			}
			slowest = c.Start
		}
	}
	return nil
}

// Ordered reports whether the scales must keep their order, because Fix names one by its number.
func (l *Layout) Ordered() bool {
	return len(l.Present) > 1 && slices.ContainsFunc(l.Coordinates, func(c coord.Coordinate) bool {
		return c.Fixed && (c.Role == coord.Alpha || c.Role == coord.Beta)
	})
}

// exactly returns the value that Fix gives a coordinate's parameter, which its
// logarithm does not quite give back, and otherwise value.
func (l *Layout) exactly(i int, value float64) float64 {
	if l.Coordinates[i].Fixed && l.fixKey(i) != "" {
		return l.Fix[l.fixKey(i)]
	}
	return value
}

// Holds reports whether Fix settles the named parameter.
func (l *Layout) Holds(name string) bool {
	if len(l.Fix) == 0 {
		return false
	}
	if _, ok := l.Fix[name]; ok {
		return true
	}
	if name == Branching {
		return len(l.Free(coord.Alpha, coord.Beta, coord.Shape)) == 0
	}
	_, ratioOnly := l.Fix[Branching]
	if name == "alpha" && ratioOnly {
		return l.Holds("beta") && (l.Kernel.Shape == nil || !l.Kernel.Shape.InMass || l.Holds("k"))
	}
	return l.held[name]
}

// Unfixed returns the spec with no hold on the parameters of the given roles.
// One on the branching ratio stays, since that means the same under any kernel.
func (l *Layout) Unfixed(roles ...coord.Role) Spec {
	spec := l.Spec
	spec.Fix = maps.Clone(spec.Fix)
	for i, c := range l.Coordinates {
		for _, name := range l.aliases(i) {
			if name != Branching && slices.Contains(roles, c.Role) {
				delete(spec.Fix, name)
			}
		}
	}
	return spec
}

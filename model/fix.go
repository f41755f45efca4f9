package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// fixKey returns the name under which Fix holds a coordinate, or "" when it does not.
func (c *chart) fixKey(i int) string {
	for _, name := range c.aliases(i) {
		if _, ok := c.Fix[name]; ok {
			return name
		}
	}
	return ""
}

// aliases returns the names by which a coordinate can be fixed.
func (c *chart) aliases(i int) []string {
	switch co := c.coordinates[i]; {
	case co.Name == "":
		return nil
	case c.Symmetric && co.Role == coord.Alpha:
		var names []string
		for typ, t := range c.tracks {
			for source, a := range t.scales[0].alphas {
				if a.ratio == i {
					names = append(names, numbered(numbered("alpha", typ), source))
				}
			}
		}
		return names
	case c.multi && (co.Role == coord.Mu || co.Role == coord.Beta):
		return []string{co.Name, co.Name[:strings.IndexByte(co.Name, '_')]} // for every type at once
	case co.Name == "alpha":
		return []string{"alpha", "branching"}
	case c.kind == &multiExpKind && strings.HasSuffix(co.Name, "_1"):
		return []string{co.Name, strings.TrimSuffix(co.Name, "_1")}
	default:
		return []string{co.Name}
	}
}

// applyFix holds the coordinates that Fix names.
func (c *chart) applyFix() {
	if len(c.Fix) == 0 {
		return
	}
	for i := range c.coordinates {
		key, co := c.fixKey(i), &c.coordinates[i]
		if key == "" {
			continue
		}
		co.Fixed = true
		switch value := c.Fix[key]; {
		case key == "branching":
			co.Start = value
		case co.Role == coord.Alpha:
			co.Start = 1
			c.fixAmplitude(i, value)
		case co.Role == coord.Shape:
			co.Start = math.Log(value - c.kind.form.kFloor)
		default:
			co.Start = math.Log(value)
		}
	}
	c.holdSilentFades()
}

// holdSilentFades fixes the beta of a scale whose alphas are all fixed at 0, since it is then no parameter.
func (c *chart) holdSilentFades() {
	for _, t := range c.tracks {
		for _, s := range t.scales {
			silent := !slices.ContainsFunc(s.alphas, func(a amplitude) bool {
				return !c.coordinates[a.ratio].Fixed || c.coordinates[a.ratio].Start*a.unit > 0
			})
			for _, i := range s.fade {
				c.coordinates[i].Fixed = c.coordinates[i].Fixed || silent && c.Scales == 1
			}
		}
	}
}

// fixAmplitude makes an alpha a constant, which no longer follows beta.
func (c *chart) fixAmplitude(ratio int, value float64) {
	for _, t := range c.tracks {
		for _, s := range t.scales {
			for j, a := range s.alphas {
				if a.ratio == ratio {
					s.alphas[j] = amplitude{ratio: ratio, unit: value}
				}
			}
		}
	}
}

// checkFix reports names in Fix that are no parameters or clash, and values that no model can have.
func (c *chart) checkFix() error {
	if len(c.Fix) == 0 {
		return nil
	}
	var valid []string
	for i, co := range c.coordinates {
		key := c.fixKey(i)
		for _, name := range c.aliases(i) {
			if value, ok := c.Fix[name]; ok && name != key && (name == "branching" || value != c.Fix[key]) {
				return fmt.Errorf("fix has both %s and %s, which set the same thing: keep one", key, name)
			}
			if !slices.Contains(valid, name) {
				valid = append(valid, name)
			}
		}
		if key != "" {
			if err := c.checkFixed(co, key); err != nil {
				return fmt.Errorf("fix: %w", err)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.Fix)) {
		if !slices.Contains(valid, name) {
			return verify.Unknown("parameter in fix", name, valid)
		}
	}
	return c.checkFeasible()
}

func (c *chart) checkFixed(co coord.Coordinate, key string) error {
	switch value, floor := c.Fix[key], c.kind.form.kFloor; {
	case key == "branching":
		return verify.Within(key, value, 0, mostBranching)
	case co.Role == coord.Alpha:
		return verify.Within(key, value, 0, verify.Huge)
	case co.Role == coord.Mu || co.Role == coord.Beta:
		return verify.Within(key, value, verify.Tiny, verify.Huge)
	case co.Role == coord.Shape:
		return verify.Within(key, value, floor+math.Exp(co.Lower), floor+math.Exp(co.Upper))
	default:
		return verify.Within(key, value, math.Exp(co.Lower)*(1-1e-12), math.Exp(co.Upper)*(1+1e-12))
	}
}

// checkFeasible reports fixed values that break a limit whatever the free ones are.
func (c *chart) checkFeasible() error {
	x, lawFixed := c.start(), true
	for i, co := range c.coordinates {
		switch {
		case co.Fixed:
		case co.Role == coord.Alpha:
			x[i] = 0
		case co.Role == coord.Beta:
			x[i] = math.Log(verify.Huge)
		case co.Role == coord.Shape:
			x[i] = co.Upper
		case co.Role == coord.Law:
			lawFixed = false
		}
	}
	s := c.system(x)
	if ratio := s.branching(); !(ratio <= mostBranching) {
		return fmt.Errorf("fix: %w: the fixed values give a branching ratio of %.6g, which must be under 1", ErrExplodes, ratio)
	}
	if lawFixed {
		if err := s.law.Validate(); err != nil {
			return fmt.Errorf("fix: %w", err)
		}
	}
	slowest := math.Inf(1)
	for _, sc := range c.tracks[0].scales {
		if co := c.coordinates[sc.fade[0]]; co.Fixed {
			if co.Start >= slowest {
				return fmt.Errorf("fix: scales are numbered fastest first, so %s must be under the betas before it", co.Name)
			}
			slowest = co.Start
		}
	}
	return nil
}

// ordered reports whether the scales must keep their order, because Fix names one by its number.
func (c *chart) ordered() bool {
	return len(c.tracks[0].scales) > 1 && slices.ContainsFunc(c.coordinates, func(co coord.Coordinate) bool {
		return co.Fixed && (co.Role == coord.Alpha || co.Role == coord.Beta)
	})
}

// exactly returns the value that Fix gives a coordinate's parameter, which its
// logarithm does not quite give back, and otherwise value.
func (c *chart) exactly(i int, value float64) float64 {
	if c.coordinates[i].Fixed && c.fixKey(i) != "" {
		return c.Fix[c.fixKey(i)]
	}
	return value
}

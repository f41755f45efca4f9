package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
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
	case co.name == "":
		return nil
	case c.Symmetric && co.role == alphaRole:
		var names []string
		for typ, t := range c.tracks {
			for source, a := range t.scales[0].alphas {
				if a.ratio == i {
					names = append(names, numbered(numbered("alpha", typ), source))
				}
			}
		}
		return names
	case c.multi && (co.role == muRole || co.role == betaRole):
		return []string{co.name, co.name[:strings.IndexByte(co.name, '_')]} // for every type at once
	case co.name == "alpha":
		return []string{"alpha", "branching"}
	case c.kind == &multiExpKind && strings.HasSuffix(co.name, "_1"):
		return []string{co.name, strings.TrimSuffix(co.name, "_1")}
	default:
		return []string{co.name}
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
		co.fixed = true
		switch value := c.Fix[key]; {
		case key == "branching":
			co.start = value
		case co.role == alphaRole:
			co.start = 1
			c.fixAmplitude(i, value)
		case co.role == kRole:
			co.start = math.Log(value - c.kind.form.kFloor)
		default:
			co.start = math.Log(value)
		}
	}
	c.holdSilentFades()
}

// holdSilentFades fixes the beta of a scale whose alphas are all fixed at 0, since it is then no parameter.
func (c *chart) holdSilentFades() {
	for _, t := range c.tracks {
		for _, s := range t.scales {
			silent := !slices.ContainsFunc(s.alphas, func(a amplitude) bool {
				return !c.coordinates[a.ratio].fixed || c.coordinates[a.ratio].start*a.unit > 0
			})
			for _, i := range s.fade {
				c.coordinates[i].fixed = c.coordinates[i].fixed || silent && c.Scales == 1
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
			return unknown("parameter in fix", name, valid)
		}
	}
	return c.checkFeasible()
}

func (c *chart) checkFixed(co coordinate, key string) error {
	switch value, floor := c.Fix[key], c.kind.form.kFloor; {
	case key == "branching":
		return within(key, value, 0, mostBranching)
	case co.role == alphaRole:
		return within(key, value, 0, huge)
	case co.role == muRole || co.role == betaRole:
		return within(key, value, tiny, huge)
	case co.role == kRole:
		return within(key, value, floor+math.Exp(co.Lower), floor+math.Exp(co.Upper))
	default:
		return within(key, value, math.Exp(co.Lower)*(1-1e-12), math.Exp(co.Upper)*(1+1e-12))
	}
}

// checkFeasible reports fixed values that break a limit whatever the free ones are.
func (c *chart) checkFeasible() error {
	x, lawFixed := c.start(), true
	for i, co := range c.coordinates {
		switch {
		case co.fixed:
		case co.role == alphaRole:
			x[i] = 0
		case co.role == betaRole:
			x[i] = math.Log(huge)
		case co.role == kRole:
			x[i] = co.Upper
		case co.role == lawRole:
			lawFixed = false
		}
	}
	s := c.system(x)
	if ratio := s.branching(); !(ratio <= mostBranching) {
		return fmt.Errorf("fix: %w: the fixed values give a branching ratio of %.6g, which must be under 1", ErrExplodes, ratio)
	}
	if lawFixed {
		if err := s.law.validate(); err != nil {
			return fmt.Errorf("fix: %w", err)
		}
	}
	slowest := math.Inf(1)
	for _, sc := range c.tracks[0].scales {
		if co := c.coordinates[sc.fade[0]]; co.fixed {
			if co.start >= slowest {
				return fmt.Errorf("fix: scales are numbered fastest first, so %s must be under the betas before it", co.name)
			}
			slowest = co.start
		}
	}
	return nil
}

// ordered reports whether the scales must keep their order, because Fix names one by its number.
func (c *chart) ordered() bool {
	return len(c.tracks[0].scales) > 1 && slices.ContainsFunc(c.coordinates, func(co coordinate) bool {
		return co.fixed && (co.role == alphaRole || co.role == betaRole)
	})
}

// exactly returns the value that Fix gives a coordinate's parameter, which its
// logarithm does not quite give back, and otherwise value.
func (c *chart) exactly(i int, value float64) float64 {
	if c.coordinates[i].fixed && c.fixKey(i) != "" {
		return c.Fix[c.fixKey(i)]
	}
	return value
}

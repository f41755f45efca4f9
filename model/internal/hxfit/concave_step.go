// Newton's method on a concave problem: the columns of each step, its quadratic, and the climb.

package hxfit

import (
	"cmp"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A scope is the columns that a step looks at.
type scope int

const (
	weighted scope = iota // those that have a weight
	wanted                // and those that most want one
	every
)

// workingSet returns the columns of the next step with their slopes, and whether none that wants a weight was left out.
func (p *concave) workingSet(s scope) (set []int, slopes []float64, whole bool) {
	var wanting []int
	all := make([]float64, len(p.costs))
	for c, w := range p.x[p.hats.len():] {
		if w == 0 && s == weighted || !p.open(c) {
			continue
		}
		if all[c] = p.slope(c); w > 0 || s == every {
			set = append(set, c)
		} else if all[c] > 0 {
			wanting = append(wanting, c)
		}
	}
	room := max(newColumns, len(set))
	if whole = len(wanting) <= room; !whole {
		slices.SortFunc(wanting, func(a, b int) int { return cmp.Or(cmp.Compare(all[b]/p.spread(b), all[a]/p.spread(a)), a-b) })
		whole, wanting = all[wanting[room]] < negligibleScore*p.spread(wanting[room]), wanting[:room]
	}
	set = append(set, wanting...)
	for _, c := range set {
		slopes = append(slopes, all[c])
	}
	return set, slopes, whole && s != weighted
}

// quadraticIn returns the likelihood around the last evaluation, in the hats
// and some columns. A step may take a level down to the given share of itself.
func (p *concave) quadraticIn(set []int, slopes []float64, share float64) *quadratic {
	var variables []variable
	var lower, gradient []float64
	position := make([]int, p.hats.len())
	for j, pull := range p.hatPulls() {
		if position[j] = -1; p.hats.seen(j) {
			position[j] = len(variables)
			variables, gradient = append(variables, variable{p.target, j}), append(gradient, pull-p.cost(j))
			lower = append(lower, min(max(p.hats.floor, share*p.x[j])-p.x[j], 0))
		}
	}
	first := len(variables)
	for _, c := range set {
		variables, lower = append(variables, variable{p.target, p.hats.len() + c}), append(lower, -p.x[p.hats.len()+c])
	}
	return newQuadratic(variables, lower, append(gradient, slopes...), p.information(position, first, set))
}

// information returns minus the Hessian, with the hats at their positions and the set's columns from first on.
func (p *concave) information(position []int, first int, set []int) []float64 {
	n, ws := first+len(set), p.ws
	a := make([]float64, n*n)
	var at []int
	for i, b := range p.hats.blocks {
		ws.Reset(len(b.columns[0]))
		lo, hi := i*column.BlockLen, i*column.BlockLen+ws.Width
		kernel := ws.List(len(set))
		for _, c := range set {
			kernel = append(kernel, p.keep(c)[lo:hi])
		}
		if len(set) > 0 {
			vec.AddGram(a[first*n+first:], n, p.curves[lo:hi], kernel)
		}
		at = at[:0]
		for k, j := range b.hats {
			if at = append(at, position[j]); position[j] >= 0 {
				vec.AddDots(a[position[j]*n+first:], ws.Mul(p.curves[lo:hi], b.columns[k]), kernel)
			}
		}
		own := ws.Sums(len(at) * len(at))
		vec.AddGram(own, len(at), p.curves[lo:hi], b.columns)
		scatter(a, n, own, at)
	}
	for j := range first {
		for k := first; k < n; k++ {
			a[k*n+j] = a[j*n+k]
		}
	}
	mirror(a, n)
	return a
}

// scopeAfter returns that of the step after one that gained so much. Many columns
// are looked through only when those with a weight have nearly settled. Few are all
// taken into the step that is likely the last, whose quadratic then serves the standard errors.
func (p *concave) scopeAfter(gain float64) scope {
	switch settled := gain < nextToLastGain; {
	case !settled && !p.few():
		return weighted
	case settled && p.few() && p.penalty == 0 && p.support.scales == 0 && p.support.links == nil:
		return every
	}
	return wanted
}

// maximize returns the maximum, and whether it was reached.
func (p *concave) maximize() (value float64, converged bool) {
	value = p.evaluate(p.x)
	trial := make([]float64, len(p.x))
	gain := math.Inf(1)
	for steps := 0; steps < mostSteps && p.ctx.Err() == nil; steps++ {
		s := p.scopeAfter(gain)
		set, slopes, whole := p.workingSet(s)
		q := p.quadraticIn(set, slopes, leastLevelShare)
		step := q.Maximize(q.gradient)
		gain = q.Gain(q.gradient, step)
		move := func(share float64) {
			copy(trial, p.x)
			for k, v := range q.variables {
				trial[v.index] = max(trial[v.index]+share*step[k], 0)
			}
		}
		if gain < lastGain && whole {
			move(1)
			if copy(p.x, trial); s == every {
				p.last = q
			}
			return value + gain, true
		}
		if gain < lastGain && s == weighted {
			continue
		}
		for share := 1.0; ; share /= 2 {
			move(share)
			if tried := p.evaluate(trial); tried >= value+sufficientRise*share*gain {
				value = tried
				break
			}
			if share < shortestStep || p.ctx.Err() != nil {
				return value, gain < 100*lastGain
			}
		}
		copy(p.x, trial)
	}
	return value, false
}

// around returns the likelihood around x, in the columns that have a weight and the core ones.
func (p *concave) around() *quadratic {
	p.evaluate(p.x)
	var set []int
	var slopes []float64
	for c, w := range p.x[p.hats.len():] {
		if w > 0 || p.core(c) {
			set, slopes = append(set, c), append(slopes, p.slope(c))
		}
	}
	return p.quadraticIn(set, slopes, 0)
}

// The log-likelihood of a joint problem, with its gradient and Hessian.

package hxfit

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// An objective is a function of some of an estimate's weights, and then of its law's coordinates.
// Derivatives are summed in those weights and the scorer's own parameters, and the chain rule comes last.
type objective struct {
	*joint
	estimate  *estimate
	variables []variable
	weights   int     // among the variables
	positions [][]int // by block, of each of its variables; -1 for those that are held
	rounding  float64 // of a law's corner

	gradient, hessian []float64 // the latter's lower triangle
}

func (p *joint) newObjective(e *estimate, variables []variable) *objective {
	o := &objective{joint: p, estimate: e, variables: variables, weights: len(variables) - len(e.theta), rounding: roundings[0]}
	position := map[variable]int{}
	for k, v := range variables {
		position[v] = k + 1
	}
	for _, b := range p.blocks {
		at := make([]int, len(b.variables))
		for i, v := range b.variables {
			at[i] = position[v] - 1
		}
		o.positions = append(o.positions, at)
	}
	return o
}

func (o *objective) place(x []float64) {
	for k, v := range o.variables {
		*o.estimate.at(v) = x[k]
	}
}

func (o *objective) evaluate(at *newton.Point) {
	o.place(at.X)
	e := o.estimate
	scorer, jacobian := e.family.Build(e.theta).Scorer(), e.family.AppendJacobian(nil, e.theta, o.weights)
	if kinked, ok := scorer.(law.KinkedScorer); ok {
		kinked.Round(o.rounding)
	}
	n := o.weights + len(jacobian)
	at.Value, o.gradient, o.hessian = 0, make([]float64, n), make([]float64, n*n)
	ws := column.NewWorkspace()
	defer ws.Release()
	for i := range o.blocks {
		if o.ctx.Err() != nil {
			at.Value = math.NaN()
			return
		}
		b := &o.blocks[i]
		value, derivatives := b.Terms(ws, scorer, b.levels(ws, e))
		at.Value += value
		o.add(ws, b, o.positions[i], derivatives)
	}
	mirror(o.hessian, n)
	o.chain(at, jacobian)
}

// add adds a block's derivatives.
func (o *objective) add(ws *column.Workspace, b *jointBlock, positions []int, d hx.Derivatives) {
	params := len(o.gradient) - o.weights
	at, probes := make([]int, 0, len(positions)+params), make([][][]float64, 0, len(positions))
	for i, position := range positions {
		if position >= 0 {
			at, probes = append(at, position), append(probes, b.probes[i])
		}
	}
	own := len(at)
	for j := range params {
		at = append(at, o.weights+j)
	}
	n := len(at)
	gradient, hessian := ws.Sums(n), ws.Sums(n*n)
	for k, t := range d.Probes {
		columns := ws.List(own)
		for _, probe := range probes {
			columns = append(columns, probe[k])
		}
		vec.AddDots(gradient, t.DX, columns)
		vec.AddDots(gradient[own:], ws.Ones(), t.DP)
		if t.DXX != nil {
			vec.AddGram(hessian, n, t.DXX, columns)
		}
		for j, dpx := range t.DPX {
			row := hessian[(own+j)*n:]
			vec.AddDots(row, dpx, columns)
			for i := range j + 1 {
				row[own+i] += t.DPP[j*params+i]
			}
		}
	}
	if d.Coupled {
		vec.AddGram(hessian, n, column.MinusOnes[:ws.Width], rowGradients(ws, probes, d.Probes))
	}
	for k, position := range at {
		o.gradient[position] += gradient[k]
	}
	scatter(o.hessian, len(o.gradient), hessian, at)
}

// rowGradients returns each row's own gradient, as a column for each weight and parameter. The probes come in pairs, or alone.
func rowGradients(ws *column.Workspace, probes [][][]float64, terms []law.Terms) [][]float64 {
	gradients := ws.List(len(probes) + len(terms[0].DP))
	for _, probe := range probes {
		sum := ws.Mul(terms[0].DX, probe[0])
		for k := 1; k < len(terms); k++ {
			vec.Blend(sum, terms[k].DX, probe[k], sum, ws.Ones())
		}
		gradients = append(gradients, sum)
	}
	for j, sum := range terms[0].DP {
		for _, t := range terms[1:] {
			vec.Combine(sum, 1, sum, 1, t.DP[j])
		}
		gradients = append(gradients, sum)
	}
	return gradients
}

// chain turns the sums into derivatives in the law's coordinates.
func (o *objective) chain(at *newton.Point, jacobian []coord.Partials) {
	n, m, w := len(at.X), len(o.gradient), o.weights
	copy(at.Gradient, o.gradient[:w])
	for i := range w {
		copy(at.Hessian[i*n:], o.hessian[i*m:][:w])
	}
	for p, partials := range jacobian {
		row := o.hessian[(w+p)*m:]
		for _, s := range partials.Second {
			at.Hessian[s.I*n+s.J] += o.gradient[w+p] * s.D
		}
		for _, a := range partials.First {
			at.Gradient[a.I] += o.gradient[w+p] * a.D
			for i, h := range row[:w] {
				at.Hessian[a.I*n+i] += h * a.D
				at.Hessian[i*n+a.I] += h * a.D
			}
			for q, other := range jacobian {
				for _, b := range other.First {
					at.Hessian[a.I*n+b.I] += row[w+q] * a.D * b.D
				}
			}
		}
	}
}

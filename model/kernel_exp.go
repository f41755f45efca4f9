package model

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Exponential is the kernel alpha*exp(-beta*t).
type Exponential struct{}

var exponentialForm = form{
	at: func(f fade, t float64) (left, area float64) {
		left, gone := vec.DecayOne(f.beta * t)
		return left, gone / f.beta
	},
	filter: func(s scale, ev *events.Series) filter {
		return &expFilter{s.beta, s.moving, make([]float64, 3*ev.Types)}
	},
}

var exponentialKind = kernelKind{
	name:  "exp",
	form:  &exponentialForm,
	build: func([]scale) Kernel { return Exponential{} },
	parse: func(m Model, params map[string]float64) (Model, error) {
		m.Kernel = Exponential{}
		_, err := pick("kernel 'exp'", params)
		return m, err
	},
}

// Name returns "exp".
func (Exponential) Name() string { return "exp" }

func (Exponential) params(_, _ float64) []Param { return nil }

func (Exponential) scales(alpha, beta float64) []scale { return []scale{expScale(beta, alpha)} }

func (Exponential) validate() error { return nil }

func expScale(beta float64, alpha ...float64) scale {
	return scale{fade: fade{form: &exponentialForm, beta: beta}, alpha: alpha}
}

// An expFilter's state is, for each type, the excitation and its two derivatives in log(beta).
type expFilter struct {
	beta   float64
	moving bool
	state  []float64
}

func (f *expFilter) forget() { clear(f.state) }

func (f *expFilter) respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []response) {
	left, area := ws.Column(), ws.Column()
	vec.Decay(left, area, tau, f.beta)
	for j, jump := range jumps {
		psi, phi := (*[3][]float64)(out[j][psiSide][:]), (*[3][]float64)(out[j][phiSide][:])
		state := (*[3]float64)(f.state[3*j:])
		if !f.moving {
			psi[0], phi[0] = ws.Column(), ws.Column()
			vec.ExciteValue(psi[0], phi[0], left, area, jump, state)
			continue
		}
		for part := range psi {
			psi[part], phi[part] = ws.Column(), ws.Column()
		}
		vec.Excite(psi, phi, left, area, tau, jump, f.beta, state)
	}
}

// expCarries returns the state of an expFilter on entering each chunk.
func expCarries(j parallel.Job, ev *events.Series, s scale) [][]float64 {
	beta := s.beta
	own := func(c *events.Chunk) []float64 {
		first := len(c.Blocks) - 1 // what lies before it has faded by the chunk's end
		for elapsed := c.Blocks[first].Duration; first > 0 && beta*elapsed < vec.DecayLimit; elapsed += c.Blocks[first].Duration {
			first--
		}
		ws, r := column.NewWorkspace(), newReader(ev, &track{scales: []scale{s}})
		defer ws.Release()
		for i := range c.Blocks[first:] {
			ws.Reset(c.Blocks[first+i].Len())
			r.read(ws, &c.Blocks[first+i])
		}
		return r.filters[0].(*expFilter).state
	}
	return ev.Carries(j, own, func(state []float64, seconds float64) {
		z := min(beta*seconds, vec.DecayLimit)
		e, _ := vec.DecayOne(z)
		for a := range slices.Chunk(state, 3) {
			a[0], a[1], a[2] = e*a[0], e*(a[1]-z*a[0]), e*(a[2]-2*z*a[1]+(z*z-z)*a[0])
		}
	})
}

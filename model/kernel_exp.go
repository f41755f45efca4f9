package model

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// Exponential is the kernel alpha*exp(-beta*t).
type Exponential struct{}

var exponentialForm = form{
	at: func(f fade, t float64) (left, area float64) {
		left, gone := vec.Fade(f.beta * t)
		return left, gone / f.beta
	},
	filter: func(s scale, ev *Events) filter { return &expFilter{s.beta, s.moving, make([]float64, 3*ev.types)} },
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

func (f *expFilter) respond(sh *sheet, tau []float64, jumps [][]float64, out []response) {
	left, area := sh.column(), sh.column()
	vec.Decay(left, area, tau, f.beta)
	for j, jump := range jumps {
		psi, phi := (*[3][]float64)(out[j][psiSide][:]), (*[3][]float64)(out[j][phiSide][:])
		state := (*[3]float64)(f.state[3*j:])
		if !f.moving {
			psi[0], phi[0] = sh.column(), sh.column()
			vec.ExciteValue(psi[0], phi[0], left, area, jump, state)
			continue
		}
		for part := range psi {
			psi[part], phi[part] = sh.column(), sh.column()
		}
		vec.Excite(psi, phi, left, area, tau, jump, f.beta, state)
	}
}

// expCarries returns the state of an expFilter on entering each chunk.
func (ev *Events) expCarries(j job, s scale) [][]float64 {
	beta := s.beta
	own := func(c *chunk) []float64 {
		first := len(c.blocks) - 1 // what lies before it has faded by the chunk's end
		for elapsed := c.blocks[first].duration; first > 0 && beta*elapsed < vec.Faded; elapsed += c.blocks[first].duration {
			first--
		}
		sh, r := newSheet(), ev.reader(&track{scales: []scale{s}})
		defer sh.release()
		for i := range c.blocks[first:] {
			sh.turn(c.blocks[first+i].len())
			r.read(sh, &c.blocks[first+i])
		}
		return r.filters[0].(*expFilter).state
	}
	return ev.carries(j, own, func(state []float64, seconds float64) {
		z := min(beta*seconds, vec.Faded)
		e, _ := vec.Fade(z)
		for a := range slices.Chunk(state, 3) {
			a[0], a[1], a[2] = e*a[0], e*(a[1]-z*a[0]), e*(a[2]-2*z*a[1]+(z*z-z)*a[0])
		}
	})
}

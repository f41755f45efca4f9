package model

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
)

// A Kernel is the way in which an event's excitation fades. A model's Alpha and
// Beta are its height and rate; the kernel holds any further parameters.
type Kernel interface {
	// Name returns the kernel's name, as [Model.WithKernel] and [Options] take it.
	Name() string

	params(alpha, beta float64) []Param
	scales(alpha, beta float64) []scale
	validate() error
}

// A scale is one part of an excitation: alpha[j] for each event of type j, which then fades.
type scale struct {
	fade
	alpha []float64
	// moving says that derivatives in the fade's variables are wanted.
	moving bool
}

// jetParts is how many parts of a scale's responses count: 1, 3 or 6 for 0, 1 or 2 variables.
func (s *scale) jetParts() int {
	if !s.moving {
		return 1
	}
	return 3 * s.variables()
}

// A fade is the function zeta(t), the share of a jump that is left after t seconds.
type fade struct {
	*form
	beta, k float64
}

// A form is a family of fades. Its variables are log(beta) and, when it has a
// shape, log(k - kFloor).
type form struct {
	shape  *coord.Coordinate
	kFloor float64
	// massHasK says that the integral of zeta is 1/(beta*(k-kFloor)), and not 1/beta.
	massHasK bool
	// at returns zeta(t) and its integral up to t. It is nil when the process
	// is not Markov, so that the excitation cannot be carried from gap to gap.
	at func(f fade, t float64) (left, area float64)
	// filter prepares a pass over the events.
	filter func(s scale, ev *events.Series) filter
	// starts are the values of k to search from, and pace gives the rate, in
	// units of beta, of the exponential fade that is most like each.
	starts []float64
	pace   func(k float64) float64
}

func (f fade) mass() float64 {
	if f.massHasK {
		return 1 / (f.beta * (f.k - f.kFloor))
	}
	return 1 / f.beta
}

// variables is the number of the form's variables.
func (f *form) variables() int {
	if f.shape != nil {
		return 2
	}
	return 1
}

// A filter follows a fade through the events, a block at a time.
type filter interface {
	// respond sets out[j] for the jumps[j] that start the gaps tau.
	respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []response)
	// forget clears the past.
	forget()
}

// A response is what jumps of height 1 add to psi and to phi at the end of each
// gap. Each has a column for every part of a [jet.Jet] in the form's variables.
type response [2][len(jet.Jet{})][]float64

const psiSide, phiSide = 0, 1

// fill gives every part of the response a column, and sets row i by the jets that row returns.
func (r *response) fill(ws *column.Workspace, row func(i int) (psi, phi jet.Jet)) {
	for part := range r[psiSide] {
		r[psiSide][part], r[phiSide][part] = ws.Column(), ws.Column()
	}
	for i := range ws.Width {
		psi, phi := row(i)
		for part := range psi {
			r[psiSide][part][i], r[phiSide][part][i] = psi[part], phi[part]
		}
	}
}

// A kernelKind is a kernel whose parameters are unknown.
type kernelKind struct {
	name  string
	form  *form
	parse func(m Model, params map[string]float64) (Model, error)
	// build returns the kernel of scales that are sorted fastest first.
	build func(scales []scale) Kernel
	// onlyExp says that the kernel is defined under the exponential law alone.
	onlyExp bool
}

var kernelKinds = []*kernelKind{&exponentialKind, &multiExpKind, &powerKind, &gammaKind}

func findKernel(name string) *kernelKind {
	if i := slices.IndexFunc(kernelKinds, func(k *kernelKind) bool { return k.name == name }); i >= 0 {
		return kernelKinds[i]
	}
	return nil
}

// KernelNames returns the names of the kernels.
func KernelNames() []string {
	names := make([]string, len(kernelKinds))
	for i, k := range kernelKinds {
		names[i] = k.name
	}
	return names
}

// shapedKind describes a kernel with one scale and the parameter k.
func shapedKind(kind kernelKind, build func(k float64) Kernel) kernelKind {
	kind.build = func(scales []scale) Kernel { return build(scales[0].k) }
	kind.parse = func(m Model, params map[string]float64) (Model, error) {
		values, err := pick("kernel '"+kind.name+"'", params, "k")
		if err != nil {
			return m, err
		}
		m.Kernel = build(values[0])
		return m, m.Kernel.validate()
	}
	return kind
}

// kJet returns k as a function of the form's second variable.
func (f fade) kJet() jet.Jet {
	return jet.Jet{jet.Value: f.k, jet.Q: f.k - f.kFloor, jet.QQ: f.k - f.kFloor}
}

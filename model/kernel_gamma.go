// The gamma kernel, and the quadrature that sums it over the whole past in linear time.

package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// GammaKernel is the kernel alpha*(beta*t)^(K-1)*exp(-beta*t)/Gamma(K) of a
// Hawkes process, summed over the whole past. Its branching ratio is
// alpha/beta, and it goes with the exponential law alone.
//
// The sum takes time linear in the events. It stands on a quadrature whose
// relative error is under 1e-7 at lags of up to 40/beta, and under 1e-6 up to
// 120/beta.
type GammaKernel struct{ K float64 }

var gammaDecay = kernel.Family{
	Name: "gamma",
	Shape: &kernel.Shape{
		Coordinate: coord.Positive("k", 0.02, 1, 30),
		OnBound:    "try kernel 'exp' or 'multiexp'",
		Pilot:      &exponentialDecay,
		Starts:     []float64{1},
		Pace:       func(k float64) float64 { return 1 / k },
	},
	Recursion: func(s kernel.Scale, ev *events.Series) kernel.Recursion {
		return kernel.Stepwise(ev.Types, func() kernel.Stepper { return newGammaStepper(s.Decay, ev) })
	},
	Delay: func(d kernel.Decay, r *rand.Rand) float64 {
		var delay [1]float64
		Gamma{d.K}.draw(r, delay[:])
		return delay[0] * d.K / d.Beta
	},
	// It jumps only where it is exponential.
	Onset:   func(d kernel.Decay) float64 { return special.Indicator(d.K == 1) },
	Instead: "use kernel 'exp', 'multiexp' or 'power'",
}

var gammaKind = simpleKind(kernelKind{decay: &gammaDecay, hawkesOnly: true},
	func(k float64) Kernel { return GammaKernel{k} })

// Name returns "gamma".
func (GammaKernel) Name() string { return "gamma" }

func (g GammaKernel) params(_, _ float64) []Param { return []Param{{"k", g.K}} }

func (g GammaKernel) scales(alpha, beta float64) []kernel.Scale {
	return []kernel.Scale{gammaDecay.Scale(beta, g.K, alpha)}
}

func (g GammaKernel) validate() error { return verify.Within("k", g.K, 0.01, 50) }

// A gammaStepper makes the kernel Markov in many states. With x = beta*t and p
// the whole number at or above k, x^(k-1) is x^p * x^-nu for a nu from 1 to 2,
// and x^-nu is the integral of s^nu * exp(-s*x) / Gamma(nu) over log(s), which
// the trapezoid rule turns into a sum of exponentials.
//
// The state holds, for each node s and each power r up to p+2, the sum over past
// events of x^r/r! * exp(-(1+s)*x). The excitation, the part of its integral
// that is still to come, and their derivatives are weighted sums of the state.
type gammaStepper struct {
	beta  float64
	rates []float64   // 1+s at each node
	state []float64   // by power, then node
	sums  [][]float64 // the weights of psi's jet, then of the jet of what is to come
	mass  jet.Jet     // what one jump has to come
	ahead jet.Jet     // what the state has to come
	left  []float64
}

const (
	nodeStep  = 0.4  // in log(s); the rule's error falls as exp(-pi²/nodeStep)
	firstNode = 1e-5 // lower nodes are gathered at zero, with an error of (firstNode*x)²/2
)

func newGammaStepper(d kernel.Decay, ev *events.Series) *gammaStepper {
	shortest := ev.Span
	for _, gap := range ev.Gaps {
		shortest = min(shortest, gap)
	}
	reach := max(30/(d.Beta*shortest), 1) // faster nodes decay within the shortest gap
	nodes := vec.Pad(int(math.Log(reach/firstNode)/nodeStep) + 2)
	q := newGammaQuadrature(d)
	size := nodes * (q.p + 3)
	g := &gammaStepper{beta: d.Beta, rates: make([]float64, nodes), left: make([]float64, nodes), state: make([]float64, size)}
	for range 2 * len(jet.Jet{}) {
		g.sums = append(g.sums, make([]float64, size))
	}
	for node := 0; ; node++ {
		s, weight := q.node(node)
		var ahead jet.Jet
		for r := q.p + 2; r >= 0; r-- {
			now := q.coefficient(weight, r)
			ahead = ahead.Add(now.Scale(1 / d.Beta)).Scale(1 / (1 + s))
			if node < nodes {
				g.rates[node] = 1 + s
				for part := range now {
					g.sums[part][r*nodes+node], g.sums[len(now)+part][r*nodes+node] = now[part], ahead[part]
				}
			}
		}
		if node >= nodes && s > 1e10 { // from here on the nodes' masses fall as s^-k
			g.mass = g.mass.Sub(ahead.Div(d.KJet().Scale(-nodeStep).Expm1()))
			return g
		}
		g.mass = g.mass.Add(ahead)
	}
}

type gammaQuadrature struct {
	p      int
	nu     jet.Jet
	front  jet.Jet    // the logarithm of nodeStep/(Gamma(nu)*Gamma(k))
	growth [3]jet.Jet // a change in log(beta) multiplies the kernel by this polynomial in x
}

func newGammaQuadrature(d kernel.Decay) gammaQuadrature {
	logGammaOf := func(a jet.Jet) jet.Jet {
		digamma, trigamma := special.Polygammas(a[jet.Value])
		return a.Apply(special.LogGamma(a[jet.Value]), digamma, trigamma)
	}
	k, p := d.KJet(), math.Ceil(d.K)
	nu := k.Scale(-1).Shift(p + 1)
	power := k.Shift(-1).Mul(jet.Jet{jet.P: 1}).Exp()
	return gammaQuadrature{
		p:      int(p),
		nu:     nu,
		front:  logGammaOf(nu).Add(logGammaOf(k)).Scale(-1).Shift(math.Log(nodeStep)),
		growth: [3]jet.Jet{power, power.Mul(jet.Jet{jet.P: -1, jet.PP: -1}), power.Mul(jet.Jet{jet.PP: 1})},
	}
}

// node returns a node and its weight. Node 0 stands for all below firstNode.
func (q *gammaQuadrature) node(index int) (s float64, weight jet.Jet) {
	logS := math.Log(firstNode) + nodeStep*float64(index-1)
	weight = q.nu.Scale(logS).Add(q.front).Exp()
	if index == 0 {
		return 0, weight.Div(q.nu.Scale(-nodeStep).Expm1()).Scale(-1)
	}
	return math.Exp(logS), weight
}

// coefficient returns what a node's state of power r adds to the excitation.
func (q *gammaQuadrature) coefficient(weight jet.Jet, r int) jet.Jet {
	if r < q.p {
		return jet.Jet{}
	}
	return weight.Mul(q.growth[r-q.p]).Scale(math.Gamma(float64(r + 1)))
}

func (g *gammaStepper) Forget() {
	clear(g.state)
	g.ahead = jet.Jet{}
}

func (g *gammaStepper) Step(jump, tau float64) (psi, phi jet.Jet) {
	g.advance(jump, min(g.beta*tau, 700))
	var sums [2 * len(psi)]float64
	vec.AddDots(sums[:], g.state, g.sums)
	before := g.ahead.Add(g.mass.Scale(jump))
	g.ahead = jet.Jet(sums[len(psi):])
	phi = before.Sub(g.ahead)
	phi[jet.Value] = max(phi[jet.Value], 0)
	return jet.Jet(sums[:]), phi
}

// advance adds a jump, and then dx to the age of every event, by the binomial theorem.
func (g *gammaStepper) advance(jump, dx float64) {
	nodes := len(g.rates)
	power := func(r int) []float64 { return g.state[r*nodes:][:nodes] }
	for node := range nodes {
		g.state[node] += jump
	}
	vec.Combine(g.left, -dx, g.rates, 0, g.rates)
	vec.Exp(g.left, g.left)
	for r := len(g.state)/nodes - 1; r >= 0; r-- {
		for lower, c := r-1, dx; lower >= 0; lower, c = lower-1, c*dx/float64(r-lower+1) {
			vec.Combine(power(r), 1, power(r), c, power(lower))
		}
		vec.Mul(power(r), power(r), g.left)
	}
}

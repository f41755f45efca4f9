package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/special"
)

func referenceRows(t *testing.T, name string) (rows Rows[float64], marks [2][]float64) {
	t.Helper()
	for _, record := range readCSV(t, referencePath(name))[1:] {
		rows.Times = append(rows.Times, number(t, record[0]))
		if len(record) > 1 {
			typ := int(number(t, record[1])) - 1
			rows.Types, marks[typ] = append(rows.Types, typ), append(marks[typ], number(t, record[2]))
		}
	}
	return rows, marks
}

func TestReferenceValues(t *testing.T) {
	var want struct {
		Laws map[string]map[string]float64
		One  struct {
			Model       struct{ Mu, Alpha, Beta float64 }
			LogLik      map[string]float64
			First       float64 `json:"first_residual"`
			Sum         float64 `json:"sum_residual"`
			K           float64 `json:"gamma_kernel_k"`
			GammaKernel float64 `json:"gamma_kernel_loglik"`
		} `json:"one_type"`
		Two struct {
			Model  Multi
			LogLik map[string]float64
			Count  float64            `json:"type_2_residuals"`
			Sums   map[string]float64 `json:"type_2_sum_exp_residual"`
			Vol    float64            `json:"hawkes_vol_1000s"`
		} `json:"two_types"`
	}
	check(t, readReference(t, "expected.json").Decode(&want))
	oneRows, _ := referenceRows(t, "one_type.csv")
	twoRows, marks := referenceRows(t, "two_types.csv")
	one, two := eventsOf(t, oneRows), eventsOf(t, twoRows)
	m, multi := Model{Mu: want.One.Model.Mu, Alpha: want.One.Model.Alpha, Beta: want.One.Model.Beta}, want.Two.Model

	for name, params := range want.Laws {
		dist, err := NewLaw(name, params)
		check(t, err)
		multi.Law = dist
		near(t, name, logLikOf(t, under(m, dist), one), want.One.LogLik[name], 1e-11)
		near(t, name+", two types", logLikOf(t, multi, two), want.Two.LogLik[name], 1e-11)
		rows, err := multi.Residuals(t.Context(), two)
		check(t, err)
		var count, sum float64
		for _, r := range rows {
			count, sum = count+float64(r.Type), sum+float64(r.Type)*r.ExpResidual
		}
		near(t, "residuals of type 2", count, want.Two.Count, 0)
		near(t, name+", their sum", sum, want.Two.Sums[name], 1e-11)
	}
	rows, err := m.Residuals(t.Context(), one)
	check(t, err)
	sum := 0.0
	for _, r := range rows {
		sum += r.Residual
	}
	near(t, "first residual", rows[0].Residual, want.One.First, 1e-11)
	near(t, "sum of residuals", sum, want.One.Sum, 1e-11)

	m.Kernel = GammaKernel{want.One.K}
	near(t, "gamma kernel", logLikOf(t, m, one), want.One.GammaKernel, 1e-8)
	vol, err := want.Two.Model.HawkesVolatility(marks, 1000)
	check(t, err)
	near(t, "volatility", vol, want.Two.Vol, 1e-11)
}

// directLogLik follows the definition, with a sum over all pairs of events. The times are sorted.
func directLogLik(m Multi, rows Rows[float64], zeta, integral func(typ int, t float64) float64) (sum float64) {
	times := rows.Times
	gap := func(from, to float64) {
		for i := range m.Mu {
			psi, phi, fired := m.Mu[i], m.Mu[i]*(to-from), false
			for k, at := range times {
				if alpha := m.Alpha[i][rows.Types[k]]; at <= from {
					psi, phi = psi+alpha*zeta(i, to-at), phi+alpha*(integral(i, to-at)-integral(i, from-at))
				}
				fired = fired || at == to && rows.Types[k] == i
			}
			if fired {
				sum += math.Log(psi) + m.Law.LogPDF(phi)
			} else {
				sum += m.Law.LogSurvival(phi)
			}
		}
	}
	gap(*rows.Start, times[0])
	for k := range times[1:] {
		if times[k+1] > times[k] {
			gap(times[k], times[k+1])
		}
	}
	gap(times[len(times)-1], *rows.Stop)
	return sum
}

func windowed(rows Rows[float64]) Rows[float64] {
	rows.Start, rows.Stop = new(-1.5), new(rows.Times[len(rows.Times)-1]+4)
	return rows
}

func TestLogLikMatchesADirectSum(t *testing.T) {
	for _, m := range []Multi{twoTypes, {Mu: []float64{0.2}, Alpha: [][]float64{{0.5}}, Beta: []float64{0.8}}} {
		rows := windowed(simulatedRows(t, m, 300, 1))
		for k := 1; k < len(rows.Times); k += 5 { // types that fire together
			if rows.Types[k] != rows.Types[k-1] {
				rows.Times[k] = rows.Times[k-1]
			}
		}
		for _, m.Law = range laws {
			want := directLogLik(m, rows,
				func(i int, t float64) float64 { return math.Exp(-m.Beta[i] * t) },
				func(i int, t float64) float64 { return -math.Expm1(-m.Beta[i]*t) / m.Beta[i] })
			near(t, m.Law.Name(), logLikOf(t, m, eventsOf(t, rows)), want, 1e-11)
		}
	}
}

func TestGammaKernelMatchesADirectSum(t *testing.T) {
	rows := windowed(simulatedRows(t, under(paper, Gamma{0.4}), 300, 2))
	for _, k := range []float64{0.05, 0.5, 1, 1.999, 3, 12.5} {
		for _, beta := range []float64{0.001, 0.8, 50} {
			m := Multi{Mu: []float64{0.2}, Alpha: [][]float64{{0.6 * beta}}, Law: Exp{}}
			want := directLogLik(m, rows,
				func(_ int, t float64) float64 { return math.Exp((k-1)*math.Log(beta*t) - beta*t - special.LogGamma(k)) },
				func(_ int, t float64) float64 { return mathext.GammaIncReg(k, beta*t) / beta })
			got := logLikOf(t, Model{Mu: 0.2, Alpha: 0.6 * beta, Beta: beta, Kernel: GammaKernel{k}}, eventsOf(t, rows))
			near(t, fmt.Sprint("k ", k, ", beta ", beta), got, want, 1e-7)
		}
	}
}

func TestGammaKernelKeepsItsStatedError(t *testing.T) {
	for _, k := range []float64{0.01, 0.3, 1, 1.01, 2.5, 20, 50} {
		for x := 1e-9; x < 120; x *= 1.3 {
			m := Model{Mu: 1e-100, Alpha: 0.5, Beta: 1, Kernel: GammaKernel{k}}
			rows, err := m.Residuals(t.Context(), eventsOf(t, Rows[float64]{Times: []float64{0, x}}))
			check(t, err)
			near(t, fmt.Sprint("k ", k, " at ", x), rows[0].Psi, m.Mu+0.5*math.Exp((k-1)*math.Log(x)-x-special.LogGamma(k)), max(1e-7, 1e-6*special.Indicator(x > 40)))
		}
	}
}

// stepwiseLogLik follows a Markov model from event to event.
func stepwiseLogLik(m Model, times []float64, zeta, integral func(scale int, t float64) float64) (sum float64) {
	scales := m.intensities()[0].Scales
	excitation := make([]float64, len(scales))
	for k := range times[1:] {
		tau := times[k+1] - times[k]
		psi, phi := m.Mu, m.Mu*tau
		for i, s := range scales {
			start := excitation[i] + s.Alpha[0]
			excitation[i] = start * zeta(i, tau)
			psi, phi = psi+excitation[i], phi+start*integral(i, tau)
		}
		sum += math.Log(psi) + m.Law.LogPDF(phi)
	}
	return sum
}

func TestMarkovKernelsMatchTheirRecursions(t *testing.T) {
	rows := simulatedRows(t, paper, 3*events.ChunkLen+100, 3) // long enough for the carries between chunks
	ev := eventsOf(t, rows)

	betas := []float64{5, 1e-5}
	m := Model{0.2, 1, betas[0], Gamma{1.3}, MultiExp{[]Scale{{5e-6, betas[1]}}}, nil}
	near(t, "multiexp", logLikOf(t, m, ev), stepwiseLogLik(m, rows.Times,
		func(i int, t float64) float64 { return math.Exp(-betas[i] * t) },
		func(i int, t float64) float64 { return -math.Expm1(-betas[i]*t) / betas[i] }), 1e-11)

	m = Model{0.2, 0.5, 0.6, Weibull{1.2}, Power{2.5}, nil}
	near(t, "power", logLikOf(t, m, ev), stepwiseLogLik(m, rows.Times,
		func(_ int, t float64) float64 { return math.Pow(1+0.6*t, -2.5) },
		func(_ int, t float64) float64 { return (1 - math.Pow(1+0.6*t, -1.5)) / 0.9 }), 1e-10)
}

func TestSessionsAddUp(t *testing.T) {
	m := under(paper, Gamma{1.5})
	var pooled Rows[float64]
	want := 0.0
	for day, n := range []int64{700, 1, 256, 257, 2} {
		rows := simulatedRows(t, m, n, uint64(day))
		rows.Start, rows.Stop = new(0.0), new(5000.0)
		want += logLikOf(t, m, eventsOf(t, rows))
		for _, at := range rows.Times {
			pooled.Times, pooled.Sessions = append(pooled.Times, at), append(pooled.Sessions, -day)
		}
		pooled.Start, pooled.Stop = rows.Start, rows.Stop
	}
	near(t, "pooled", logLikOf(t, m, eventsOf(t, pooled)), want, 1e-13)
}

func TestDerivativesMatchDifferences(t *testing.T) {
	one, two := eventsOf(t, windowed(simulatedRows(t, paper, 600, 4))), eventsOf(t, windowed(simulatedRows(t, twoTypes, 600, 4)))
	type problem struct {
		ev *Events
		o  Options
	}
	problems := []problem{
		{one, Options{Kernel: "multiexp"}},
		{one, Options{Kernel: "power"}},
		{one, Options{Kernel: "gamma", Dist: "exp"}},
		{one, Options{Fix: map[string]float64{"alpha": 0.4}}},
		{two, Options{Symmetric: true}},
		{simulatedEvents(t, paper, 2*events.ChunkLen+9, 5), Options{}},
		{simulatedEvents(t, paper, 600, 5), Options{Fix: map[string]float64{"beta": 2}}},
	}
	for _, dist := range laws {
		problems = append(problems, problem{one, Options{Dist: dist.Name()}}, problem{two, Options{Dist: dist.Name()}})
	}
	for _, p := range problems {
		t.Run(fmt.Sprint(p.ev.series.Types, p.o), func(t *testing.T) { checkDerivatives(t, p.ev, specOf(t, p.o)) })
	}
	t.Run("a mixture of any mean", func(t *testing.T) {
		spec := specOf(t, Options{Dist: "mixture"})
		spec.Law = &spec.Law.Unscaled.Family
		checkDerivatives(t, two, spec)
	})
}

func specOf(t *testing.T, o Options) params.Spec {
	t.Helper()
	p, err := o.plan()
	check(t, err)
	return p.Spec
}

// Under these laws a fit's pass takes a shorter way than LogLik.
func TestAPassOfSumsHasTheLikelihoodsValue(t *testing.T) {
	rows := simulatedRows(t, paper, 700, 3)
	for _, ev := range []*Events{eventsOf(t, rows), eventsOf(t, windowed(rows))} {
		for _, dist := range []string{"exp", "gamma"} {
			l := params.NewLayout(specOf(t, Options{Dist: dist}), &ev.series)
			o, n := likelihood.NewObjective(parallel.Job{Ctx: t.Context(), Workers: 1}, l, []int{0}, l.Free()), len(l.Free())
			o.Data = likelihood.AllEvents(&ev.series)
			at := &newton.Point{X: l.Start(), Gradient: make([]float64, n), Hessian: make([]float64, n*n)}
			floats.AddConst(-0.2, at.X)
			o.Evaluate(at)
			near(t, dist, at.Value, logLikOf(t, modelOf(l.Process(at.X), kernelKinds[0]), ev), 1e-12)
		}
	}
}

func checkDerivatives(t *testing.T, ev *Events, spec params.Spec) {
	spec.NumberTypes = ev.series.Types > 1
	c := params.NewLayout(spec, &ev.series)
	o := likelihood.NewObjective(parallel.Job{Ctx: t.Context(), Workers: 2}, c, params.Indices(ev.series.Types), c.Free())
	o.Data, o.Rounding = likelihood.AllEvents(&ev.series), 0.1
	n, r := len(c.Free()), rand.New(rand.NewPCG(1, 1))
	x := make([]float64, n)
	for k, i := range c.Free() {
		x[k] = c.Coordinates[i].Start - 0.1*r.Float64()
		if c.Coordinates[i].Role == coord.Beta && len(ev.series.Chunks) > 1 {
			x[k] = math.Log(1e-5)
		}
	}
	at := func(k int, h float64) *newton.Point {
		point := &newton.Point{X: append([]float64(nil), x...), Gradient: make([]float64, n), Hessian: make([]float64, n*n)}
		point.X[k] += h
		o.Evaluate(point)
		return point
	}
	const h = 1e-6
	here, size := at(0, 0), float64(ev.Len())
	for k := range n {
		above, below := at(k, h), at(k, -h)
		between(t, fmt.Sprint("error in slope ", k), (here.Gradient[k]-(above.Value-below.Value)/(2*h))/size, -1e-7, 1e-7)
		for j := range n {
			between(t, fmt.Sprint("error in curvature ", k, j), (here.Hessian[k*n+j]-(above.Gradient[j]-below.Gradient[j])/(2*h))/size, -1e-6, 1e-6)
		}
	}
}

func TestIntensity(t *testing.T) {
	// The paper's example: psi is 1.5 just after the event, and the hazard of a gamma law of shape 2 is 4x/(1+2x).
	m := Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8, Law: Gamma{2}, Excitation: []float64{1.3}}
	for _, at := range []float64{0, 0.1, 2, 1e4} {
		psi, phi := 0.2+1.3*math.Exp(-0.8*at), 0.2*at-1.3*math.Expm1(-0.8*at)/0.8
		got, err := m.Intensity(at)
		check(t, err)
		near(t, "intensity", got, psi*4*phi/(1+2*phi), 1e-11)
	}
	_, err := m.Intensity(-1)
	wantError(t, err, "time since the last event must be at least 0")
}

func TestAssessLeavesTheLastExcitation(t *testing.T) {
	ev := eventsOf(t, Rows[float64]{Times: []float64{0, 1, 3}, Stop: new(9.0)})
	fit, err := Assess(t.Context(), ev, paper)
	check(t, err)
	near(t, "excitation", fit.Excitation[0], 0.5*(1+math.Exp(-1.6)+math.Exp(-2.4)), 1e-14)
}

func TestWrongModelsAreNamed(t *testing.T) {
	for want, p := range map[string]Process{
		"beta must be positive, not -1": Model{Mu: 1, Alpha: 0.5, Beta: -1},
		"mu must be positive":           Model{Alpha: 0.5, Beta: 1},
		"alpha must be at least 0":      Model{Mu: 1, Alpha: -1, Beta: 1},
		"branching ratio is 2":          Model{Mu: 1, Alpha: 2, Beta: 1},
		"must be above 1":               Model{Mu: 1, Beta: 1, Kernel: Power{1}},
		"belongs to the Hawkes":         Model{Mu: 1, Beta: 1, Kernel: GammaKernel{2}, Law: Gamma{2}},
		"excitation needs one entry":    Model{Mu: 1, Beta: 1, Excitation: []float64{1, 2}},
		"2 by 2 matrix":                 Multi{Mu: []float64{1, 1}, Alpha: [][]float64{{0, 0}, {0}}, Beta: []float64{1, 1}},
		"branching ratio is 1.2":        Multi{Mu: []float64{1, 1, 1}, Alpha: [][]float64{{0, 0.6, 0.6}, {0.6, 0, 0.6}, {0.6, 0.6, 0}}, Beta: []float64{1, 1, 1}},
	} {
		wantError(t, p.Validate(), want)
	}
}

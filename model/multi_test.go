package model

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
)

// evenTypes returns a process whose events each cause 0.3 of their own type and 0.3 of all others.
func evenTypes(n int, dist Law) Multi {
	m := Multi{Mu: slices.Repeat([]float64{0.5}, n), Beta: slices.Repeat([]float64{10}, n), Law: dist}
	for i := range n {
		m.Alpha = append(m.Alpha, slices.Repeat([]float64{3 / float64(n-1)}, n))
		m.Alpha[i][i] = 3
	}
	return m
}

// awkwardRows have tied types, sessions and a window.
func awkwardRows(t *testing.T, m Multi, n int64) Rows[float64] {
	rows := simulatedRows(t, m, n, 1)
	for i, at := range rows.Times {
		rows.Times[i], rows.Sessions = math.Round(at*200)/200, append(rows.Sessions, i*5/int(n))
	}
	rows.Start, rows.Stop = new(rows.Times[3]+1e-3), new(rows.Times[n-1]+0.2)
	return rows
}

func multiFitOf(t *testing.T, ev *Events, o Options) MultiFit {
	t.Helper()
	fit, err := EstimateMulti(t.Context(), ev, o)
	check(t, err)
	return fit
}

// The reference is differences of LogLik, which has no derivatives, blocks or pooled columns.
func TestManyTypesReachAMaximumWithItsStandardErrors(t *testing.T) {
	const types = 5
	for _, o := range []Options{{Dist: "exp"}, {Dist: "gamma"}, {Dist: "exp", Symmetric: true}, {Dist: "gamma", Symmetric: true}} {
		t.Run(fmt.Sprint(o.Dist, o.Symmetric), func(t *testing.T) {
			ev := eventsOf(t, awkwardRows(t, evenTypes(types, Exp{}), 1500))
			fit := multiFitOf(t, ev, o)
			names, moved := movable(fit, o.Symmetric)
			logLik, at := func(x []float64) float64 { return logLikOf(t, moved(x), ev) }, make([]float64, len(names))
			var information, covariance mat.SymDense
			fd.Hessian(&information, func(x []float64) float64 { return -logLik(x) }, at, &fd.Settings{Formula: fd.Central, Step: 1e-3})
			var factor mat.Cholesky
			if !factor.Factorize(&information) || factor.InverseTo(&covariance) != nil {
				t.Fatal("the estimate is no maximum")
			}
			central := &fd.Settings{Formula: fd.Central}
			for k, slope := range fd.Gradient(nil, logLik, at, central) {
				se := math.Sqrt(covariance.At(k, k))
				between(t, "the slope in "+names[k].Name, slope*se, -1e-3, 1e-3)
				between(t, "the error of "+names[k].Name, valueOf(fit.SE, names[k].Name)/(se*names[k].Value), 0.99, 1.01)
			}
			slopes := mat.NewVecDense(len(at), fd.Gradient(nil, func(x []float64) float64 { return moved(x).Branching() }, at, central))
			between(t, "the error of branching", valueOf(fit.SE, "branching")/math.Sqrt(mat.Inner(slopes, &covariance, slopes)), 0.99, 1.01)
		})
	}
}

// movable returns a fit's distinct parameters that are not 0, and the process with those multiplied by exp(x).
func movable(fit MultiFit, symmetric bool) (params []Param, moved func(x []float64) Multi) {
	walk := func(move func(name string, value float64) float64) (m Multi) {
		for i, row := range fit.Alpha {
			m.Mu = append(m.Mu, move(fmt.Sprint("mu_", i+1), fit.Mu[i]))
			m.Beta = append(m.Beta, move(fmt.Sprint("beta_", i+1), fit.Beta[i]))
			m.Alpha = append(m.Alpha, slices.Clone(row))
			for j, alpha := range row {
				name := fmt.Sprintf("alpha_%d_%d", i+1, j+1)
				if symmetric {
					name = map[bool]string{true: "alpha_1_1", false: "alpha_1_2"}[i == j]
				}
				if alpha > 0 {
					m.Alpha[i][j] = move(name, alpha)
				}
			}
		}
		if g, ok := fit.Law.(Gamma); ok {
			m.Law = Gamma{move("shape", g.Shape)}
		}
		return m
	}
	place := map[string]int{}
	walk(func(name string, value float64) float64 {
		if _, ok := place[name]; !ok {
			place[name], params = len(params), append(params, Param{name, value})
		}
		return value
	})
	return params, func(x []float64) Multi {
		return walk(func(name string, value float64) float64 { return value * math.Exp(x[place[name]]) })
	}
}

func TestManyTypesGiveTheSameBitsOnAnyCores(t *testing.T) {
	ev := eventsOf(t, awkwardRows(t, evenTypes(6, Gamma{0.8}), 4000))
	for _, o := range []Options{{Dist: "exp"}, {Dist: "gamma"}, {Dist: "exp", Symmetric: true}} {
		o.Workers = 1
		want := fmt.Sprint(multiFitOf(t, ev, o))
		if o.Workers = 3; fmt.Sprint(multiFitOf(t, ev, o)) != want {
			t.Errorf("%+v: the fit differs from that on one core", o)
		}
	}
}

// The weak excitation leaves the alphas so loose that one type's beta moves them.
func TestWeakSymmetricAlphasMoveWithEachBeta(t *testing.T) {
	m := evenTypes(6, Gamma{0.8})
	for _, row := range m.Alpha {
		for j := range row {
			row[j] *= 0.1
		}
	}
	fit := multiFitOf(t, simulatedEvents(t, m, 2000, 3), Options{Symmetric: true})
	between(t, "the log-likelihood", fit.Summary.LogLik, -2552.3, -2552.1)
}

func TestTheMostTypes(t *testing.T) {
	truth := evenTypes(TypeLimit, Exp{})
	rows := awkwardRows(t, truth, 3000)
	rows.Sessions, rows.Start, rows.Stop = nil, nil, nil
	ev := eventsOf(t, rows)

	instants := map[[2]float64]bool{} // of each type
	for i, at := range rows.Times {
		instants[[2]float64{at, float64(rows.Types[i])}] = true
	}
	want, first, last := 0.0, rows.Times[0], rows.Times[len(rows.Times)-1]
	events := slices.Collect(maps.Keys(instants))
	for _, e := range events {
		psi := 0.5
		for _, earlier := range events {
			if earlier[0] < e[0] {
				psi += truth.Alpha[int(e[1])][int(earlier[1])] * math.Exp(-10*(e[0]-earlier[0]))
			}
		}
		if want += 0.6 * math.Expm1(-10*(last-e[0])); e[0] > first {
			want += math.Log(psi)
		}
	}
	near(t, "the log-likelihood", logLikOf(t, truth, ev), want-0.5*TypeLimit*(last-first), 1e-9)

	fit := multiFitOf(t, ev, Options{Dist: "exp", Symmetric: true, Fix: map[string]float64{"beta": 10}})
	between(t, "the error in alpha_256_256", (fit.Alpha[255][255]-3)/valueOf(fit.SE, "alpha_256_256"), -4, 4)
}

func TestFitsOfManyTypesAreRefusedOrCancelled(t *testing.T) {
	var rows Rows[float64]
	for i := range 70_000 {
		rows.Times, rows.Types = append(rows.Times, float64(i)+math.Sin(float64(i))/2), append(rows.Types, i%TypeLimit)
	}
	ev := eventsOf(t, rows)
	for want, o := range map[string]Options{
		"use dist 'exp', structure 'symmetric'": {},
		"under dist 'auto'":                     {Dist: "auto"},
		"leave robust out":                      {Dist: "exp", Robust: true},
	} {
		_, err := EstimateMulti(t.Context(), ev, o)
		wantError(t, err, want)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := EstimateMulti(ctx, ev, Options{Dist: "exp"})
	wantError(t, err, context.DeadlineExceeded.Error())
}

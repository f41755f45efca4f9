// Package passes measures package model in plain passes. A plain pass is the
// least that any likelihood could cost in simple code: a loop over the same
// gaps with one math.Exp and one math.Log an event.
package passes

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/model"
)

// A fit is something to time, and the most passes that it should take.
type fit struct {
	name    string
	options model.Options
	law     model.Law // of the simulated events; nil for a fit that is timed on real ones alone
	types   int
	target  float64
}

var fits = []fit{
	{"hawkes_fit", model.Options{Dist: "exp"}, model.Exp{}, 1, 2},
	{"flex_fit", model.Options{}, model.Gamma{Shape: 1.5}, 1, 5},
	{"weibull", model.Options{Dist: "weibull"}, model.Weibull{Shape: 0.7}, 1, 8},
	{"lognormal", model.Options{Dist: "lognormal"}, model.LogNormal{Sigma: 0.9}, 1, 8},
	{"two types, gamma", model.Options{}, model.Gamma{Shape: 1.5}, 2, 40},
	{"tzexp", model.Options{Dist: "tzexp"}, model.TZExp{A: 0.7, Ell: 1.4}, 1, 0},
	{"gmm", model.Options{Method: "gmm"}, model.Gamma{Shape: 1.5}, 1, 0},
	{"two scales", model.Options{Kernel: "multiexp"}, nil, 1, 40},
	{"mixture", model.Options{Dist: "mixture"}, nil, 1, 150},
	{"auto", model.Options{Dist: "auto"}, nil, 1, 250},
}

const simulatedEvents = 66_000

// A bench stops reporting after an error.
type bench struct {
	reporter func(timing.Figure)
	err      error
}

// Run takes all measurements and reports each as it comes.
func Run(report func(timing.Figure)) error {
	b := &bench{reporter: report}
	quotes, err := amazon()
	b.check(err)
	cores := runtime.GOMAXPROCS(1) // so that the garbage collector's time counts
	for _, f := range fits {
		if quotes != nil {
			b.fit(f, "AMZN", b.moves(quotes, 0, f.types))
		}
		if f.law != nil {
			b.fit(f, "66,000 simulated", b.simulate(truth(f.law, f.types), simulatedEvents))
		}
	}
	b.simulation()
	b.gammaKernel()
	b.forecasts(quotes)
	runtime.GOMAXPROCS(cores)
	if quotes != nil {
		b.volatility(quotes)
	}
	return b.err
}

func (b *bench) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bench) report(name string, value float64, target string) {
	if b.err == nil {
		b.reporter(timing.Figure{Name: name, Value: value, Target: target})
	}
}

func plainPass(rows model.Rows[int64]) func() {
	gaps := make([]float64, 0, len(rows.Times))
	for i := 1; i < len(rows.Times); i++ {
		gaps = append(gaps, float64(rows.Times[i]-rows.Times[i-1])/rows.PerSecond)
	}
	return timing.PlainPass(gaps)
}

// inPasses reports the time of a run over that of a plain pass. Quick runs are
// timed several together, so that they pay for the garbage that they leave.
func (b *bench) inPasses(name string, rows model.Rows[int64], target float64, run func()) {
	repeats := int(math.Ceil(0.02 / timing.Fastest(1, run)[0]))
	t := timing.Fastest(15, plainPass(rows), func() {
		for range repeats {
			run()
		}
	})
	text := ""
	if target > 0 {
		text = fmt.Sprint("at most ", target)
	}
	b.report(name+": plain passes", t[1]/float64(repeats)/t[0], text)
}

// estimate returns a whole fit, from timestamps to standard errors and KS.
func (b *bench) estimate(rows model.Rows[int64], o model.Options) func() {
	return func() {
		events, err := model.NewEvents(rows)
		switch {
		case err != nil:
		case rows.Types != nil:
			_, err = model.EstimateMulti(context.Background(), events, o)
		default:
			_, err = model.Estimate(context.Background(), events, o)
		}
		b.check(err)
	}
}

func (b *bench) fit(f fit, series string, rows model.Rows[int64]) {
	b.inPasses(f.name+", "+series, rows, f.target, b.estimate(rows, f.options))
}

func (b *bench) simulation() {
	buffer := make([]model.Event, 2048)
	for _, law := range []model.Law{model.Exp{}, model.Gamma{Shape: 1.5}, model.Gamma{Shape: 0.4}} {
		m := truth(law, 1)
		b.inPasses(fmt.Sprint("simulating, ", law.Name(), " ", law.Params()), b.simulate(m, simulatedEvents), 1.5, func() {
			sim, err := m.Simulate(model.Simulation{N: simulatedEvents})
			for err == nil {
				_, err = sim.Read(buffer)
			}
			if !errors.Is(err, io.EOF) {
				b.check(err)
			}
		})
	}
}

func (b *bench) gammaKernel() {
	m, o := model.Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8, Kernel: model.GammaKernel{K: 1.5}}, model.Options{Dist: "exp", Kernel: "gamma"}
	few, many := b.simulate(m, 10_000), b.simulate(m, 100_000)
	t := timing.Fastest(5, b.estimate(few, o), b.estimate(many, o), plainPass(many))
	b.report("gamma kernel, 100,000 simulated: plain passes", t[1]/t[2], "")
	b.report("gamma kernel: time for 100,000 events over that for 10,000", t[1]/t[0], "at most 15")
}

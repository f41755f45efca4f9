package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/gof"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/special"
)

func eachLaw(t *testing.T, test func(t *testing.T, dist Law)) {
	t.Helper()
	more := []Law{Gamma{0.2}, Gamma{40}, Weibull{2.5}, LogNormal{2}, TZExp{0.09, 0.76}}
	for _, dist := range append(more, laws...) {
		t.Run(fmt.Sprint(dist.Name(), dist), func(t *testing.T) { test(t, dist) })
	}
}

func TestEveryFamilyIsInTheBattery(t *testing.T) {
	for i, name := range LawNames() {
		if i >= len(laws) || laws[i].Name() != name {
			t.Errorf("laws lacks %s", name)
		}
	}
}

func TestDensityIntegratesToTheDistributionAndAMeanOfOne(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		const step = 1.0 / 1024
		var mass, mean float64
		for u := -120.0; u < 20; u += step {
			x := math.Exp(u + step/2)
			mass, mean = mass+dist.PDF(x)*x*step, mean+dist.PDF(x)*x*x*step
			if u+step == 0 || u+step == -1 || u+step == 1 {
				near(t, "CDF", dist.CDF(math.Exp(u+step)), mass, 1e-4)
			}
		}
		near(t, "mass", mass, 1, 1e-6)
		near(t, "mean", mean, 1, 1e-6)
	})
}

func TestQuantileInvertsTheDistribution(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		for _, p := range []float64{1e-12, 1e-4, 0.1, 0.5, 0.9, 1 - 1e-9} {
			x := dist.Quantile(p)
			near(t, "CDF", dist.CDF(x), p, 1e-9)
			near(t, "log survival", dist.LogSurvival(x), math.Log1p(-p), 1e-7)
		}
		if dist.Quantile(0) != 0 || !math.IsInf(dist.Quantile(1), 1) || !math.IsNaN(dist.Quantile(1.1)) || !math.IsNaN(dist.Quantile(-0.1)) {
			t.Error("wrong quantiles at or beyond the ends")
		}
	})
}

func TestLawsAtTheEdgesOfTheAxis(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		inf := math.Inf(1)
		if got := [...]float64{dist.PDF(-1), dist.PDF(inf), dist.CDF(-1), dist.CDF(0), dist.CDF(inf)}; got != [...]float64{0, 0, 0, 0, 1} {
			t.Errorf("got %v", got)
		}
		if !math.IsNaN(dist.PDF(math.NaN())) || !math.IsNaN(dist.CDF(math.NaN())) {
			t.Error("NaN gave a number")
		}
		const x, h = 3000, 1e-2 // where S itself has underflowed, for most laws
		near(t, "hazard", law.Hazard(dist, x), (dist.LogSurvival(x-h)-dist.LogSurvival(x+h))/(2*h), 1e-6)
	})
}

func TestDrawsFollowTheLaw(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		x := make([]float64, 200_000)
		dist.draw(rand.New(rand.NewPCG(1, 2)), x)
		for i := range x {
			x[i] = -dist.LogSurvival(x[i])
		}
		_, p := gof.KolmogorovSmirnov(x)
		between(t, "p-value", p, 0.001, 1)
	})
}

func TestNewLawRoundTrips(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		params := map[string]float64{}
		for _, p := range dist.Params() {
			params[p.Name] = p.Value
		}
		again, err := NewLaw(dist.Name(), params)
		check(t, err)
		if fmt.Sprint(again) != fmt.Sprint(dist) {
			t.Errorf("got %v", again)
		}
	})
}

func TestNewLawNamesWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		name   string
		params map[string]float64
		want   string
	}{
		{"cauchy", nil, "use one of exp, gamma"},
		{"gamma", nil, "lacks the parameter 'shape'"},
		{"gamma", map[string]float64{"shape": 1, "rate": 1}, "no parameter 'rate'"},
		{"weibull", map[string]float64{"shape": -1}, "shape must be positive"},
		{"lognormal", map[string]float64{"sigma": math.NaN()}, "sigma must lie between"},
		{"tzexp", map[string]float64{"a": 0.3053, "ell": 1.531}, "c = -1.69"}, // the paper's estimate
		{"mixture", map[string]float64{"weight_1": 1, "mean_1": 2, "sigma_1": 1}, "mean must be 1"},
	} {
		_, err := NewLaw(c.name, c.params)
		wantError(t, err, c.want)
	}
}

func TestGammaTailMatchesTheLibrary(t *testing.T) {
	ws := column.NewWorkspace()
	for _, k := range []float64{0.01, 0.3, 1, 2.7, 9, 50, 1000} {
		for z := 1e-3; z < k+25*math.Sqrt(k)+200; z *= 1.07 {
			want := math.Log(mathext.GammaIncRegComp(k, z))
			ws.Reset(1)
			dist, x := Gamma{k}.scorer(), ws.Affine(0, ws.Ones(), z/k)
			for _, got := range []float64{logUpperGamma(k, z), dist.Tail(ws, x, ws.Ones(), dist.Density(ws, x, ws.Ones())).Value[0]} {
				if !(math.Abs(got-want) < 1e-10*(1+math.Abs(want))) {
					t.Fatalf("k %v, z %v: got %v, want %v", k, z, got, want)
				}
			}
		}
	}
}

func TestTheNormalTailOfAColumnMatchesTheLibrary(t *testing.T) {
	ws := column.NewWorkspace()
	defer ws.Release()
	ws.Reset(column.BlockLen)
	z := ws.Column()
	for i := range z {
		z[i] = math.Sinh(float64(i-100) / 25)
	}
	for i, got := range normalLogSurvivals(ws, z) {
		near(t, fmt.Sprint("at ", z[i]), got, special.NormalLogSurvival(z[i]), 1e-12)
	}
}

func TestTheDistributionOfAColumnMatchesThatOfANumber(t *testing.T) {
	eachLaw(t, func(t *testing.T, dist Law) {
		x := make([]float64, column.BlockLen+7)
		for i := range x {
			x[i] = math.Exp(float64(i-200) / 20)
		}
		got := slices.Clone(x)
		law.CDF(toEngine(dist).Scorer(), got)
		for i := range x {
			between(t, fmt.Sprint("error at ", x[i]), got[i]-dist.CDF(x[i]), -1e-12, 1e-12)
		}
	})
}

func TestAMixtureOfAnyMeanLeadsBackToTheSameLaw(t *testing.T) {
	scaled := []float64{0.3, -1, 1.2, 0.4, -0.5, 0.1, -0.2}
	theta, _ := unscaledMixture.Enter(scaled)
	for k := 2; k < 5; k++ {
		theta[k] += math.Log(3) // the centers
	}
	back, thrice := unscaledMixture.Leave(theta), unscaledMixture.Build(theta)
	near(t, "mean", back.Scale, 3, 1e-12)
	for _, x := range []float64{0.01, 0.4, 1, 7} {
		want := buildMixture(scaled).CDF(x)
		near(t, "at thrice the residual", thrice.CDF(3*x), want, 1e-12)
		near(t, "scaled again", buildMixture(back.Theta).CDF(x), want, 1e-12)
	}
}

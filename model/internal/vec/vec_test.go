package vec

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const sentinel = -12345.678

// A harness hands a kernel its columns, with a sentinel on both sides of each.
type harness struct {
	n       int
	random  *rand.Rand
	buffers [][]float64
}

func (b *harness) out() []float64 {
	buffer := slices.Repeat([]float64{sentinel}, b.n+2)
	b.buffers = append(b.buffers, buffer)
	return buffer[1 : b.n+1]
}

// in returns numbers whose logarithms are uniform between those of low and high.
func (b *harness) in(low, high float64) []float64 {
	x := b.out()
	for i := range x {
		x[i] = low * math.Exp(b.random.Float64()*(math.Log(high)-math.Log(low)))
	}
	return x
}

func (b *harness) terms() *Terms { return &Terms{b.out(), b.out(), b.out(), b.out(), b.out(), b.out()} }

func (b *harness) result(x ...float64) {
	b.buffers = append(b.buffers, slices.Concat([]float64{sentinel}, x, []float64{sentinel}))
}

var kernels = []struct {
	name  string
	floor float64 // errors are relative to the result plus this, where its terms can cancel
	run   func(*harness)
}{
	{"Exp", 0, func(b *harness) {
		x := b.in(1e-3, 900)
		for i := 0; i < len(x); i += 2 {
			x[i] = -x[i]
		}
		Exp(b.out(), x)
	}},
	{"Log", 0, func(b *harness) { Log(b.out(), b.in(1e-150, 1e150)); Log(b.out(), b.in(0.999, 1.001)) }},
	{"Mul", 0, func(b *harness) { Mul(b.out(), b.in(0.1, 9), b.in(0.1, 9)) }},
	{"Max", 0, func(b *harness) { Max(b.out(), b.in(0.1, 9), b.in(0.1, 9)) }},
	{"Combine", 0, func(b *harness) { Combine(b.out(), 2, b.in(0.1, 9), 3, b.in(0.1, 9)) }},
	{"AddWeighted", 0, func(b *harness) {
		dst, x, y := b.out(), b.in(0.1, 9), b.in(0.1, 9)
		copy(dst, b.in(0.1, 9))
		AddWeighted(dst, []float64{2, 3, 5, 7, 11, 13}, [][]float64{x, y, b.in(0.1, 9), b.in(0.1, 9), y, x})
	}},
	{"Blend", 0, func(b *harness) { Blend(b.out(), b.in(0.1, 9), b.in(0.1, 9), b.in(0.1, 9), b.in(0.1, 9)) }},
	{"Polynomial", 0, func(b *harness) {
		var c Coefficients
		for i := range c {
			c[i] = b.random.Float64()
		}
		Polynomial(b.out(), b.in(0.1, 3), &c)
	}},
	{"sums", 0, func(b *harness) {
		w, x := b.in(0.1, 9), [][]float64{b.in(1, 2), b.in(1, 3), b.in(1, 4), b.in(1, 5), b.in(1, 6)}
		sums := make([]float64, 30)
		AddGram(sums, 5, w, x)
		AddDots(sums[25:], w, x)
		b.result(sums...)
	}},
	{"LogSums", 0, func(b *harness) {
		b.result(LogSums(b.in(1e-9, 1e9), 3))
		b.result(LogSums(slices.Repeat(b.in(0.35, 0.41), 100), 1)) // a product that would overflow
	}},
	{"SumLogJet", 1, func(b *harness) {
		w := b.in(0.3, 1.4)
		for i := range w {
			w[i] = math.Round(w[i])
		}
		s := SumLogJet(w, b.in(1, 1e9), &[3][]float64{b.in(1e-9, 1e9), b.in(0.1, 9), b.in(0.1, 9)}, 3)
		b.result(slices.Concat([]float64{s.Log}, s.Ratios[:], s.Products[:])...)
	}},
	{"Least", 0, func(b *harness) { b.result(min(Least(b.in(1e-9, 1e9)), 1e10)) }},
	{"Follow", 0, func(b *harness) {
		Follow(b.out(), b.in(1e-9, 5), 3, -1)
		FollowMean(b.out(), b.out(), b.in(1e-9, 5), b.in(0.1, 9), 3, 2)
	}},
	{"Decay", 0, func(b *harness) { Decay(b.out(), b.out(), b.in(1e-20, 1e4), 3) }},
	{"Excite", 1, func(b *harness) {
		left, area, tau, state := b.out(), b.out(), b.in(1e-3, 50), [3]float64{2, -1, 0.5}
		Decay(left, area, tau, 3)
		a, integral := [3][]float64{b.out(), b.out(), b.out()}, [3][]float64{b.out(), b.out(), b.out()}
		Excite(&a, &integral, left, area, tau, b.in(0.5, 2), 3, &state)
		ExciteValue(b.out(), b.out(), left, area, b.in(0.5, 2), &state)
		b.result(state[:]...)
	}},
	{"DecayGrid", 0, func(b *harness) {
		codes := make([]uint16, b.n)
		Encode(codes, make([]uint8, b.n), b.in(1e-25, 10), 1)
		var state [GridPoints]float64
		DecayGrid(&state, codes, b.in(0.5, 2))
		b.result(state[:]...)
	}},
	{"Invert", 1e-3, func(b *harness) { Invert(b.out(), b.out(), b.in(1e-3, 100), b.in(1e-3, 100)) }},
	{"LogTerms", 0, func(b *harness) { LogTerms(b.terms(), b.in(1e-9, 50)) }},
	{"GammaTerms", 1, func(b *harness) { GammaTerms(b.terms(), b.in(1e-9, 50), 0.4, 0.3, 0.2) }},
	{"WeibullTerms", 1, func(b *harness) { WeibullTerms(b.terms(), b.in(1e-9, 1e70), 1.7, 0.3, 0.2, 0.1) }},
	{"LogNormalTerms", 1, func(b *harness) { LogNormalTerms(b.terms(), b.in(1e-9, 50), 1.3) }},
}

// roughKernels are those that promise less than full precision.
var roughKernels = map[string]float64{"Follow": 2e-9}

// atEveryLevel runs test under each instruction set that the processor has.
func atEveryLevel(t *testing.T, test func(*testing.T)) {
	t.Helper()
	defer func() { level = detect() }()
	for level = scalar; level <= detect(); level++ {
		t.Run(fmt.Sprint("level", level), test)
	}
}

func TestAssemblyMatchesThePlainLoops(t *testing.T) {
	if detect() == scalar {
		t.Skip("no assembly in this build")
	}
	defer func() { level = detect() }()
	for _, k := range kernels {
		for n := range 12*Width + 1 {
			run := func(l instructionSet) [][]float64 {
				level = l
				b := harness{n: n, random: rand.New(rand.NewPCG(1, uint64(n)))}
				k.run(&b)
				return b.buffers
			}
			want := run(scalar)
			for l := avx2; l <= detect(); l++ {
				for column, got := range run(l) {
					for i, w := range want[column] {
						if !(math.Abs(got[i]-w) <= cmp.Or(roughKernels[k.name], 2e-13)*(math.Abs(w)+k.floor)) {
							t.Fatalf("%s, level %d, n %d, column %d, row %d: got %v, want %v", k.name, l, n, column, i-1, got[i], w)
						}
					}
				}
			}
		}
	}
}

func TestInvertSolvesItsEquation(t *testing.T) {
	atEveryLevel(t, func(t *testing.T) {
		b := harness{n: 1 << 16, random: rand.New(rand.NewPCG(2, 0))}
		x, rest, u, d := b.out(), b.out(), b.in(1e-12, 1e12), b.in(1e-30, 1e14)
		for i := 0; i < len(d); i += 2 { // the hardest case: the excitation only just runs out
			d[i] = math.Abs(u[i] + 20*b.random.NormFloat64())
		}
		u[0], d[1] = 0, 0
		Invert(x, rest, u, d)
		for i := range x {
			if got := x[i] - u[i]*math.Expm1(-x[i]); !(math.Abs(got-d[i]) <= 1e-14*d[i]) {
				t.Fatalf("u %v, d %v: x %v gives %v", u[i], d[i], x[i], got)
			}
			if want := u[i] * math.Exp(-x[i]); !(math.Abs(rest[i]-want) <= 1e-13*want+1e-15*u[i]) {
				t.Fatalf("u %v, d %v: rest is %v, want %v", u[i], d[i], rest[i], want)
			}
		}
	})
}

func TestDecayGridDecaysEachPointAtItsRate(t *testing.T) {
	atEveryLevel(t, func(t *testing.T) {
		b := harness{n: 500, random: rand.New(rand.NewPCG(3, 0))}
		for _, gap := range b.in(0x1p-64, 1) {
			code, octave := []uint16{0}, []uint8{0}
			Encode(code, octave, []float64{gap / 8}, 8)
			if got, want := int(octave[0]), math.Ilogb(gap)+Octaves; got != want {
				t.Fatalf("octave of %v is %d, want %d", gap, got, want)
			}
			state := [GridPoints]float64(slices.Repeat([]float64{1}, GridPoints))
			DecayGrid(&state, code, []float64{0})
			for j, got := range state {
				if want := math.Exp(-math.Ldexp(gap, 2*j)); math.Abs(got-want) > 0.012 {
					t.Fatalf("gap %v, point %d: got %v, want %v", gap, j, got, want)
				}
			}
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	h := harness{n: 256, random: rand.New(rand.NewPCG(4, 0))}
	x, t, u := h.in(0.01, 5), h.terms(), h.terms()
	a, area := [3][]float64{t.Value, t.DX, t.DXX}, [3][]float64{t.DP, t.DPX, t.DPP}
	var state [3]float64
	var sums [9]float64
	ones := slices.Repeat([]float64{1}, h.n)
	for _, k := range []struct {
		name string
		run  func()
	}{
		{"Decay", func() { Decay(u.Value, u.DX, x, 2) }},
		{"Excite", func() { Excite(&a, &area, u.Value, u.DX, x, x, 2, &state) }},
		{"Follow", func() { Follow(u.DP, x, 2, 0) }},
		{"FollowMean", func() { FollowMean(u.DP, u.DPX, x, x, 2, 0) }},
		{"LogSums", func() { LogSums(x, 2) }},
		{"SumLogJet", func() { SumLogJet(ones, x, &[3][]float64{x, x, x}, 2) }},
		{"Combine", func() { Combine(u.DP, 2, x, 3, x) }},
		{"AddDots", func() { AddDots(sums[:], x, a[:]) }},
		{"AddGram", func() { AddGram(sums[:], 3, x, a[:]) }},
		{"LogTerms", func() { LogTerms(t, x) }},
		{"GammaTerms", func() { GammaTerms(t, x, 2, 1, 1) }},
		{"WeibullTerms", func() { WeibullTerms(t, x, 2, 1, 1, 1) }},
		{"Invert", func() { Invert(t.Value, t.DX, x, u.DP) }},
	} {
		b.Run(k.name, func(b *testing.B) {
			for b.Loop() {
				k.run()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*h.n), "ns/element")
		})
	}
}

package gof

import (
	"math"
	"testing"
)

func TestAndersonDarlingTailMatchesTheTables(t *testing.T) {
	for z, want := range map[float64]float64{1.933: 0.10, 2.492: 0.05, 3.878: 0.01, 0.7742: 0.5} {
		if got := andersonDarlingTail(z); math.Abs(got-want) > 1e-3*want {
			t.Errorf("at %v: got %v, want %v", z, got, want)
		}
	}
}

func TestStatisticsOfASmallSample(t *testing.T) {
	x := []float64{math.Log(2), math.Log(4), math.Log(4. / 3)} // the quartiles
	if got, _ := KolmogorovSmirnov(x); math.Abs(got-0.25) > 1e-15 {
		t.Errorf("KS is %v", got)
	}
	want := -3 - (2*math.Log(0.25)+6*math.Log(0.5)+10*math.Log(0.75))/3
	if got, _ := AndersonDarling(x); math.Abs(got-want) > 1e-14 {
		t.Errorf("Anderson-Darling is %v, want %v", got, want)
	}
	if got, _ := LjungBox([]float64{1, 3, 1, 3}); math.Abs(got-4*6*0.75*0.75/3) > 1e-14 {
		t.Errorf("Ljung-Box is %v", got)
	}
}

package model

import (
	"fmt"
	"testing"
)

// The share of triggered events is 1 - mu/rate, which a long simulation measures.
func TestPowerBranchingIsTheTriggeredShare(t *testing.T) {
	for _, m := range []Model{
		{0.1, 4.9, 10, Exp{}, Power{1.5}, nil},
		{30, 900, 1000, Gamma{0.5}, Power{1.2}, nil}, // alpha is over beta*(k-1), and the process is stable
		{0.2, 2, 2, LogNormal{1}, Power{3}, nil},
		{5, 0.1, 0.05, bimodal, Power{4}, nil},
	} {
		const n = 300_000
		share := 1 - m.Mu*simulated(t, m, Simulation{N: n, Seed: 1})[n-1].Time/n
		between(t, fmt.Sprint(m), m.Branching()-share, -0.005, 0.005)
	}
	if err := (Model{1, 15.1, 10, Exp{}, Power{1.5}, nil}).Validate(); err == nil {
		t.Error("alpha over k*beta explodes, and passed")
	}
}

func TestPowerFitsUpToItsTrueBound(t *testing.T) {
	for seed, truth := range []Model{{0.1, 4.9, 10, Exp{}, Power{1.5}, nil}, {30, 900, 1000, Exp{}, Power{1.4}, nil}} {
		fit := fitOf(t, simulatedEvents(t, truth, 20_000, uint64(seed)), Options{Dist: "exp", Kernel: "power"})
		recovers(t, truth, fit.Model, fit.Summary)
		between(t, "the error of branching", valueOf(fit.SE, "branching"), 0.001, 0.02)
	}
	_, err := Estimate(t.Context(), simulatedEvents(t, paper, 100, 1), Options{Kernel: "power", Fix: map[string]float64{"branching": 0.5}})
	wantError(t, err, "fix alpha, beta or k")
}

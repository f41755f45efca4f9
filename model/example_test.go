package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hxsql/hxsql/model"
)

// ticks stands in for a day of timestamps, in seconds.
func ticks() *model.Events {
	truth := model.Model{Mu: 0.2, Alpha: 0.48, Beta: 0.8, Law: model.Gamma{Shape: 1.5}}
	sim, err := truth.Simulate(model.Simulation{N: 200_000})
	if err != nil {
		log.Fatal(err)
	}
	simulated := make([]model.Event, 200_000)
	if _, err := sim.Read(simulated); err != nil {
		log.Fatal(err)
	}
	var rows model.Rows[float64]
	for _, e := range simulated {
		rows.Times = append(rows.Times, e.Time)
	}
	events, err := model.NewEvents(rows)
	if err != nil {
		log.Fatal(err)
	}
	return events
}

func ExampleEstimate() {
	fit, err := model.Estimate(context.Background(), ticks(), model.Options{Dist: "gamma"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: mu %.1f, beta %.1f, branching %.1f, law %.1f\n", fit.Status, fit.Mu, fit.Beta, fit.Branching(), fit.Law)
	// Output: ok: mu 0.2, beta 0.8, branching 0.6, law {1.5}
}

func ExampleFit_Diagnose() {
	ctx, events := context.Background(), ticks()
	for _, dist := range []string{"exp", "gamma"} {
		fit, err := model.Estimate(ctx, events, model.Options{Dist: dist})
		if err != nil {
			log.Fatal(err)
		}
		d, err := fit.Diagnose(ctx, events)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(dist, "rejected:", d.KS.P < 0.01)
	}
	// Output:
	// exp rejected: true
	// gamma rejected: false
}

func ExampleModel_Forecast() {
	// Milliseconds on a clock, in any order.
	burst, err := model.NewEvents(model.Rows[int64]{Times: []int64{9800, 10_000, 9900, 0}, PerSecond: 1000})
	if err != nil {
		log.Fatal(err)
	}
	m := model.Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8}
	f, err := m.Forecast(context.Background(), burst, 0, model.MonteCarlo{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the next event is as likely as not within %.2f s\n", f.Wait.Q50)
	// Output: the next event is as likely as not within 0.52 s
}

func ExampleSparse() {
	quotes := model.Quotes[float64]{Times: []float64{0.1, 0.2, 0.4, 0.7, 0.8}, Prices: []float64{100, 101, 102, 101, 102}}
	moves, err := model.Sparse(quotes, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range moves {
		fmt.Printf("%+g at %g\n", m.Jump, quotes.Times[m.Row])
	}
	// Output: +2 at 0.4
}

// Command live fits one day, and follows the next event by event, as a program on a feed would.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/hxsql/hxsql/model"
	"github.com/hxsql/hxsql/udf"
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	yesterday, err := day(0.3)
	if err != nil {
		return err
	}
	fit, err := model.EstimateHX(ctx, model.Rows[float64]{Times: yesterday}, nil, model.HXOptions{})
	if err != nil {
		return err
	}
	curves, err := fit.Curves()
	if err != nil {
		return err
	}
	fmt.Printf("branching within a minute: %.1f\n", curves.Branching(60))
	if err := throughSQL(ctx, fit); err != nil {
		return err
	}
	return follow(ctx, fit.HX)
}

// throughSQL gives a query the fit, and takes a model from a query.
func throughSQL(ctx context.Context, fit model.HXFit) error {
	db, err := udf.Open("")
	if err != nil {
		return err
	}
	defer db.Close()
	var refit udf.Fit
	if err := db.QueryRowContext(ctx, "SELECT hx_fit(ts) FROM flex_simulate(?, n := 5000)", fit).Scan(&refit); err != nil {
		return err
	}
	m, err := refit.HX()
	if err == nil {
		fmt.Println("kernel of the fit from SQL:", m.Kernel)
	}
	return err
}

// follow feeds a state a day that is twice as busy, restarts from its bytes, and forecasts.
func follow(ctx context.Context, m model.HX) error {
	today, err := day(0.6)
	if err != nil {
		return err
	}
	state, err := m.NewState(0, true)
	if err != nil {
		return err
	}
	const noon = 9000
	for i := 0; today[i] < noon; i++ {
		if _, err := state.Add(today[i], 0, 0); err != nil {
			return err
		}
	}
	saved, err := state.MarshalBinary()
	if err != nil {
		return err
	}
	if state, err = m.NewState(0, true); err != nil {
		return err
	}
	if err := state.UnmarshalBinary(saved); err != nil {
		return err
	}
	forecasts, err := state.Forecast(ctx, noon, 60)
	if err == nil {
		fmt.Printf("the minute after noon: %.0f events, from %v to %v\n", forecasts[0].Mean, forecasts[0].Q05, forecasts[0].Q95)
	}
	return err
}

// day stands in for a feed: the seconds since the open of a simulated day's events.
func day(baseRate float64) (times []float64, _ error) {
	sim, err := model.Model{Mu: baseRate, Alpha: 1.2, Beta: 2}.Simulate(model.Simulation{Horizon: 23_400})
	for buffer := make([]model.Event, 1024); err == nil; {
		var n int
		n, err = sim.Read(buffer)
		for _, e := range buffer[:n] {
			times = append(times, e.Time)
		}
	}
	if errors.Is(err, io.EOF) {
		return times, nil
	}
	return nil, err
}

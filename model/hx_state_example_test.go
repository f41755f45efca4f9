package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hxsql/hxsql/model"
)

func ExampleState() {
	m, err := model.AsHX(model.Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8})
	if err != nil {
		log.Fatal(err)
	}
	state, err := m.NewState(0, false)
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range []float64{0, 1, 3} {
		reading, err := state.Add(t, 0, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("intensity %.3f\n", reading.Intensity)
	}
	forecasts, err := state.Forecast(context.Background(), 4, 60)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f events in the next minute\n", forecasts[0].Mean)
	// Output:
	// intensity 0.200
	// intensity 0.425
	// intensity 0.346
	// 32 events in the next minute
}

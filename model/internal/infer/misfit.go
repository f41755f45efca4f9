// The warning of residuals that are far from their law.

package infer

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// farKS is a distance that shows in a plot, and in a forecast's quantiles.
	farKS = 0.05
	// Over the root of the residuals' number, these are the distances that a true
	// model passes once in 1,000 times and once in 100. A fitted one does so less often.
	sureKS, rejectedKS = 1.95, 1.63
)

// rejects reports whether the distance of the events' residuals is over one of those critical values.
func rejects(distance float64, ev *events.Series, critical float64) bool {
	return distance > critical/math.Sqrt(float64(ev.Terms()))
}

func misfitWarning(p *process.Process, ev *events.Series, distance float64) *warning.Warning {
	if distance <= farKS || !rejects(distance, ev, sureKS) {
		return nil
	}
	remedy := "try another dist or kernel, or hx_fit"
	if p.Law.Memoryless() {
		remedy = "try another law with the option dist, such as 'auto', or hx_fit"
	}
	return &warning.Warning{
		Code:    warning.Misfit,
		Finding: fmt.Sprintf("the residuals are far from the law (ks is %.2g), so the model does not describe the events", distance),
		Remedy:  remedy,
	}
}

// What is still wrong with the data, for this model.

package hxfit

import (
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/warning"
)

func (e rival) warnings(m *hx.Model, branching float64) (all []warning.Warning) {
	all = []warning.Warning{{Code: warning.Clock}, {Code: warning.Drift}, {Code: warning.Breaks}}
	all[0].Finding, all[0].Remedy = e.clock(m)
	all[1].Finding, all[1].Remedy = e.drift(branching)
	all[2].Finding, all[2].Remedy = e.breaks()
	return slices.DeleteFunc(all, func(w warning.Warning) bool { return w.Finding == "" })
}

// breaks finds a pause that a baseline with given knots cannot follow.
func (e *estimate) breaks() (finding, remedy string) {
	if e.Baseline.Adapts() {
		return "", ""
	}
	_, longest := e.GapRange()
	if gap := e.typicalGap / float64(e.NumTypes); longest < pauseGaps*gap || longest < pauseShare*e.Span() {
		return "", ""
	}
	return fmt.Sprintf("the events pause for %.3g s, which lowers the base rate", longest), "mark the days with session, or use baseline 'auto'"
}

func misfit(ks float64, residuals int) []warning.Warning {
	if !(ks > misfitDistance && ks*math.Sqrt(float64(residuals)) > misfitCritical) {
		return nil
	}
	return []warning.Warning{{
		Code:    warning.Misfit,
		Finding: fmt.Sprintf("the residuals are far from their law, at a Kolmogorov-Smirnov distance of %.2f", ks),
		Remedy:  "fit with dist 'auto' and the default kernel, and check that the first argument holds the times of events",
	}}
}

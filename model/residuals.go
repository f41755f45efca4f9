// What a model leaves unexplained at each event.

package model

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/model/internal/likelihood"
)

// A Residual describes an event, and the wait for it since the last of its type.
// Intensity and ExpResidual are NaN under the [Empirical] law.
type Residual struct {
	Row       int // the event's place in [Rows]; of rows that were merged, one
	Type      int
	Tau       float64 // the wait, in seconds
	Psi       float64 // psi at the event
	Intensity float64 // the conditional intensity at the event
	// Residual is the sum of phi over the wait. With one type it follows the
	// model's law; with several, only when that is exponential.
	Residual float64
	// ExpResidual is the sum of -log(S(phi)), which is unit exponential under any law.
	ExpResidual float64
}

func residuals(ctx context.Context, m Process, ev *Events) ([]Residual, error) {
	p, err := bind(m, ev)
	if err != nil {
		return nil, err
	}
	all := make([]Residual, ev.Len()) // a place for every event; those with no wait keep a Tau of 0
	likelihood.Residuals(oneCore(ctx), p, &ev.series, func(event int, r likelihood.Residual) { all[event] = Residual(r) })
	return slices.DeleteFunc(all, func(r Residual) bool { return !(r.Tau > 0) }), ctx.Err()
}

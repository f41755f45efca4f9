// The fits of many types that are refused, because they would take hours or exhaust the memory.

package model

import (
	"fmt"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/params"
)

const (
	// Up to unlimitedTypes, no fit is refused.
	unlimitedTypes = 32
	// mostProducts in one pass take a few seconds, and so a search some minutes.
	mostProducts = 5e10
	// A law's own terms take as long as lawProducts for each row.
	lawProducts = 500
	// A law that is searched from guesses takes guessedPasses times as many passes.
	guessedPasses = 5
)

// checkEffort returns an error for such a fit. Unless the law is memoryless, every
// gap is a row for every type, with the products of all that type's columns.
func (p plan) checkEffort(l *params.Layout, ev *events.Series) error {
	if ev.Types <= unlimitedTypes {
		return nil
	}
	if free := len(l.Free()); p.robust && free > infer.MostDense {
		return fmt.Errorf("robust standard errors are for at most %d parameters, and %d types have %d: leave robust out, merge types, or use structure 'symmetric'",
			infer.MostDense, ev.Types, free)
	}
	if p.Law.Memoryless && !p.anyLaw {
		return nil
	}
	dist, columns, remedy := p.Law.Name, ev.Types, "use dist 'exp', structure 'symmetric' or fewer types"
	if l.Pooled() {
		columns, remedy = 2, "use dist 'exp' or fewer types"
	}
	perEvent := ev.Types * (columns*columns + lawProducts)
	if p.anyLaw {
		dist = distAuto
	}
	if p.anyLaw || p.Law.Pilot != nil {
		perEvent *= guessedPasses
	}
	if most := int64(mostProducts) / int64(perEvent); int64(ev.Len()) > most {
		return fmt.Errorf("under dist '%s' a fit of %d types can take at most %d events, and there are %d: %s", dist, ev.Types, most, ev.Len(), remedy)
	}
	return nil
}

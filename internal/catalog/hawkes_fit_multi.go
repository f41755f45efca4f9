package catalog

import (
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
)

func hawkesFitMulti() Entry {
	return multiFitAggregate(hawkesOptions).declare(Entry{
		Name:        "hawkes_fit_multi",
		Arguments:   "ts, type [, opts]",
		Returns:     "a fit of several types",
		Description: "Fits a Hawkes process to events of up to 256 types that excite each other.",
		Example: "SELECT fit.types, [x.round(1) FOR x IN fit.alpha[1]] AS alpha_1, fit.branching.round(2) AS branching\n" +
			"FROM (SELECT hawkes_fit_multi(ts, type) AS fit FROM " + twoTypeTicks + ")",
	})
}

func multiFitAggregate(law []*Option) *aggregate[*fit] {
	return &aggregate[*fit]{
		call:    call{second: typeRole, grammar: grammar{options: slices.Concat(law, multiOptions, errorOptions)}},
		shape:   func(_, label duck.ID) duck.Shape[*fit] { return asMultiFit(label) },
		compute: computeFit,
		empty:   unfitted,
	}
}

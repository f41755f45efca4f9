package catalog

import (
	"context"

	"github.com/hxsql/hxsql/internal/duck"
)

func sparseSample() Entry {
	a := aggregate[[]move]{
		call: call{second: priceRole, grammar: grammar{
			options:  []*Option{dtOption, unitOption, seqOption, sessionOption},
			required: dtOption,
		}},
		needsOpts: true,
		returnsTS: true,
		shape: func(ts, _ duck.ID) duck.Shape[[]move] {
			return duck.AsRows(
				duck.Col("ts", asStamp(ts), func(m *move) stamp { return m.ts }),
				duck.Col("price", duck.AsDouble, func(m *move) float64 { return m.price }),
				duck.Col("jump", duck.AsDouble, func(m *move) float64 { return m.jump }),
				duck.Col("side", duck.AsInteger, func(m *move) int { return sign(m.jump) }))
		},
		compute: computeMoves,
		empty:   []move{},
	}
	return a.declare(Entry{
		Name:      "sparse_sample",
		Arguments: "ts, price, dt or opts",
		Returns:   "a list of ts, price, jump, side",
		Description: "Looks at the price at the end of each interval of `dt` on the clock, and gives an event where it has moved, " +
			"at the time of its last change. The first price is the baseline. " +
			"Rows of one instant count as the last by `seq`, or else as their lower median. `side` is 1 or -1.",
		Example: "SELECT unnest(sparse_sample(ts, price, 1), recursive := true)\n" +
			"FROM (VALUES (0e0, 100), (0.2, 101), (0.7, 102), (1.1, 103), (1.9, 102), (2.5, 101)) AS quotes(ts, price)",
	})
}

func sparseSampleMacro() Entry {
	return fromForm(sparseSample(),
		"WITH quotes(sym, ts, mid) AS (VALUES ('A', 0.0, 10), ('A', 0.7, 11), ('B', 0.1, 50), ('B', 0.9, 48))\n"+
			"FROM sparse_sample(quotes, ts, mid, 0.5, per := sym) ORDER BY sym")
}

type move struct {
	ts          stamp
	price, jump float64
}

func computeMoves(ctx context.Context, s *series) ([]move, error) {
	p, err := s.sample(ctx)
	if err != nil {
		return nil, err
	}
	moves := p.moves
	if err := s.results.Take(int64(len(moves)) * listRowBytes); err != nil {
		return nil, err
	}
	rows, stampOf := make([]move, len(moves)), s.stamper()
	for i, m := range moves {
		ts, err := stampOf(m.Row)
		if err != nil {
			return nil, err
		}
		rows[i] = move{ts, fromKey(s.columns[priceRole][m.Row]), m.Jump}
	}
	return rows, nil
}

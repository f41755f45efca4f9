package throughsql

import (
	"context"
	"fmt"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/model"
)

const eventsPerGroup = 50_000

// overhead compares SQL with package model, and two cores with one.
func (b *bench) overhead() {
	const groups = 200
	b.exec("CREATE TABLE ordered AS %s", simulated(groups, eventsPerGroup))
	b.exec("CREATE TABLE interleaved AS FROM ordered ORDER BY ts")
	b.exec("CREATE TABLE huge AS %s", simulated(1, groups*eventsPerGroup))
	direct := b.fitDirectly("ordered")
	for _, table := range []string{"ordered", "interleaved"} {
		t := timing.Fastest(5, b.on(1, direct), b.on(1, b.fitAll(table)))
		b.report(fmt.Sprintf("200 groups of 50,000, %s: SQL over model", table), t[1]/t[0], "at most 1.5")
		b.secondCore("200 groups of 50,000, "+table, b.fitAll(table))
	}
	b.secondCore("one group of 10 million", b.fitAll("huge"))
}

// RunGroups measures a million groups of 20 events.
func RunGroups(report func(timing.Figure)) error { return run(report, (*bench).tinyGroups) }

func (b *bench) tinyGroups() {
	const groups, events = 1_000_000, 20
	b.exec("CREATE TABLE million AS %s", simulated(groups, events))
	b.exec("CREATE TABLE tenth AS FROM million WHERE sym <= %d", groups/10)
	var whole float64
	above := peakAbove(b.scanAll("million"), func() { whole = timing.Fastest(1, b.fitAll("million"))[0] })
	b.report("a million groups of 20: time over that of 100,000", whole/timing.Fastest(2, b.fitAll("tenth"))[0], "at most 11")
	b.report("a million groups of 20: bytes an event above DuckDB's own", above/(groups*events), "")
	b.report("a million groups of 20: seconds on all cores", whole, "")
}

// fitDirectly reads a table into slices, and returns a run that fits them.
func (b *bench) fitDirectly(table string) func() {
	var series map[int][]int64
	if b.err == nil {
		series, b.err = b.read(table)
	}
	return func() {
		for _, times := range series {
			events, err := model.NewEvents(model.Rows[int64]{Times: times, PerSecond: 1e9, Workers: 1})
			if err == nil {
				_, err = model.Estimate(context.Background(), events, model.Options{Workers: 1})
			}
			if err != nil {
				b.err = err
			}
		}
	}
}

func (b *bench) read(table string) (map[int][]int64, error) {
	rows, err := b.db.Query("SELECT sym, epoch_ns(ts) FROM " + table)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	series := map[int][]int64{}
	for rows.Next() {
		var sym int
		var ts int64
		if err := rows.Scan(&sym, &ts); err != nil {
			return nil, err
		}
		series[sym] = append(series[sym], ts)
	}
	return series, rows.Err()
}

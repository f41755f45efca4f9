// Package maxima checks the search on real trades, where the likelihood has
// maxima close together: no fit with beta held on a fine grid may beat it.
package maxima

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/model"
	"github.com/hxsql/hxsql/udf"
)

// The grid runs from a decay that outlasts any window to one that is over within the clock's millisecond.
const (
	slowest, fastest, factor = 1e-5, 5e4, 1.15
	tolerance                = 0.05
)

// Run checks every window, and fails if any is missed. It does nothing when HXSQL_TICKS is unset.
func Run(report func(timing.Figure)) error {
	dir := os.Getenv("HXSQL_TICKS")
	if dir == "" {
		return nil
	}
	windows, err := readWindows(filepath.Join(dir, "us_trades.parquet"))
	if err != nil {
		return err
	}
	var worst float64
	var missed []string
	for _, w := range windows {
		lead, err := gridLead(w.times)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		if worst = max(worst, lead); !(lead < tolerance) {
			missed = append(missed, w.name)
		}
	}
	report(timing.Figure{
		Name:  fmt.Sprintf("%d windows of trades: most log-likelihood by which a fixed beta wins", len(windows)),
		Value: worst, Target: fmt.Sprint("under ", tolerance),
	})
	if missed != nil {
		return fmt.Errorf("a fixed beta beats the search in %q", missed)
	}
	return nil
}

// A window is five minutes of one symbol's distinct times, in milliseconds.
type window struct {
	name  string
	times []int64
}

func readWindows(path string) (windows []window, err error) {
	db, err := udf.Open("")
	if err != nil {
		return nil, err
	}
	defer db.Close()
	rows, err := db.Query(`SELECT DISTINCT sym || ' ' || time_bucket(INTERVAL 5 MINUTE, ts), epoch_ms(ts)
		FROM read_parquet(?) WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00' ORDER BY ALL`, path)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var name string
		var at int64
		if err := rows.Scan(&name, &at); err != nil {
			return nil, err
		}
		if len(windows) == 0 || windows[len(windows)-1].name != name {
			windows = append(windows, window{name: name})
		}
		last := &windows[len(windows)-1]
		last.times = append(last.times, at)
	}
	return windows, rows.Err()
}

// gridLead returns the most by which a Hawkes process with a fixed beta beats the search's.
func gridLead(times []int64) (lead float64, err error) {
	events, err := model.NewEvents(model.Rows[int64]{Times: times, PerSecond: 1e3})
	if err != nil {
		return 0, err
	}
	free, err := model.Estimate(context.Background(), events, model.Options{Dist: "exp"})
	for beta := slowest; beta < fastest && err == nil; beta *= factor {
		var held model.Fit
		held, err = model.Estimate(context.Background(), events, model.Options{Dist: "exp", Fix: map[string]float64{"beta": beta}})
		lead = max(lead, held.Summary.LogLik-free.Summary.LogLik)
	}
	return lead, err
}

// Package digest reads from a fit what a person wants to be told of it. The shell's summary and the report share it.
package digest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/model"
)

// A Model is a fitted model with its curves.
type Model struct {
	*model.Curves
	baselines []model.Baseline
}

// Read takes the JSON of an hx_fit, or of one of the paper's fits with an exponential kernel.
func Read(json string) (*Model, error) {
	m, err := catalog.ParseHX(json)
	if err != nil {
		return nil, err
	}
	curves, err := m.Curves()
	if err != nil {
		return nil, err
	}
	return &Model{curves, m.Baselines}, nil
}

// Types returns the number of types of event.
func (m *Model) Types() int { return len(m.baselines) }

// A Link is the events of the target's type that one of the source's causes. Types count from 0.
type Link struct {
	Source, Target int
	Events         float64
}

// Links returns those that are not 0, the strongest first.
func (m *Model) Links() []Link {
	var links []Link
	for source := range m.Types() {
		for target := range m.Types() {
			if events := m.Offspring(math.Inf(1), source, target); events > 0 {
				links = append(links, Link{source, target, events})
			}
		}
	}
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(b.Events, a.Events) })
	return links
}

// BaselineShape words the knots and jumps of all the baselines together: "12 knots, 1 jump", or "constant".
func (m *Model) BaselineShape() string {
	knots, jumps, moves := 0, 0, false
	for _, b := range m.baselines {
		distinct := len(slices.Compact(slices.Clone(b.Knots)))
		knots, jumps = knots+distinct, jumps+len(b.Knots)-distinct
		moves = moves || len(b.Levels) > 0 && slices.Min(b.Levels) < slices.Max(b.Levels)
	}
	if !moves {
		return "constant"
	}
	return fmt.Sprintf("%s, %s", english.Plural(knots, "knot", ""), english.Plural(jumps, "jump", ""))
}

// Duration words a time in seconds, as "16 s" or "1 ms".
func Duration(seconds float64) string {
	prefix := ""
	if seconds < 1 {
		seconds, prefix = humanize.ComputeSI(seconds)
	}
	if seconds >= 1000 {
		return fmt.Sprintf("%.0f s", seconds)
	}
	return fmt.Sprintf("%.4g %ss", seconds, prefix)
}

package study

import (
	"context"
	"fmt"
	"strings"
)

// A Group is the rows of one key, fitted by the model that was asked for and by plain Hawkes.
type Group struct {
	ID  int
	Key []string // a value for each of Spec.By
	Models
}

// Models are the two fits of one series, and the volatilities that go with a price.
type Models struct {
	Fit, Hawkes Fit
	HawkesVol   *float64 `json:"hawkes_vol"`
	FlexVol     *float64 `json:"flex_vol"`
	FlexVolSE   *float64 `json:"flex_vol_se"`
	VolStatus   string   `json:"vol_status"`
}

// A Fit is the SQL struct of that name. A number that it lacks is nil.
type Fit struct {
	Status, Message            string
	N                          int
	Ties                       int `json:"n_ties"`
	Mu, Alpha, Beta, Branching *float64
	Dist, Kernel, Method       string
	DistParams                 map[string]float64 `json:"dist_params"`
	KernelParams               map[string]float64 `json:"kernel_params"`
	SE                         map[string]*float64
	LogLik, KS                 *float64
}

// Estimated reports whether the fit has estimates.
func (f Fit) Estimated() bool { return f.Mu != nil }

func (s *Study) bothFits() string { return s.fit() + " AS fit, " + s.hawkes() + " AS hawkes" }

// Compare reads the files, keeps their rows for Detail, and fits each group both ways.
func (s *Study) Compare(ctx context.Context) ([]Group, error) {
	if err := s.exec(ctx, "CREATE TABLE kept AS FROM ticks"); err != nil {
		return nil, err
	}
	if err := s.fitGroups(ctx, "kept", s.bothFits()); err != nil {
		return nil, err
	}
	return fetch[Group](ctx, s, "SELECT "+s.labels()+" AS key, COLUMNS('^(id|fit|hawkes.*|flex.*|vol.*)$') FROM fits ORDER BY id")
}

// labels is the SQL of the list of a group's keys as text.
func (s *Study) labels() string {
	labels := s.keys()
	for i, key := range labels {
		labels[i] = fmt.Sprintf("coalesce(%s::VARCHAR, 'NULL')", key)
	}
	return "[" + strings.Join(labels, ", ") + "]::VARCHAR[]"
}

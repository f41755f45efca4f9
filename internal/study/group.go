package study

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/ticks"
)

// A Group is the rows of one key, fitted by the paper's two models and by hx_fit.
type Group struct {
	ID  int
	Key []string // a value for each of Spec.By
	Models
	HX Fit

	Realized        *float64 `json:"realized_vol"`
	RealizedSE      *float64 `json:"realized_vol_se"`
	RealizedMessage string   `json:"realized_message"`
}

// Models are the paper's two fits of one series, and the volatilities that go with a price.
type Models struct {
	Fit, Hawkes Fit
	HawkesVol   *float64 `json:"hawkes_vol"`
	FlexVol     *float64 `json:"flex_vol"`
	FlexVolSE   *float64 `json:"flex_vol_se"`
	VolStatus   string   `json:"vol_status"`
	VolWarning  string   `json:"vol_warning"`
	ChosenDt    *float64 `json:"vol_dt"`
}

// A Fit is the SQL struct of flex_fit or of hx_fit. A number that it lacks is nil.
type Fit struct {
	Status, Message            string
	N                          int
	Ties                       int `json:"n_ties"`
	Mu, Alpha, Beta, Branching *float64
	Dist, Kernel, Method       string
	DistParams                 map[string]float64 `json:"dist_params"`
	KernelParams               map[string]float64 `json:"kernel_params"`
	SE                         map[string]*float64
	LogLik, BIC, KS            *float64

	// Those of hx_fit alone.
	Params        map[string]float64
	Memory, Clock *float64
	Types         []string

	// Model is nil without estimates, and for the paper's power and gamma kernels.
	Model *digest.Model `json:"-"`
}

// UnmarshalJSON reads the struct's fields, and the model that they make.
func (f *Fit) UnmarshalJSON(text []byte) error {
	type fields Fit
	f.Model, _ = digest.Read(string(text))
	return json.Unmarshal(text, (*fields)(f))
}

// Estimated reports whether the fit has estimates.
func (f Fit) Estimated() bool { return f.Mu != nil || f.Model != nil }

func (s *Study) bothFits() string { return s.fit() + " AS fit, " + s.hawkes() + " AS hawkes" }

// Compare reads the files, keeps their rows for Detail, and fits each group in all three ways.
func (s *Study) Compare(ctx context.Context) ([]Group, error) {
	if err := s.exec(ctx, "CREATE TABLE kept AS FROM ticks"); err != nil {
		return nil, err
	}
	err := s.fitGroups(ctx, "kept", s.bothFits()+", "+s.hx()+" AS hx", true)
	if err != nil && strings.Contains(err.Error(), "memory budget") { // hx_fit takes many times the memory of the others
		s.notef("hx_fit is left out, as a group is too large for its memory; make the groups smaller with --by")
		err = s.fitGroups(ctx, "kept", s.bothFits()+", {status: 'left_out'} AS hx", true)
	}
	if err != nil {
		return nil, err
	}
	return fetch[Group](ctx, s, "SELECT "+s.labels()+" AS key, COLUMNS('^(id|fit|hx|(hawkes|flex|vol|realized).*)$') FROM fits ORDER BY id")
}

// Symbol returns the part of a group's key that tells one series from another, whatever the day.
func (s *Study) Symbol(g Group) string {
	i := slices.IndexFunc(s.Spec.By, func(name string) bool {
		column, _ := s.source.Find(name)
		return column != ticks.FileColumn && slices.Contains(s.source.Series, column)
	})
	if i < 0 {
		i = slices.IndexFunc(s.Spec.By, func(name string) bool { return !strings.EqualFold(name, ticks.DayColumn) })
	}
	if i < 0 {
		return ""
	}
	return g.Key[i]
}

// labels is the SQL of the list of a group's keys as text.
func (s *Study) labels() string {
	labels := s.keys()
	for i, key := range labels {
		labels[i] = fmt.Sprintf("coalesce(%s::VARCHAR, 'NULL')", key)
	}
	return "[" + strings.Join(labels, ", ") + "]::VARCHAR[]"
}

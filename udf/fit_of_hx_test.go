package udf_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/model"
	"github.com/hxsql/hxsql/udf"
)

func TestAnHXGoesToGoAndBackAsAParameter(t *testing.T) {
	db := openTicks(t, "")
	for _, c := range []struct{ fit, events string }{
		{"baseline: 100, period: 1000, dist: 'gamma', clock: 0.01, ties: 'keep'", "type: type"},
		{"kernel: 'exp', baseline: 'constant'", "mark: sin(ts)"},
		{"kernel: 'omori'", "mark: sin(ts)"},
	} {
		const rows = firstPath + " AND ts < 300"
		fit := one[udf.Fit](t, db, "SELECT hx_fit(ts, {"+c.fit+", "+c.events+"})"+rows)
		m, err := fit.HX()
		hxtest.Must(t, err)
		wrapped, err := udf.FitOf(m, fit.Types()...)
		hxtest.Must(t, err)
		if wrapped.Branching() != fit.Branching() {
			t.Errorf("%s: the branching is %v, and was %v", c.fit, wrapped.Branching(), fit.Branching())
		}
		query := "SELECT hx_filter(ts, {model: ?, " + c.events + "})::VARCHAR" + rows
		for _, parameter := range []any{m, &m, wrapped} {
			if one[string](t, db, query, parameter) != one[string](t, db, query, fit) {
				t.Errorf("%s: a %T filters otherwise than the fit that it came from", c.fit, parameter)
			}
		}
	}
}

func TestAnHXFitFromGoIsAParameter(t *testing.T) {
	db, rows := open(t, ""), model.Rows[float64]{}
	for i := range 200 {
		rows.Times = append(rows.Times, float64(i)+3*math.Sin(float64(i*i)))
	}
	fit, err := model.EstimateHX(t.Context(), rows, nil, model.HXOptions{Kernel: "exp", Dist: "weibull"})
	hxtest.Must(t, err)
	const score = "SELECT hx_fit(i + 3 * sin(i * i), {model: ?}).loglik FROM range(200) AS r(i)"
	if got := one[float64](t, db, score, fit); math.Abs(got-fit.LogLik) > 1e-6 {
		t.Errorf("SQL scores %v, and Go %v", got, fit.LogLik)
	}
	if wrapped, err := udf.FitOf(fit); err != nil || !same(wrapped.Summary(), fit.Summary) {
		t.Errorf("the summary came back as %+v, with the error %v", wrapped.Summary(), err)
	}

	none, err := model.EstimateHX(t.Context(), model.Rows[float64]{}, nil, model.HXOptions{})
	hxtest.Must(t, err)
	if !one[bool](t, db, "SELECT hx_branching(?, NULL) IS NULL", none) {
		t.Error("a fit without estimates has a branching ratio")
	}
	if _, err := udf.FitOf(model.HX{}); err == nil || !strings.Contains(err.Error(), "the model is invalid") {
		t.Errorf("a model with no baseline gave %v", err)
	}
}

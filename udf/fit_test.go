package udf_test

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/model"
	"github.com/hxsql/hxsql/udf"
)

const firstPath = " FROM ticks WHERE path = 1"

// same compares to the last bit, and takes NaN as equal to NaN.
func same[T any](a, b T) bool { return fmt.Sprintf("%#v", a) == fmt.Sprintf("%#v", b) }

func firstEvents(t *testing.T, db *sql.DB, typed bool) *model.Events {
	t.Helper()
	rows, err := db.Query("SELECT ts, type" + firstPath)
	hxtest.Must(t, err)
	defer rows.Close()
	var in model.Rows[float64]
	for rows.Next() {
		var ts float64
		var label int
		hxtest.Must(t, rows.Scan(&ts, &label))
		if in.Times = append(in.Times, ts); typed {
			in.Types, in.NumTypes = append(in.Types, label-1), 2
		}
	}
	hxtest.Must(t, rows.Err())
	in.PerSecond = 1
	events, err := model.NewEvents(in)
	hxtest.Must(t, err)
	return events
}

func TestAFitGoesToGoAndBackWhole(t *testing.T) {
	db := openTicks(t, "")
	for _, call := range []string{
		"hawkes_fit(ts)", "flex_fit(ts, {dist: 'mixture', components: 2})", "hawkes_fit(ts, {kernel: 'multiexp'})",
		"hawkes_fit(ts, {kernel: 'power'})", "hawkes_fit(ts) FILTER (ts < 0)", "hawkes_fit(ts, NULL)",
		"flex_fit_multi(ts, if(type = 1, 'b\"uy', 'sell'), 'gamma')", "hawkes_fit_multi(ts, type + 9007199254740992)",
	} {
		exec(t, db, "CREATE OR REPLACE TABLE fits AS SELECT "+call+" AS fit"+firstPath)
		fit := one[udf.Fit](t, db, "FROM fits")
		text, err := json.Marshal(fit)
		hxtest.Must(t, err)
		var decoded udf.Fit
		hxtest.Must(t, json.Unmarshal(text, &decoded))
		for _, f := range []udf.Fit{fit, decoded, one[udf.Fit](t, db, "SELECT to_json(fit)::VARCHAR FROM fits")} {
			_, err = db.Exec("INSERT INTO fits VALUES (?::JSON)", f)
			hxtest.Must(t, err)
		}
		if n := one[int](t, db, "SELECT count(*) FROM (SELECT DISTINCT fit FROM fits)"); n != 1 {
			t.Errorf("%s came back changed: %s", call, one[string](t, db, "SELECT list(DISTINCT fit)::VARCHAR FROM fits"))
		}
	}
}

func TestAFitInSQLIsTheFitInGo(t *testing.T) {
	db := openTicks(t, "")
	want, err := model.Estimate(t.Context(), firstEvents(t, db, false), model.Options{Dist: "weibull", Kernel: "power"})
	hxtest.Must(t, err)
	fit := one[udf.Fit](t, db, "SELECT flex_fit(ts, {dist: 'weibull', kernel: 'power'})"+firstPath)
	got, err := fit.Model()
	hxtest.Must(t, err)
	if !same(got, want) || fit.Branching() != want.Branching() {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if made, err := udf.FitOf(want); made != fit {
		t.Errorf("FitOf gives %v, %v\nwant %v", made, err, fit)
	}
	if _, err := fit.Multi(); err == nil {
		t.Error("a fit of one type passed for several")
	}
}

func TestAFitOfSeveralTypesInSQLIsTheFitInGo(t *testing.T) {
	db := openTicks(t, "")
	want, err := model.EstimateMulti(t.Context(), firstEvents(t, db, true), model.Options{Dist: "gamma"})
	hxtest.Must(t, err)
	fit := one[udf.Fit](t, db, "SELECT flex_fit_multi(ts, ['buy', 'sell'][type], 'gamma')"+firstPath)
	got, err := fit.Multi()
	hxtest.Must(t, err)
	if !same(got, want) || !slices.Equal(fit.Types(), []string{"buy", "sell"}) {
		t.Errorf("got %+v of %q\nwant %+v", got, fit.Types(), want)
	}
	if made, err := udf.FitOf(want, "buy", "sell"); made != fit {
		t.Errorf("FitOf gives %v, %v\nwant %v", made, err, fit)
	}
}

func TestAModelIsAParameter(t *testing.T) {
	db, plain := openTicks(t, ""), openPlain(t, "")
	m := model.Model{Mu: 0.5, Alpha: 1, Beta: 2, Law: model.Gamma{Shape: 0.8}}
	want, err := m.LogLik(t.Context(), firstEvents(t, db, false))
	hxtest.Must(t, err)
	fit, err := udf.FitOf(m)
	hxtest.Must(t, err)
	for _, arg := range []any{m, &m, model.Fit{Model: m}, fit, &fit} {
		if got := one[float64](t, db, "SELECT flex_loglik(ts, ?)"+firstPath, arg); got != want {
			t.Errorf("a %T gives %v, want %v", arg, got, want)
		}
	}
	if n := one[int](t, plain, "SELECT count(*) FROM flex_simulate(?, n := 7)", fit); n != 7 {
		t.Errorf("simulated %d events", n)
	}
	if !one[bool](t, db, "SELECT flex_loglik(ts, ?) IS NULL"+firstPath, udf.Fit{}) {
		t.Error("the zero Fit is not NULL")
	}
	_, err = db.Exec("SELECT flex_loglik(ts, ?)"+firstPath, model.Model{Mu: math.NaN(), Beta: 1})
	wantError(t, "a model whose mu is NaN", err, "the model is invalid")
	_, err = udf.FitOf(m, "buy", "sell")
	wantError(t, "a model of one type with labels", err, "has types")
}

func TestAFitOfAnotherShapeKeepsItsFields(t *testing.T) {
	db := open(t, "")
	exec(t, db, `CREATE TABLE fits AS SELECT {status: 'ok', n: 5, branching: 0.25, warnings: ['drift'], se: MAP {'z': 'inf'::DOUBLE, 'a': NULL},
		knots: [{ts: TIMESTAMP_NS '2024-01-02 09:30:00.000000001', rate: 0.1::DOUBLE}], version: 1000} AS fit`)
	fit := one[udf.Fit](t, db, "FROM fits")
	_, err := db.Exec("INSERT INTO fits VALUES (?::JSON)", fit)
	hxtest.Must(t, err)
	s := fit.Summary()
	if one[int](t, db, "SELECT count(DISTINCT fit) FROM fits") != 1 || fit.Branching() != 0.25 ||
		s.N != 5 || !math.IsNaN(s.KS) || !math.IsInf(s.SE[0].Value, 1) || !math.IsNaN(s.SE[1].Value) {
		t.Errorf("%v has the summary %+v", fit, s)
	}
	_, err = fit.Model()
	wantError(t, "Model", err, "version 1000")
}

func TestWhatIsNoModelSaysSo(t *testing.T) {
	db := open(t, "")
	for query, want := range map[string]string{
		"SELECT hawkes_fit(1)": "no usable estimates", "SELECT NULL": "NULL", "SELECT {mu: 1, alpha: 3, beta: 2}": "invalid",
		"SELECT {a: 1}": "no fit", "SELECT 1.5": "no fit", "SELECT 'gamma'": "STRUCT or JSON",
	} {
		var fit udf.Fit
		err := db.QueryRow(query).Scan(&fit)
		if err == nil {
			_, err = fit.Model()
		}
		wantError(t, query, err, want)
	}
}

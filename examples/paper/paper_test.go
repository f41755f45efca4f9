package paper_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

// study runs a script and returns a reader of single numbers from the tables that it left.
// Its quotes are changed to timestamps on the marked line, as a user's own would be.
func study(t *testing.T, name string) func(query string, args ...any) float64 {
	t.Helper()
	script, err := os.ReadFile(name)
	hxtest.Must(t, err)
	db, err := udf.Open("")
	hxtest.Must(t, err)
	db.SetMaxOpenConns(1) // the tables are TEMP
	t.Cleanup(func() { hxtest.Must(t, db.Close()) })
	_, err = db.ExecContext(t.Context(), strings.Replace(string(script),
		"SELECT ts, mid FROM simulated", "SELECT make_timestamp_ns((ts * 1e9)::BIGINT) AS ts, mid FROM simulated", 1))
	hxtest.Must(t, err)
	return func(query string, args ...any) (x float64) {
		t.Helper()
		hxtest.Must(t, db.QueryRowContext(t.Context(), query, args...).Scan(&x))
		return x
	}
}

func TestTableOfEstimates(t *testing.T) {
	number := study(t, "estimates.sql")
	truth := map[string]float64{"mu": 0.2, "alpha": 0.5, "beta": 0.8}
	printedHawkes := map[float64]map[string]float64{
		1.2: {"mu": 0.2180, "alpha": 0.3763, "beta": 0.6389},
		1.5: {"mu": 0.2384, "alpha": 0.2690, "beta": 0.4843},
		2.0: {"mu": 0.2746, "alpha": 0.1610, "beta": 0.3305},
		2.5: {"mu": 0.3006, "alpha": 0.1030, "beta": 0.2371},
		3.0: {"mu": 0.3328, "alpha": 0.0698, "beta": 0.1829},
	}
	for shape, printed := range printedHawkes {
		field := func(expression string) float64 {
			return number("SELECT "+expression+" FROM fits WHERE shape = ?", shape)
		}
		within := func(expression string, want, se float64) {
			if got := field(expression); !(math.Abs(got-want) <= 4*se) {
				t.Errorf("shape %v: %s is %.4f, want %.4f with a standard error of %.4f", shape, expression, got, want, se)
			}
		}
		within("flex.dist_params['shape']", shape, field("flex.se['shape']"))
		for name, value := range truth {
			within("flex."+name, value, field("flex.se['"+name+"']"))
			// The Hawkes model is wrong here, so only its robust error holds. The
			// printed figure is an estimate too, which doubles the variance.
			se := number("SELECT (hawkes_fit(ts, {se: 'robust'})).se[?] FROM events WHERE shape = ?", name, shape)
			within("hawkes."+name, printed[name], math.Sqrt2*se)
		}
	}
}

func TestFlexibleModelsGiveTheShortGapsThatHawkesMisses(t *testing.T) {
	for script, c := range map[string]struct {
		flexible string
		short    float64
	}{
		"raw.sql":    {"FHS", 1e-4},
		"sparse.sql": {"tzexp", 0.25},
	} {
		number := study(t, script)
		share := func(source string) float64 {
			return number("SELECT avg((tau < ?)::INTEGER) FROM gaps WHERE source = ?", c.short, source)
		}
		data, flexible, hawkes := share("data"), share(c.flexible), share("Hawkes")
		if math.Abs(flexible/data-1) > 0.2 || math.Abs(hawkes/data-1) < 0.5 {
			t.Errorf("%s: the data has %.3f short gaps, %s %.3f and Hawkes %.3f", script, data, c.flexible, flexible, hawkes)
		}
	}
}

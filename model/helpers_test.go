package model

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/model/internal/coord"
)

var (
	paper    = Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8}
	twoTypes = Multi{Mu: []float64{0.3, 0.2}, Alpha: [][]float64{{0.3, 0.5}, {0.4, 0.2}}, Beta: []float64{1.5, 1.2}}
	bimodal  = Mixture{[]Component{{0.4, 0.1, 0.6}, {0.6, 1.6, 0.5}}}

	// laws has one of each family. A new law joins every battery by a line here.
	laws = []Law{Exp{}, Gamma{1.5}, Weibull{0.7}, LogNormal{0.9}, TZExp{0.7, 1.4}, bimodal}
)

func under(m Model, dist Law) Model {
	m.Law = dist
	return m
}

// optionsFor returns the options that fit a law's family.
func optionsFor(dist Law) Options {
	o := Options{Dist: dist.Name()}
	if m, ok := dist.(Mixture); ok {
		o.Components = len(m.Components)
	}
	return o
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one that says %q", err, text)
	}
}

// near checks that got is within a relative tolerance of want.
func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

func between(t testing.TB, what string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s: got %.6g, want %g to %g", what, got, low, high)
	}
}

func readAll(sim *Simulator) ([]Event, error) {
	var all []Event
	for buffer := make([]Event, 1000); ; {
		n, err := sim.Read(buffer)
		if all = append(all, buffer[:n]...); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return all, err
		}
	}
}

func simulated(t testing.TB, p Process, spec Simulation) []Event {
	t.Helper()
	sim, err := p.Simulate(spec)
	check(t, err)
	all, err := readAll(sim)
	check(t, err)
	return all
}

func simulatedRows(t testing.TB, p Process, n int64, seed uint64) Rows[float64] {
	t.Helper()
	var rows Rows[float64]
	for _, e := range simulated(t, p, Simulation{N: n, Seed: seed}) {
		rows.Times, rows.Types = append(rows.Times, e.Time), append(rows.Types, e.Type)
	}
	return rows
}

func eventsOf[T Time](t testing.TB, rows Rows[T]) *Events {
	t.Helper()
	ev, err := NewEvents(rows)
	check(t, err)
	return ev
}

func simulatedEvents(t testing.TB, p Process, n int64, seed uint64) *Events {
	t.Helper()
	return eventsOf(t, simulatedRows(t, p, n, seed))
}

func fitOf(t testing.TB, ev *Events, o Options) Fit {
	t.Helper()
	fit, err := Estimate(t.Context(), ev, o)
	check(t, err)
	return fit
}

func logLikOf(t testing.TB, p Process, ev *Events) float64 {
	t.Helper()
	value, err := p.LogLik(t.Context(), ev)
	check(t, err)
	return value
}

// valueOf returns the named parameter, or NaN.
func valueOf(params []Param, name string) float64 {
	if i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name }); i >= 0 {
		return params[i].Value
	}
	return math.NaN()
}

// paramsOf names a process's parameters as its standard errors are named.
func paramsOf(p Process) (params []Param) {
	switch m := p.(type) {
	case Model:
		params = slices.Concat([]Param{{"mu", m.Mu}, {"alpha", m.Alpha}, {"beta", m.Beta}}, m.KernelParams(), orExp(m.Law).Params())
	case Multi:
		for i, row := range m.Alpha {
			params = append(params, Param{coord.Numbered("mu", i), m.Mu[i]}, Param{coord.Numbered("beta", i), m.Beta[i]})
			for j, alpha := range row {
				params = append(params, Param{coord.Numbered(coord.Numbered("alpha", i), j), alpha})
			}
		}
		params = append(params, orExp(m.Law).Params()...)
	}
	return append(params, Param{"branching", p.Branching()})
}

// recovers checks that every estimate is within 4.5 standard errors of the truth, and that those are small.
func recovers(t testing.TB, truth, estimate Process, s Summary) {
	t.Helper()
	if s.Status != OK {
		t.Errorf("status %s: %s", s.Status, s.Message)
	}
	for _, se := range s.SE {
		got, want := valueOf(paramsOf(estimate), se.Name), valueOf(paramsOf(truth), se.Name)
		if !(math.Abs(got-want) < 4.5*se.Value && se.Value < 0.4*want) {
			t.Errorf("%s: got %.5g with a standard error of %.3g, want %.5g", se.Name, got, se.Value, want)
		}
	}
}

func readCSV(t testing.TB, path string) [][]string {
	t.Helper()
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	check(t, err)
	return records
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	check(t, err)
	return value
}

func referencePath(name string) string { return filepath.Join("..", "testdata", "reference", name) }

func readReference(t testing.TB, name string) *json.Decoder {
	t.Helper()
	data, err := os.ReadFile(referencePath(name))
	check(t, err)
	return json.NewDecoder(strings.NewReader(string(data)))
}

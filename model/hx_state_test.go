package model

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// bursty has one type and three scales, and a baseline that falls, jumps and repeats.
func bursty(law Law) HX {
	return HX{
		Baselines: []Baseline{{Knots: []float64{0, 2000, 2000, 3000}, Levels: []float64{0.6, 0.2, 0.5, 0.4}, Outside: 0.3}}, Period: 4000,
		Rates: []float64{100, 3, 0.1}, Links: []Link{{Weight: 0.3}, {Scale: 1, Weight: 0.2}, {Scale: 2, Weight: 0.2}}, Law: law,
	}
}

// markedPair has two types, whose large marks excite more.
func markedPair(law Law) HX {
	marks := MarkLaw{Values: []float64{0, 1, 2}, Shares: []float64{0.6, 0.3, 0.1}}
	return HX{
		Baselines: []Baseline{{Outside: 0.4}, {Outside: 0.3}}, Rates: []float64{20, 0.5}, MarkKnots: []float64{0, 2}, Marks: []MarkLaw{marks, marks}, Law: law,
		Links: []Link{{Weight: 0.2}, {Mark: 1, Weight: 0.9}, {Target: 1, Scale: 1, Weight: 0.3}, {Source: 1, Scale: 1, Mark: 1, Weight: 0.6}, {Source: 1, Target: 1, Weight: 0.3}},
	}
}

func onClock(m HX, tick float64, keep bool) HX {
	m.Clock, m.KeepsTies = tick, keep
	return m
}

// sessionsOf simulates sessions that all begin at 0, and rounds their times up to the model's clock.
func sessionsOf(t testing.TB, m HX, sessions int, seconds float64) (rows Rows[float64], marks []float64) {
	t.Helper()
	sim, err := m.Simulate(Simulation{Horizon: seconds, Paths: sessions}, 0)
	check(t, err)
	all, err := readAll(sim)
	check(t, err)
	for _, e := range all {
		if m.Clock > 0 {
			e.Time = math.Ceil(e.Time/m.Clock) * m.Clock
		}
		rows.Times, rows.Types, rows.Sessions = append(rows.Times, e.Time), append(rows.Types, e.Type), append(rows.Sessions, e.Path)
		if m.Marks != nil {
			marks = append(marks, e.Mark)
		}
	}
	return rows, marks
}

func describe(m HX) string {
	return fmt.Sprintf("%d types, %s, tick %v, keep %v", len(m.Baselines), orExp(m.Law).Name(), m.Clock, m.KeepsTies)
}

func everyKindOfHX() (models []HX) {
	for _, law := range []Law{Exp{}, Gamma{Shape: 0.6}} {
		for _, m := range []HX{bursty(law), markedPair(law)} {
			models = append(models, m, onClock(m, 0.01, false), onClock(m, 0.01, true), onClock(m, 1e-6, false))
		}
	}
	return models
}

// The score works on whole columns, and shares no recursion with the filter.
func TestTheFilterGivesTheResidualsThatAreScored(t *testing.T) {
	for i, m := range everyKindOfHX() {
		t.Run(describe(m), func(t *testing.T) {
			rows, marks := sessionsOf(t, m, 3, 400)
			if i%3 > 0 {
				rows.Start, rows.Stop = new(-0.004), new(401.0)
			}
			filtered, err := FilterHX(t.Context(), rows, marks, m, false)
			check(t, err)
			p, err := m.process()
			check(t, err)
			l, err := timelineFor(m, rows, marks)
			check(t, err)
			gaps := hx.NewGaps(l, nil)
			gaps.Locate(p)
			want := gaps.Score(t.Context(), 1, p, []int{gaps.Len()}).Residuals
			filtered = slices.DeleteFunc(filtered, func(e FilteredEvent) bool { return math.IsNaN(e.ExpResidual) })
			slices.SortStableFunc(filtered, func(a, b FilteredEvent) int { return a.Type - b.Type })
			if len(filtered) != len(want) {
				t.Fatalf("there are %d residuals, and %d are scored", len(filtered), len(want))
			}
			for i, e := range filtered {
				if !(math.Abs(e.ExpResidual-want[i]) < 1e-6) {
					t.Fatalf("residual %d is %v, and %v is scored", i, e.ExpResidual, want[i])
				}
			}
		})
	}
}

func TestResidualsAreUnitExponentialOnARoundedClock(t *testing.T) {
	for _, m := range []HX{onClock(bursty(Exp{}), 0.002, true), onClock(markedPair(Gamma{Shape: 1.5}), 0.005, true), onClock(markedPair(Exp{}), 0.001, false)} {
		rows, marks := sessionsOf(t, m, 1, 10_000)
		filtered, err := FilterHX(t.Context(), rows, marks, m, false)
		check(t, err)
		var chances []float64
		for _, e := range filtered[1:] {
			chances = append(chances, -math.Expm1(-e.ExpResidual))
		}
		slices.Sort(chances)
		distance, n := 0.0, float64(len(chances))
		for i, p := range chances {
			distance = max(distance, math.Abs(p-(float64(i)+0.5)/n))
		}
		between(t, describe(m)+": KS times the root of n", distance*math.Sqrt(n), 0, 1.95)
	}
}

func TestAStateMergesRowsAsAFitDoes(t *testing.T) {
	m := onClock(markedPair(Exp{}), 0.1, false)
	rows, marks := sessionsOf(t, m, 1, 300)
	rows.Start = new(0.0)
	want, err := FilterHX(t.Context(), rows, marks, m, false)
	check(t, err)
	s, err := m.NewState(0, false)
	check(t, err)
	var got, wanted float64
	events := 0
	for i, at := range rows.Times {
		r, err := s.Add(at, rows.Types[i], marks[i])
		if check(t, err); !r.Merged {
			events, got = events+1, got+r.Intensity+r.Background+r.ExpResidual
		}
	}
	for _, e := range want {
		wanted += e.Intensity + e.Background + e.ExpResidual
	}
	if events != len(want) || events == len(rows.Times) {
		t.Errorf("%d rows made %d events, and should make %d", len(rows.Times), events, len(want))
	}
	near(t, "the sum of the readings", got, wanted, 1e-9)
}

func TestAStateGoesOnFromItsBytesAndDoesNotAllocate(t *testing.T) {
	for _, m := range everyKindOfHX() {
		t.Run(describe(m), func(t *testing.T) {
			rows, marks := sessionsOf(t, m, 1, 300)
			marks = append(marks, make([]float64, len(rows.Times))...)
			steady, err := m.NewState(0, true)
			check(t, err)
			var saved []byte
			for i, at := range rows.Times[:200] {
				restored, err := m.NewState(0, true)
				if check(t, err); saved != nil {
					check(t, restored.UnmarshalBinary(saved))
				}
				want, _ := steady.Add(at, rows.Types[i], marks[i])
				if got, _ := restored.Add(at, rows.Types[i], marks[i]); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Fatalf("row %d reads %v after restoring, and %v without", i, got, want)
				}
				if saved, err = restored.MarshalBinary(); i == 100 {
					_, err = steady.Forecast(t.Context(), at+5, 2) // which must leave no trace
				}
				check(t, err)
			}
			at := rows.Times[200]
			if n := testing.AllocsPerRun(1, func() {
				for range 200 {
					at += 0.3
					_, err = steady.Add(at, 0, 1)
				}
			}); n > 0 || err != nil {
				t.Errorf("200 events made %v allocations, and the error %v", n, err)
			}
		})
	}
}

func TestAStateRefusesWhatItCannotTake(t *testing.T) {
	stateOf := func(m HX, adapt bool) *State {
		s, err := m.NewState(0, adapt)
		check(t, err)
		return s
	}
	s := stateOf(markedPair(Exp{}), true)
	_, err := s.Add(2, 1, 1)
	check(t, err)
	saved, err := s.MarshalBinary()
	check(t, err)

	add := func(at float64, typ int, mark float64) error { _, err := s.Add(at, typ, mark); return err }
	wantError(t, add(1, 0, 0), "is before 2")
	wantError(t, add(math.NaN(), 0, 0), "not finite")
	wantError(t, add(3, 2, 0), "types run from 0 to 1")
	wantError(t, add(3, 0, math.NaN()), "a mark is NaN")
	wantError(t, s.NextSession(1, 0), "is before 2")
	_, err = s.Forecast(t.Context(), 3, 0)
	wantError(t, err, "horizon")
	wantError(t, s.UnmarshalBinary(nil), "no saved state")
	wantError(t, s.UnmarshalBinary(saved[:len(saved)-8]), "damaged")
	wantError(t, s.UnmarshalBinary(slices.Replace(slices.Clone(saved), len(stateMagic), len(stateMagic)+1, 9)), "version 9")
	if after, _ := s.MarshalBinary(); !slices.Equal(after, saved) {
		t.Error("an error changed the state")
	}

	other := markedPair(Exp{})
	other.Links[0].Weight = math.Nextafter(0.2, 1)
	wantError(t, stateOf(other, true).UnmarshalBinary(saved), "another model's")
	wantError(t, stateOf(markedPair(Gamma{Shape: 2}), true).UnmarshalBinary(saved), "another model's")
	wantError(t, stateOf(markedPair(Exp{}), false).UnmarshalBinary(saved), "saved with adapt true")
	wantError(t, new(State).UnmarshalBinary(saved), "needs its model")
}

func TestTheNextSessionIsThatOfTheFilter(t *testing.T) {
	m := markedPair(Exp{})
	rows, marks := sessionsOf(t, m, 2, 50)
	rows.Start, rows.Stop = new(0.0), new(50.0)
	want, err := FilterHX(t.Context(), rows, marks, m, true)
	check(t, err)
	s, err := m.NewState(0, true)
	check(t, err)
	for i, at := range rows.Times {
		if i > 0 && rows.Sessions[i] != rows.Sessions[i-1] {
			check(t, s.NextSession(50, 0))
		}
		if r, err := s.Add(at, rows.Types[i], marks[i]); err != nil || r.ExpResidual != want[i].ExpResidual {
			t.Fatalf("row %d gave %v and %v, and should give %v", i, r, err, want[i])
		}
	}
}

package progress

import (
	"strings"
	"testing"
	"time"
)

func TestLineHasABarOnlyWhenTheShareIsKnown(t *testing.T) {
	for done, want := range map[float64]string{
		0:    "⠋ fitting  2.0 s",
		0.25: "⠋ fitting █████░░░░░░░░░░░░░░░ 25%  2.0 s",
		1:    "⠋ fitting  2.0 s",
	} {
		if got := line("fitting", 2*time.Second, done); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNothingShowsOffATerminal(t *testing.T) {
	var w strings.Builder
	stop := Start(&w, "fitting")
	time.Sleep(patience + 2*refresh)
	stop()
	if w.Len() > 0 {
		t.Errorf("wrote %q", w.String())
	}
}

func TestOnlyAGrowingShareIsShown(t *testing.T) {
	m := meter{share: 0.1, grown: -standstill}
	for i, c := range []struct{ share, want float64 }{{0.1, 0}, {0.2, 0.2}, {0.2, 0.2}, {0.2, 0}, {0.5, 0.5}, {0.995, 0}} {
		if got := m.credible(c.share, time.Duration(i+1)*standstill/2); got != c.want {
			t.Errorf("reading %d: got %v, want %v", i, got, c.want)
		}
	}
}

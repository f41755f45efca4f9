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

package digest

import (
	"slices"
	"strings"
	"testing"
)

func TestRemarks(t *testing.T) {
	const message = "alpha is 0; hold it; drift: it moves: a lot; use this; or that; misfit: far; try"
	want := []Remark{{"", "alpha is 0; hold it", ""}, {"drift", "it moves: a lot", "use this; or that"}, {"misfit", "far", "try"}}
	got := Remarks(message)
	if !slices.Equal(got, want) || !slices.Equal(Codes(message), []string{"drift", "misfit"}) {
		t.Fatalf("got %q", got)
	}
	if again := strings.Join([]string{got[0].String(), got[1].String(), got[2].String()}, "; "); again != message {
		t.Errorf("put together again: %s", again)
	}
}

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{1e-9: "1 ns", 0.001: "1 ms", 0.25: "250 ms", 16: "16 s", 16384: "16384 s"} {
		if got := Duration(seconds); got != want {
			t.Errorf("%v: got %s, want %s", seconds, got, want)
		}
	}
}

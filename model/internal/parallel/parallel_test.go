package parallel

import (
	"slices"
	"testing"
)

func TestRangesCoverEachIndexOnce(t *testing.T) {
	for workers := range 4 {
		seen := make([]int, 1003)
		Ranges(workers, len(seen), 10, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				seen[i]++
			}
		})
		if slices.Min(seen) != 1 || slices.Max(seen) != 1 {
			t.Errorf("%d workers: visits run from %d to %d", workers, slices.Min(seen), slices.Max(seen))
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	For(4, 100, func(int) { panic("broken") })
}

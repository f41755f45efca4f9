package cores

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// A meter records the most cores that tasks have used at once.
type meter struct {
	mu        sync.Mutex
	now, peak int
}

func (m *meter) add(n int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.now += n
	m.peak = max(m.peak, m.now)
}

// run takes size/workers seconds for each task, and returns the time in all.
func (m *meter) run(t *testing.T, pool *Pool, limit int, sizes []int) time.Duration {
	start := time.Now()
	done := make([]atomic.Int32, len(sizes))
	err := pool.Run(t.Context(), limit, sizes, func(_ context.Context, i, workers int) error {
		m.add(workers)
		defer m.add(-workers)
		time.Sleep(time.Duration(sizes[i]) * time.Second / time.Duration(workers))
		done[i].Add(1)
		return nil
	})
	for i := range done {
		if n := done[i].Load(); n != 1 || err != nil {
			t.Errorf("task %d ran %d times: %v", i, n, err)
		}
	}
	return time.Since(start)
}

func TestRunFillsTheCoresAndNoMore(t *testing.T) {
	for _, c := range []struct {
		limit   int
		sizes   []int
		seconds float64
	}{
		{1, []int{1, 2, 3}, 6},
		{4, slices.Repeat([]int{1}, 40), 10},
		{4, []int{40}, 10},
		{8, []int{40, 40}, 10},
		{2, []int{1, 1, 18}, 10},
		{2, []int{1, 1, 1, 3}, 3},
	} {
		synctest.Test(t, func(t *testing.T) {
			var m meter
			if took := m.run(t, new(Pool), c.limit, c.sizes); took.Seconds() != c.seconds || m.peak != c.limit {
				t.Errorf("%v on %d cores took %v on %d", c.sizes, c.limit, took, m.peak)
			}
		})
	}
}

func TestASecondCallNeitherWaitsNorCrowds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m meter
		var pool Pool
		var first sync.WaitGroup
		first.Go(func() { m.run(t, &pool, 4, []int{400}) })
		synctest.Wait()
		if took := m.run(t, &pool, 4, []int{1, 1}); took != 2*time.Second || m.peak != 5 {
			t.Errorf("took %v, with %d cores busy", took, m.peak)
		}
		first.Wait()
	})
}

func TestAFailureStopsTheOthers(t *testing.T) {
	for want, fail := range map[string]func() error{
		"bad row":              func() error { return errors.New("bad row") },
		"internal error: oops": func() error { panic("oops") },
	} {
		synctest.Test(t, func(t *testing.T) {
			err := new(Pool).Run(t.Context(), 2, []int{1, 1, 1}, func(ctx context.Context, i, _ int) error {
				if i == 1 {
					return fail()
				}
				<-ctx.Done()
				return ctx.Err()
			})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		})
	}
}

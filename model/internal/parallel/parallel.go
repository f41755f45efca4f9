// Package parallel spreads numbered tasks over cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls task for each i below n, on at most workers goroutines, of which
// the caller's is one. No workers means one for each core. A task's panic is
// raised again in the caller, where it can be recovered.
func For(workers, n int, task func(i int)) {
	if n > 1 && workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	if min(workers, n) <= 1 {
		for i := range n {
			task(i)
		}
		return
	}
	var (
		next  atomic.Int64
		group sync.WaitGroup
		once  sync.Once
		raise = func() {}
	)
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				once.Do(func() { raise = func() { panic(cause) } })
			}
		}()
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			task(int(i))
		}
	}
	for range min(workers, n) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	raise()
}

// Pieces is the number of pieces of the given size that cover n.
func Pieces(n, size int) int { return (n + size - 1) / size }

// Ranges is [For] over the pieces [lo, hi) of the given size that cover n.
func Ranges(workers, n, size int, task func(piece, lo, hi int)) {
	For(workers, Pieces(n, size), func(i int) { task(i, i*size, min((i+1)*size, n)) })
}

// Package cores spreads tasks of known sizes over a limited number of cores.
package cores

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// A Task does the i-th piece of work, on at most the given number of cores.
type Task func(ctx context.Context, i, workers int) error

// A Pool counts the cores in use by concurrent calls of Run. The zero value is
// ready.
type Pool struct {
	mu    sync.Mutex
	busy  int
	freed *sync.Cond
}

// Run does one task for each size, the largest first, and gives a task that is
// a large share of the work the same share of the cores.
//
// The calling goroutine always works, so that no call waits for another; more
// join in while the pool has fewer than limit cores busy. The first error or
// panic cancels the other tasks, and is returned.
func (p *Pool) Run(ctx context.Context, limit int, sizes []int, task Task) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	b := &batch{pool: p, limit: limit, sizes: sizes, order: make([]int, len(sizes)), task: task, stop: stop}
	for i, size := range sizes {
		b.order[i] = i
		b.total += size
	}
	slices.SortStableFunc(b.order, func(i, j int) int { return cmp.Compare(sizes[j], sizes[i]) })

	if limit > 1 && b.total+taskSize*len(sizes) > longBatch {
		reclaimProcessors()
	}
	p.add(1)
	b.work(ctx)
	b.helpers.Wait()
	return context.Cause(ctx)
}

// A batch takes milliseconds when its sizes, and taskSize for each task, add up to longBatch.
const taskSize, longBatch = 500, 100_000

// reclaimProcessors lets goroutines run on the cores that threads of C have left.
// A thread that has called into Go keeps its share of GOMAXPROCS until the runtime
// notices that it is away, which takes up to 20 ms. Stopping the world, for some
// microseconds, takes every such share back at once.
func reclaimProcessors() { runtime.ReadMemStats(new(runtime.MemStats)) }

// add changes the number of busy cores.
func (p *Pool) add(n int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.busy += n
	if p.freed == nil {
		p.freed = sync.NewCond(&p.mu)
	}
	p.freed.Broadcast()
}

// claim takes up to n cores of those that are free now.
func (p *Pool) claim(n, limit int) int {
	p.mu.Lock()
	defer p.mu.Unlock()
	n = max(0, min(n, limit-p.busy))
	p.busy += n
	return n
}

// await takes a core when one is free, unless the work runs out first.
func (p *Pool) await(limit int, over func() bool) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for !over() {
		if p.busy < limit {
			p.busy++
			return true
		}
		p.freed.Wait()
	}
	return false
}

// A batch is one call of Run.
type batch struct {
	pool         *Pool
	limit, total int
	sizes, order []int
	task         Task
	stop         context.CancelCauseFunc
	taken        atomic.Int64
	helpers      sync.WaitGroup
}

// work does tasks on the core that its caller took, and then frees that core.
// It recruits the next helper only once its first task has its share.
func (b *batch) work(ctx context.Context) {
	defer b.pool.add(-1)
	over := func() bool { return int(b.taken.Load()) >= len(b.order) || ctx.Err() != nil }
	for first := true; ctx.Err() == nil; first = false {
		next := int(b.taken.Add(1)) - 1
		if next >= len(b.order) {
			return
		}
		i, extra := b.order[next], 0
		if share := (b.limit*b.sizes[i] + b.total/2) / max(1, b.total); share > 1 {
			extra = b.pool.claim(share-1, b.limit)
		}
		if first && b.limit > 1 && !over() {
			b.helpers.Go(func() {
				if b.pool.await(b.limit, over) {
					b.work(ctx)
				}
			})
		}
		if err := Protect(func() error { return b.task(ctx, i, 1+extra) }); err != nil {
			b.stop(err)
		}
		if extra > 0 {
			b.pool.add(-extra)
		}
	}
}

// Protect turns a panic into an error. On a goroutine of its own, or in a call
// from C, a panic would end the process.
func Protect(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return f()
}

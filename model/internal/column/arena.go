// Long columns that last for one fit.

package column

import "sync"

// An arena holds at most largestArena numbers, which is 512 MB and enough for a million
// events. One that is larger than usualArena is dropped when a fit uses little of it.
const largestArena, usualArena = 1 << 26, 1 << 23

// An Arena hands out memory that the next fit will use again, which spares
// fresh pages and the garbage collector. When it is full, or nil, it allocates.
type Arena struct {
	mu     sync.Mutex
	memory []float64
	used   int // or asked for
}

var arenas = sync.Pool{New: func() any { return new(Arena) }}

// NewArena takes an arena from a pool.
func NewArena() *Arena { return arenas.Get().(*Arena) }

// Zeros is [Arena.Take] for n zeros.
func (a *Arena) Zeros(n int) []float64 {
	zeros := a.Take(n)
	clear(zeros)
	return zeros
}

// Take returns n arbitrary numbers, which are good until the arena is released. It may be called from many goroutines.
func (a *Arena) Take(n int) []float64 {
	if a == nil {
		return make([]float64, n)
	}
	a.mu.Lock()
	lo := a.used
	a.used += n + 8 - n%8 // whole cache lines, and never a power of two apart for long
	a.mu.Unlock()
	if lo+n > len(a.memory) {
		return make([]float64, n)
	}
	return a.memory[lo : lo+n : lo+n]
}

// Release gives the arena back to the pool, grown to what was asked of it.
func (a *Arena) Release() {
	switch size := len(a.memory); {
	case a.used > size && a.used <= largestArena:
		a.memory = make([]float64, min(2*a.used, a.used+usualArena/2))
	case size > usualArena && a.used < size/16:
		a.memory = nil
	}
	a.used = 0
	arenas.Put(a)
}

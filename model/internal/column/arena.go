// Long columns that last for one fit.

package column

import "sync"

// arenaLen is the most numbers that an arena holds: 64 MB, enough for a busy day of one stock.
const arenaLen = 1 << 23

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

// Zeros returns n zeros, which are good until the arena is released. It may be called from many goroutines.
func (a *Arena) Zeros(n int) []float64 {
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
	zeros := a.memory[lo : lo+n : lo+n]
	clear(zeros)
	return zeros
}

// Release gives the arena back to the pool, grown to what was asked of it.
func (a *Arena) Release() {
	if a.used > len(a.memory) && len(a.memory) < arenaLen {
		a.memory = make([]float64, min(2*a.used, arenaLen))
	}
	a.used = 0
	arenas.Put(a)
}

package duck

// #include "bridge.h"
import "C"

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/hxsql/hxsql/internal/budget"
)

// Blocks that a query has done with are kept a while for the next. malloc would
// give their pages back to the system, and on a virtual machine it can take
// longer to touch a fresh page than to fit the events on it.
const (
	spareFor = 10 * time.Second
	// The spare blocks take at most mostSpare bytes, and one part in spareShare of the budget.
	mostSpare  = 256 << 20
	spareShare = 8
)

// A shelf lists the spare blocks of one capacity, each as the earlier of the last.
type shelf struct {
	sync.Mutex
	last *block
}

// A store holds the spare blocks.
type store struct {
	shelves  [4 * 32]shelf
	bytes    atomic.Int64
	expiring atomic.Bool
}

var spare store

// sizeClass rounds a capacity up to one of four in each doubling, and returns its shelf.
func sizeClass(capacity int) (rounded, shelf int) {
	if capacity == 0 {
		return 0, 0
	}
	shift := max(bits.Len(uint(capacity-1))-3, 0)
	steps := (capacity-1)>>shift + 1
	return steps << shift, 4*shift + steps
}

// take returns a block with an empty header and a capacity that is a size class, or nil if there is no memory.
func (s *store) take(capacity int) *block {
	_, class := sizeClass(capacity)
	shelf := &s.shelves[class]
	shelf.Lock()
	b := shelf.last
	if b != nil {
		shelf.last = b.earlier.block
	}
	shelf.Unlock()
	if b == nil {
		return (*block)(C.hx_allocate(C.size_t(headerSize+capacity*wordSize), C.size_t(headerSize)))
	}
	s.bytes.Add(-b.cost())
	b.earlier, b.joined = prefix{}, prefix{}
	return b
}

// put keeps a block that nothing refers to, or frees it.
func (s *store) put(b *block) {
	if s.bytes.Load()+b.cost() > min(mostSpare, budget.Limit()/spareShare) {
		C.free(unsafe.Pointer(b))
		return
	}
	s.bytes.Add(b.cost())
	_, class := sizeClass(int(b.capacity))
	shelf := &s.shelves[class]
	shelf.Lock()
	b.earlier.block, shelf.last = shelf.last, b
	shelf.Unlock()
	if !s.expiring.Load() && s.expiring.CompareAndSwap(false, true) {
		time.AfterFunc(spareFor, s.empty)
	}
}

// empty frees the spare blocks.
func (s *store) empty() {
	s.expiring.Store(false)
	for i := range s.shelves {
		shelf := &s.shelves[i]
		shelf.Lock()
		b := shelf.last
		shelf.last = nil
		shelf.Unlock()
		for b != nil {
			dead := b
			b = b.earlier.block
			s.bytes.Add(-dead.cost())
			C.free(unsafe.Pointer(dead))
		}
	}
}

package duck

import (
	"errors"
	"sync/atomic"
	"unsafe"

	"github.com/hxsql/hxsql/internal/budget"
)

// A block is a header and then words, in C memory. The Go heap is no place for
// a hundred million events: its collector would let as much again pile up.
//
// Words are only ever appended, so a prefix of a block never changes and any
// number of groups can share it. That is how combine costs nothing and leaves
// its source intact, as window functions need.
type block struct {
	refs     atomic.Int32
	capacity int32 // words
	earlier  prefix
	joined   prefix // the rows of a group that was combined into this one
}

// A prefix is the first words of a block, and all that the block leads to.
type prefix struct {
	block *block
	words int
}

const (
	wordSize   = 8
	headerSize = int(unsafe.Sizeof(block{}))
	mallocCost = 16 // the allocator's own bytes for each block
)

func (b *block) cost() int64 { return blockCost(int(b.capacity)) }

func blockCost(capacity int) int64 { return int64(mallocCost + headerSize + capacity*wordSize) }

// newBlock returns one of at least the capacity. It takes over the caller's reference to earlier.
func newBlock(earlier prefix, capacity int) (*block, error) {
	capacity, _ = sizeClass(capacity)
	if err := budget.Take(blockCost(capacity)); err != nil {
		return nil, err
	}
	b := spare.take(capacity)
	if b == nil {
		budget.Give(blockCost(capacity))
		return nil, errors.New("out of memory")
	}
	b.refs.Store(1)
	b.capacity, b.earlier = int32(capacity), earlier
	return b, nil
}

func (b *block) word(i int) *int64 {
	return (*int64)(unsafe.Add(unsafe.Pointer(b), headerSize+i*wordSize))
}

// release drops a reference, and frees every block that loses its last.
func (b *block) release() {
	var pending []*block
	var freed int64
	for b != nil || len(pending) > 0 {
		if b == nil {
			b, pending = pending[len(pending)-1], pending[:len(pending)-1]
		}
		if b.refs.Add(-1) > 0 {
			b = nil
			continue
		}
		if b.joined.block != nil {
			pending = append(pending, b.joined.block)
		}
		dead := b
		b = b.earlier.block
		freed += dead.cost()
		spare.put(dead)
	}
	if freed > 0 {
		budget.Give(freed)
	}
}

// appendPieces appends the words of each block, the newest first.
func (p prefix) appendPieces(pieces [][]int64) [][]int64 {
	var pending []prefix
	for p.block != nil || len(pending) > 0 {
		if p.block == nil {
			p, pending = pending[len(pending)-1], pending[:len(pending)-1]
		}
		b := p.block
		if p.words > 0 {
			pieces = append(pieces, unsafe.Slice(b.word(0), p.words))
		}
		p = b.earlier
		if b.joined.block != nil {
			pending, p = append(pending, p), b.joined
		}
	}
	return pieces
}

package duck

import (
	"testing"

	"github.com/hxsql/hxsql/internal/budget"
)

func TestASizeClassHasOneShelfAndWastesLittle(t *testing.T) {
	capacities := map[int]int{}
	for capacity := range 1 << 16 {
		rounded, shelf := sizeClass(capacity)
		if known, ok := capacities[shelf]; ok && known != rounded || rounded < capacity || 4*rounded > 5*capacity {
			t.Fatalf("%d words become %d, on a shelf of %d", capacity, rounded, known)
		}
		capacities[shelf] = rounded
	}
}

func TestSpareBlocksAreUsedAgainAndLimited(t *testing.T) {
	const limit, capacity = 1 << 20, 1024
	budget.SetLimit(limit)
	defer budget.SetLimit(0)
	defer spare.empty()

	blocks := map[*block]bool{}
	var chain prefix
	for range 100 {
		b, err := newBlock(chain, capacity)
		if err != nil {
			t.Fatal(err)
		}
		blocks[b], chain = true, prefix{b, capacity}
	}
	chain.block.release()
	if kept := spare.bytes.Load(); budget.Used() != 0 || kept == 0 || kept > limit/spareShare {
		t.Fatalf("%d bytes are in use and %d are spare", budget.Used(), kept)
	}

	b, err := newBlock(prefix{}, capacity-1)
	if err != nil {
		t.Fatal(err)
	}
	if !blocks[b] || b.earlier.block != nil || b.capacity != capacity {
		t.Errorf("a block that was used before: %v; it follows %v, and holds %d words", blocks[b], b.earlier, b.capacity)
	}
	b.release()
	if spare.empty(); spare.bytes.Load() != 0 {
		t.Errorf("%d bytes are left", spare.bytes.Load())
	}
}

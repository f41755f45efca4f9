package duck

// #include "bridge.h"
import "C"

import (
	"runtime/cgo"
	"slices"
	"unsafe"

	"github.com/hxsql/hxsql/internal/watch"
)

// A Group is the state of an aggregate: a setup, and a bag of rows of a few
// words each. It lies in DuckDB's memory, which may move it, and starts zeroed.
type Group struct {
	lease   leaseID
	setup   cgo.Handle
	words   int // of its rows; once it has failed, the rows that it refused
	newest  prefix
	room    int32 // words left in the newest block
	width   uint8 // words a row
	inline  uint8 // words in few
	failed  bool
	holding *holding // owns the references to setup and newest
	origin  watch.Origin

	// With very many groups DuckDB starts a state for nearly every row, so
	// the first rows need no allocation.
	few [4]int64
}

// This compiles only if C gives a state the size of a Group.
var _ [unsafe.Sizeof(Group{})]byte = [C.HX_STATE_SIZE]byte{}

// Setup returns the setup of the group's rows, or nil if it has met none.
func (g *Group) Setup() *Setup {
	if g.setup == 0 {
		return nil
	}
	return g.setup.Value().(*Setup)
}

// Len returns the number of rows.
func (g *Group) Len() int { return g.words / max(1, int(g.width)) }

// Pieces returns the words of all rows, roughly in the order of their arrival.
// No row is split. The pieces are read only, and last as long as the callback.
func (g *Group) Pieces() [][]int64 {
	pieces := g.newest.appendPieces(make([][]int64, 0, 4))
	if g.inline > 0 {
		pieces = append(pieces, g.few[:g.inline])
	}
	slices.Reverse(pieces)
	return pieces
}

// adopt gives the group a setup that is not yet its own.
func (g *Group) adopt(s *Setup, origin watch.Origin) {
	switch {
	case g.setup == 0:
		g.hold(s)
		g.origin = origin
	case !g.failed:
		g.fail(errVaries)
	}
}

func (g *Group) hold(s *Setup) {
	s.refs.Add(1)
	g.setup, g.holding.setup, g.width = s.handle, s.handle, uint8(s.width)
}

func (g *Group) setNewest(p prefix) { g.newest, g.holding.rows = p, p.block }

// add appends whole rows, unless the group has failed.
func (g *Group) add(words []int64) {
	width := int(g.width)
	for len(words) > 0 && !g.failed {
		var n int
		switch spare := len(g.few) - int(g.inline); {
		case g.room > 0:
			n = copy(unsafe.Slice(g.newest.block.word(g.newest.words), g.room), words)
			g.newest.words += n
			g.room -= int32(n)
		case spare >= width:
			n = copy(g.few[g.inline:], words[:min(len(words), spare-spare%width)])
			g.inline += uint8(n)
		default:
			g.grow(len(words) / width)
		}
		g.words += n
		words = words[n:]
	}
}

// grow adds a block for at least some of the coming rows. A small group doubles,
// and a larger one grows by an eighth, which bounds the room that goes unused.
func (g *Group) grow(coming int) {
	const fewestRows, smallRows, mostRows = 16, 256, 4096
	capacity := min(max(fewestRows, coming, min(g.Len(), smallRows), g.Len()/8), mostRows) * int(g.width)
	b, err := newBlock(g.newest, capacity)
	if err != nil {
		g.fail(err)
		return
	}
	g.setNewest(prefix{block: b})
	g.room = b.capacity - b.capacity%int32(g.width)
}

// absorb adds the rows of another group, which has not failed and stays as it is.
func (g *Group) absorb(from *Group, origin watch.Origin) {
	if from.setup == 0 {
		return
	}
	if g.setup != from.setup {
		g.adopt(from.Setup(), origin)
	}
	g.origin = g.origin.Join(from.origin).Join(origin)
	g.add(from.few[:from.inline])
	shared := from.newest
	switch {
	case g.failed || shared.block == nil:
		return
	case g.newest.block == nil:
		g.setNewest(shared)
	default:
		b, err := newBlock(g.newest, 0)
		if err != nil {
			g.fail(err)
			return
		}
		b.joined = shared
		g.setNewest(prefix{block: b})
	}
	shared.block.refs.Add(1)
	g.words += from.words - int(from.inline)
	g.room = 0
}

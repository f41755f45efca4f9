package duck

// #include "bridge.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"slices"
	"unsafe"

	"github.com/hxsql/hxsql/internal/watch"
)

// ErrVaries says that rows of one group came with different setups.
var ErrVaries = errors.New("the options differ between rows of one group; only seq and session may, so add the others to GROUP BY, or for the same hours of each session give ts::TIME")

// A Group is the state of an aggregate: a setup, and a bag of rows of a few
// words each. It lies in DuckDB's memory, which may move it, and starts zeroed.
type Group struct {
	setup  cgo.Handle
	origin watch.Origin
	words  int
	newest prefix
	room   int32 // words left in the newest block
	width  uint8 // words a row
	inline uint8 // words in few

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

// adopt gives the group its setup.
func (g *Group) adopt(s *Setup, origin watch.Origin) error {
	if g.setup != 0 {
		return ErrVaries
	}
	s.refs.Add(1)
	g.setup, g.width, g.origin = s.handle, uint8(s.width), origin
	return nil
}

// add appends whole rows.
func (g *Group) add(words []int64) error {
	width := int(g.width)
	for len(words) > 0 {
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
			if err := g.grow(len(words) / width); err != nil {
				return err
			}
		}
		g.words += n
		words = words[n:]
	}
	return nil
}

// grow adds a block for at least some of the coming rows. A small group doubles,
// and a larger one grows by an eighth, which bounds the room that goes unused.
func (g *Group) grow(coming int) error {
	const fewestRows, smallRows, mostRows = 16, 64, 4096
	capacity := min(max(fewestRows, coming, min(g.Len(), smallRows), g.Len()/8), mostRows) * int(g.width)
	b, err := newBlock(g.newest, capacity)
	if err != nil {
		return err
	}
	g.newest, g.room = prefix{block: b}, b.capacity
	return nil
}

// absorb adds the rows of another group, which stays as it is.
func (g *Group) absorb(from *Group, origin watch.Origin) error {
	if from.setup == 0 {
		return nil
	}
	if g.setup != from.setup {
		if err := g.adopt(from.Setup(), origin); err != nil {
			return err
		}
	}
	g.origin = g.origin.Join(from.origin).Join(origin)
	if err := g.add(from.few[:from.inline]); err != nil {
		return err
	}
	shared := from.newest
	switch {
	case shared.block == nil:
		return nil
	case g.newest.block == nil:
		g.newest = shared
	default:
		b, err := newBlock(g.newest, 0)
		if err != nil {
			return err
		}
		b.joined, g.newest = shared, prefix{block: b}
	}
	shared.block.refs.Add(1)
	g.words += from.words - int(from.inline)
	g.room = 0
	return nil
}

// reset frees all that the group holds. It may be called again.
func (g *Group) reset() {
	if s := g.Setup(); s != nil {
		g.newest.block.release()
		s.Release()
		*g = Group{}
	}
}

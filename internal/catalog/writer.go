package catalog

import (
	"sync"

	"github.com/hxsql/hxsql/internal/duck"
)

// A row is a group's result, and its place in the output.
type row[R any] struct {
	at    int
	value R
	null  bool
}

// A writer takes rows from many goroutines. A vector has room for only one at a
// time, so whichever finds it free writes for all, and the others go on computing.
type writer[R any] struct {
	shape   duck.Shape[R]
	out     *duck.Vector
	writing sync.Mutex
	waiting chan row[R]
}

func newWriter[R any](shape duck.Shape[R], out *duck.Vector, rows int) *writer[R] {
	return &writer[R]{shape: shape, out: out, waiting: make(chan row[R], rows)}
}

// rowsAtOnce is enough that the vector's memory seldom passes from one core's cache to another's.
const rowsAtOnce = 128

func (w *writer[R]) add(r row[R]) {
	if w.waiting <- r; len(w.waiting) >= rowsAtOnce && w.writing.TryLock() {
		defer w.writing.Unlock()
		w.flush()
	}
}

// flush writes the rows that are waiting. Call it once more after the last is added.
func (w *writer[R]) flush() {
	for len(w.waiting) > 0 {
		if r := <-w.waiting; r.null {
			w.out.SetNull(r.at)
		} else {
			w.shape.Put(w.out, r.at, r.value)
		}
	}
}

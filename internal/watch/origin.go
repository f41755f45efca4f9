// Package watch works out which work belongs to a cancelled or ended query.
//
// DuckDB does not tell an aggregate which query it serves. Two facts are left:
// work on the thread of a query's caller is for that query, and no work is for
// a query that began after it. An [Origin] carries them along with the data,
// and a [Tracker] stops a job only when they prove that its query is cancelled.
package watch

import "sync/atomic"

// An ID names a query. Later queries have greater IDs, and none has 0.
type ID uint64

var latest atomic.Uint64

// NewID returns an unused ID.
func NewID() ID { return ID(latest.Add(1)) }

// An Origin is what is known of the query that some work is for: its ID, or an
// ID that it is less than. The zero value knows nothing.
type Origin uint64

const certainBit = 1

// Here returns the origin of work that starts now, on a thread that is marked
// with the given query, or with 0.
func Here(mark ID) Origin {
	if mark != 0 {
		return Origin(mark<<1 | certainBit)
	}
	return Origin((latest.Load() + 1) << 1)
}

func (o Origin) certain() bool { return o&certainBit != 0 }

// admits reports whether the work could be for the query.
func (o Origin) admits(query ID) bool {
	if o.certain() {
		return query == ID(o>>1)
	}
	return o == 0 || query < ID(o>>1)
}

// Join adds up what two origins know of one query.
func (o Origin) Join(other Origin) Origin {
	switch {
	case o.certain() || other == 0:
		return o
	case other.certain() || o == 0:
		return other
	default:
		return min(o, other)
	}
}

package duck

// #include "bridge.h"
import "C"

import (
	"runtime/cgo"
	"sync"
	"unsafe"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/watch"
)

// A lease lists what some groups hold, so that it can be freed without them.
//
// DuckDB destroys a group once it has read its result, and forgets those that a
// LIMIT, an error or a cancellation leaves unread. So a lease ends with its last
// group, or is revoked: when the queries that could own it have ended, when its
// database closes, or to make room. A group may outlive its lease, and must
// therefore be reached through a [visit].
type lease struct {
	id leaseID
	tenant
	owners int         // the announced queries that it could be for, when it was opened
	pages  [][]holding // in C memory; all but the last are full

	groups   int     // that DuckDB has not destroyed
	visitors int     // callbacks that are at work on them
	lastUse  leaseID // the newest lease when the last of those ended
	revoked  bool
}

// Later leases have greater IDs, and none has 0.
type leaseID uint64

// A tenant is what is known of the query that a lease is for.
type tenant struct {
	db     *database
	origin watch.Origin
}

// A holding is the copy of a group's references that its lease keeps.
type holding struct {
	setup cgo.Handle
	rows  *block
}

func (h *holding) release() {
	if h.setup != 0 {
		h.rows.release()
		h.setup.Value().(*Setup).Release()
		*h = holding{}
	}
}

// A ledger is the leases of the process. Its lock also guards their fields.
type ledger struct {
	sync.Mutex
	byID map[leaseID]*lease
	// open are those that take new groups. A lease stops when DuckDB first
	// destroys one of its own, so that the next query starts another.
	open   map[tenant]*lease
	newest leaseID
	// searched was the newest lease when evict last found nothing.
	searched leaseID
}

var leases = ledger{byID: map[leaseID]*lease{}, open: map[tenant]*lease{}}

func init() { budget.OnShortage(leases.evict) }

const holdingSize = int(unsafe.Sizeof(holding{}))

// enrol gives the group a holding. The ledger is locked.
func (l *lease) enrol(g *Group) {
	last := len(l.pages) - 1
	if last < 0 || len(l.pages[last]) == cap(l.pages[last]) {
		const fewest, doublings = 16, 8
		n := fewest << min(len(l.pages), doublings)
		size := C.size_t(n * holdingSize)
		budget.Overdraw(int64(size)) // even a group that has failed needs one
		l.pages = append(l.pages, unsafe.Slice((*holding)(C.memset(C.malloc(size), 0, size)), n)[:0])
		last++
	}
	page := l.pages[last]
	l.pages[last] = page[:len(page)+1]
	g.lease, g.holding = l.id, &l.pages[last][len(page)]
	l.groups++
}

// free releases all that a lease holds, once no one can reach it.
func (l *lease) free() {
	for _, page := range l.pages {
		for i := range page {
			page[i].release()
		}
		C.free(unsafe.Pointer(unsafe.SliceData(page)))
		budget.Give(int64(cap(page) * holdingSize))
	}
}

// mayBeOrphan reports whether a query that the lease could be for has ended, or
// none was announced.
func (l *lease) mayBeOrphan() bool {
	return l.owners == 0 || l.db.queries.Owners(l.origin) < l.owners
}

// openFor returns the lease for a tenant's new groups. The ledger is locked.
func (d *ledger) openFor(t tenant) *lease {
	if d.open[t] == nil {
		d.newest++
		l := &lease{id: d.newest, tenant: t, owners: t.db.queries.Owners(t.origin)}
		d.byID[l.id], d.open[t] = l, l
	}
	return d.open[t]
}

// seal keeps new groups out of a lease. The ledger is locked.
func (d *ledger) seal(l *lease) {
	if d.open[l.tenant] == l {
		delete(d.open, l.tenant)
	}
}

// remove takes a lease off the ledger, which is locked. It reports whether the
// caller must free it; if not, its last visitor will.
func (d *ledger) remove(l *lease) bool {
	d.seal(l)
	delete(d.byID, l.id)
	l.revoked = true
	return l.visitors == 0
}

// origins returns those of a database's leases.
func (d *ledger) origins(db *database) map[watch.Origin]bool {
	d.Lock()
	defer d.Unlock()
	origins := map[watch.Origin]bool{}
	for _, l := range d.byID {
		if l.db == db {
			origins[l.origin] = true
		}
	}
	return origins
}

// revoke ends the leases of the tenants that are gone.
func (d *ledger) revoke(gone func(tenant) bool) {
	var unreachable []*lease
	d.Lock()
	for _, l := range d.byID {
		if gone(l.tenant) && d.remove(l) {
			unreachable = append(unreachable, l)
		}
	}
	d.Unlock()
	for _, l := range unreachable {
		l.free()
	}
}

// evict revokes the lease that is likeliest to be forgotten, if there is one. It
// is the last resort of a query that would pass the budget, where it cannot be
// proved that the lease's query has ended. Should that be alive after all, it
// fails in place of the other.
func (d *ledger) evict() bool {
	l := d.removeStalest()
	if l != nil {
		l.free()
	}
	return l != nil
}

// removeStalest removes the lease that has gone unused longest, of those that
// were not used since the newest was opened.
func (d *ledger) removeStalest() (stalest *lease) {
	d.Lock()
	defer d.Unlock()
	if d.searched == d.newest {
		return nil
	}
	for _, l := range d.byID {
		idle := l.visitors == 0 && l.lastUse < d.newest
		if idle && (stalest == nil || l.lastUse < stalest.lastUse) && l.mayBeOrphan() {
			stalest = l
		}
	}
	if stalest == nil {
		d.searched = d.newest
		return nil
	}
	d.remove(stalest)
	return stalest
}

package duck

// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hxsql/hxsql/internal/cores"
	"github.com/hxsql/hxsql/internal/watch"
)

// A database is what the functions of one DuckDB instance share.
//
// An aggregate of API v1 is told nothing about its client, so it can neither
// read the threads setting nor see an interrupt. The setting is noted whenever
// a client shows itself, and is read afresh while there is a Link.
type database struct {
	queries watch.Tracker
	cores   cores.Pool
	// aggregates counts the overloads that DuckDB holds, which is 0 once it has closed.
	aggregates atomic.Int32

	mu      sync.Mutex
	threads int
	links   []*Link
}

// A Call is one call of a function on a chunk of rows or groups.
type Call struct {
	ctx    context.Context
	db     *database
	client C.duckdb_client_context // nil unless the function SeesClient
}

func (db *database) call(origin watch.Origin) (Call, func()) {
	ctx, end := db.queries.Job(origin)
	return Call{ctx: ctx, db: db}, end
}

// Context ends when the query is cancelled.
func (c Call) Context() context.Context { return c.ctx }

// Spread runs one task for each size on as many cores as DuckDB may use, until
// one fails or the query is cancelled.
func (c Call) Spread(sizes []int, task cores.Task) error {
	return c.db.cores.Run(c.ctx, min(c.db.currentThreads(), runtime.GOMAXPROCS(0)), sizes, task)
}

func (db *database) currentThreads() int {
	db.mu.Lock()
	defer db.mu.Unlock()
	if len(db.links) > 0 {
		db.threads = readThreads(db.links[0].client)
	}
	return db.threads
}

var threadsOption = C.CString("threads")

func readThreads(client C.duckdb_client_context) int {
	value := C.hx_client_context_get_config_option(client, threadsOption, nil)
	if value == nil {
		return runtime.GOMAXPROCS(0)
	}
	defer C.hx_destroy_value(&value)
	return max(1, int(C.hx_get_int64(value)))
}

// observe notes and returns the threads setting that a client sees.
func (db *database) observe(client C.duckdb_client_context) int {
	threads := readThreads(client)
	db.mu.Lock()
	defer db.mu.Unlock()
	db.threads = threads
	return threads
}

// meet observes the client that is binding a table function, and keeps it if
// the query is that of NewLink.
func (db *database) meet(info C.duckdb_bind_info, query watch.ID) (threads int) {
	var client C.duckdb_client_context
	C.hx_table_function_get_client_context(info, &client)
	threads = db.observe(client)
	if waiting, ok := linking.LoadAndDelete(query); ok {
		link := waiting.(*Link)
		link.db, link.client = db, client
		return threads
	}
	C.hx_destroy_client_context(&client)
	return threads
}

// A Link joins Go code to the functions of an open database, by way of a
// connection that is kept idle for the purpose.
type Link struct {
	db     *database
	client C.duckdb_client_context
}

// linking holds each Link that waits for its query, by the query's ID.
var linking sync.Map

// NewLink calls bind, which must use one of the loaded table functions on a
// connection. That connection must stay open until the link is closed.
func NewLink(bind func() error) (*Link, error) {
	link, id := new(Link), watch.NewID()
	linking.Store(id, link)
	defer linking.Delete(id)
	var err error
	RunAs(id, func() { err = bind() })
	if link.db == nil {
		return nil, errors.Join(errors.New("the database lacks the hxsql functions"), err)
	}
	link.db.mu.Lock()
	defer link.db.mu.Unlock()
	link.db.links = append(link.db.links, link)
	return link, nil
}

// Queries returns the tracker that decides when the database's functions stop.
func (l *Link) Queries() *watch.Tracker { return &l.db.queries }

// Reclaim frees the groups that ended queries have left behind. open is as for
// [watch.Tracker.Stop].
func (l *Link) Reclaim(open func() (int, error)) {
	origins := leases.origins(l.db)
	if len(origins) == 0 {
		return
	}
	l.db.queries.KeepEnded(origins, open)
	leases.revoke(func(t tenant) bool { return t.db == l.db && origins[t.origin] })
}

// Close ends the link.
func (l *Link) Close() {
	l.db.mu.Lock()
	defer l.db.mu.Unlock()
	l.db.links = slices.DeleteFunc(l.db.links, func(other *Link) bool { return other == l })
	C.hx_destroy_client_context(&l.client)
}

// RunAs runs a query on a thread that is marked with its ID. DuckDB lends a
// caller's thread only to the caller's own query, so whatever a function does
// on that thread is known to be for that query.
func RunAs(id watch.ID, query func()) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	C.hx_mark_thread(C.uint64_t(id))
	defer C.hx_mark_thread(0)
	query()
}

// Running reports whether the caller is inside [RunAs].
func Running() bool { return C.hx_thread_mark() != 0 }

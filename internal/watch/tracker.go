package watch

import (
	"context"
	"maps"
	"sync"
)

// A Tracker knows the running queries and jobs of one database. The zero value
// is ready.
type Tracker struct {
	mu      sync.Mutex
	queries map[ID]context.Context
	jobs    map[*job]struct{}

	// Connections counts the connections whose queries are all announced.
	Connections Census
}

type job struct {
	origin Origin
	cancel context.CancelFunc
}

// Begin announces a query. Its caller must End it.
func (t *Tracker) Begin(ctx context.Context) ID {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.queries == nil {
		t.queries = map[ID]context.Context{}
	}
	id := NewID()
	t.queries[id] = ctx
	return id
}

// End says that nothing runs for the query any more.
func (t *Tracker) End(query ID) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.queries, query)
}

// Job returns the context of some work, and the function that ends it.
func (t *Tracker) Job(origin Origin) (context.Context, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job{origin, cancel}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.jobs == nil {
		t.jobs = map[*job]struct{}{}
	}
	t.jobs[j] = struct{}{}
	return ctx, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.jobs, j)
		cancel()
	}
}

// Stop cancels the jobs of a cancelled query, and reports whether it spared one
// that may be the query's but may as well be another's. Jobs and queries come
// and go, so call it again until the query ends.
//
// open returns the number of the database's connections. If some are not in
// the census, their queries could own any job that is not certain.
func (t *Tracker) Stop(query ID, open func() (int, error)) (spared bool) {
	suspects, spared := t.triage(query)
	if len(suspects) > 0 && !t.Connections.complete(open) {
		return true
	}
	for _, j := range suspects {
		j.cancel()
	}
	return spared
}

// triage cancels the jobs that are certainly the query's, and returns those
// that could only be for cancelled queries among the announced ones.
func (t *Tracker) triage(query ID) (suspects []*job, spared bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for j := range t.jobs {
		switch {
		case !j.origin.admits(query):
		case j.origin.certain():
			j.cancel()
		case t.wanted(j):
			spared = true
		default:
			suspects = append(suspects, j)
		}
	}
	return suspects, spared
}

// wanted reports whether a query that is not cancelled could own the job.
func (t *Tracker) wanted(j *job) bool {
	for id, ctx := range t.queries {
		if j.origin.admits(id) && ctx.Err() == nil {
			return true
		}
	}
	return false
}

// Vet returns an origin that holds for this database. A thread's mark may be that
// of a query on another, which runs one of its own here.
func (t *Tracker) Vet(origin Origin) Origin {
	if origin.certain() && t.Owners(origin) == 0 {
		return Here(0)
	}
	return origin
}

// Owners counts the announced queries that some work could be for, and that
// have not ended.
func (t *Tracker) Owners(origin Origin) (n int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for id := range t.queries {
		if origin.admits(id) {
			n++
		}
	}
	return n
}

// KeepEnded deletes from a set of vetted origins all but those whose query has
// surely ended. open is as for Stop.
func (t *Tracker) KeepEnded(origins map[Origin]bool, open func() (int, error)) {
	NewID() // so that no work that starts from now on has one of these origins
	allAnnounced := sync.OnceValue(func() bool { return t.Connections.complete(open) })
	maps.DeleteFunc(origins, func(origin Origin, _ bool) bool {
		return t.Owners(origin) > 0 || !origin.certain() && !allAnnounced()
	})
}

// A Census counts some of the connections of a database, and never too many:
// add one after it opens, and remove it before it closes.
type Census struct {
	mu sync.Mutex
	n  int
}

// Add changes the count.
func (c *Census) Add(n int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.n += n
}

func (c *Census) complete(open func() (int, error)) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	n, err := open()
	return err == nil && n <= c.n
}

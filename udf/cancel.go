package udf

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/internal/watch"
)

const (
	// stopEvery is how often the jobs of a cancelled statement are looked for.
	stopEvery = 10 * time.Millisecond
	// patience is how long its caller waits for a job that cannot be stopped.
	patience = 300 * time.Millisecond
)

// watched runs a statement so that cancelling ctx stops its fits.
//
// A fit that might as well belong to another running query is never stopped.
// The caller then gets the context's error all the same, and the statement ends
// in the background, where the driver's interrupt fails it after that fit.
func watched[T any](ctx context.Context, c *conn, statement func() (T, error)) (T, error) {
	var none, result T
	var err error
	select {
	case c.turn <- struct{}{}:
	case <-ctx.Done():
		return none, ctx.Err()
	}
	queries := c.connector.queries
	id := queries.Begin(ctx)
	c.set(&c.running, true)
	c.connector.reclaim() // what could not be told from another connection's until now
	run := func() { duck.RunAs(id, func() { result, err = statement() }) }
	end := func() {
		queries.End(id)
		c.connector.reclaim()
		c.set(&c.running, false)
		<-c.turn
	}
	if ctx.Done() == nil {
		defer end()
		run()
		return result, err
	}

	done := make(chan struct{})
	go func() {
		defer close(done)
		run()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		if !c.stop(id, done, time.Now().Add(patience)) {
			go func() {
				defer end()
				c.stop(id, done, time.Time{})
				if closer, ok := any(result).(io.Closer); ok {
					_ = closer.Close() // no one is left to tell
				}
			}()
			return none, ctx.Err()
		}
	}
	end()
	if cause := ctx.Err(); err != nil && cause != nil && !errors.Is(err, cause) {
		err = errors.Join(cause, err) // the driver omits it when it is interrupted while planning
	}
	return result, err
}

// stop stops the jobs of a cancelled statement until it is done. It gives up,
// and returns false, if it has to spare one after a deadline that is not zero.
func (c *conn) stop(id watch.ID, done <-chan struct{}, deadline time.Time) bool {
	for {
		spared := c.connector.queries.Stop(id, c.connector.countConnections)
		select {
		case <-done:
			return true
		case now := <-time.After(stopEvery):
			if spared && !deadline.IsZero() && now.After(deadline) {
				return false
			}
		}
	}
}

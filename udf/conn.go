package udf

import (
	"context"
	"database/sql/driver"
	"sync"

	"github.com/duckdb/duckdb-go/v2"
)

// A conn is the driver's connection, with each statement watched.
type conn struct {
	*duckdb.Conn
	connector *connector
	// turn is held by the statement that is running, which may outlive its
	// caller: see watched.
	turn chan struct{}

	mu        sync.Mutex
	unwrapped bool // someone may run statements that are not watched
	lent      bool // likewise, for the time of WithDriverConn
	running   bool
	closed    bool
	counted   bool // in the census of watched connections
}

func newConn(c *connector, inner *duckdb.Conn) *conn {
	wrapper := &conn{Conn: inner, connector: c, turn: make(chan struct{}, 1)}
	wrapper.set(&wrapper.closed, false)
	return wrapper
}

// set changes one of the flags, and the census with it.
func (c *conn) set(flag *bool, value bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	*flag = value
	switch counted := !c.closed && !c.lent && (c.running || !c.unwrapped); {
	case counted && !c.counted:
		c.connector.queries.Connections.Add(1)
		c.counted = true
	case !counted && c.counted:
		c.connector.queries.Connections.Add(-1)
		c.counted = false
	}
}

// Unwrap returns the driver's own connection, which its appender needs.
func (c *conn) Unwrap() driver.Conn {
	c.set(&c.unwrapped, true)
	return c.Conn
}

// IsValid is called as the connection returns to the pool, which must not hand
// out one that is still busy.
func (c *conn) IsValid() bool {
	c.set(&c.unwrapped, false)
	return len(c.turn) == 0
}

// CheckNamedValue implements [driver.NamedValueChecker], so that a model can be
// a parameter.
func (c *conn) CheckNamedValue(arg *driver.NamedValue) error {
	process, fields := fieldsOf(arg.Value)
	if process == nil {
		return c.Conn.CheckNamedValue(arg)
	}
	fit, err := newFit(process, fields)
	if err == nil {
		arg.Value, err = fit.Value()
	}
	return err
}

// ExecContext implements [driver.ExecerContext].
func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	return watched(ctx, c, func() (driver.Result, error) { return c.Conn.ExecContext(ctx, query, args) })
}

// QueryContext implements [driver.QueryerContext].
func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	return watched(ctx, c, func() (driver.Rows, error) { return c.Conn.QueryContext(ctx, query, args) })
}

// PrepareContext implements [driver.ConnPrepareContext]. The driver runs all
// statements of the query but the last.
func (c *conn) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	inner, err := watched(ctx, c, func() (driver.Stmt, error) { return c.Conn.PrepareContext(ctx, query) })
	if err != nil {
		return nil, err
	}
	return &stmt{inner.(*duckdb.Stmt), c}, nil
}

// Close implements [driver.Conn].
func (c *conn) Close() error {
	return c.whenIdle(func() error {
		c.set(&c.closed, true)
		return c.Conn.Close()
	})
}

// whenIdle does the cleanup now, or in the background if a statement runs on.
func (c *conn) whenIdle(cleanup func() error) error {
	finish := func() error {
		defer func() { <-c.turn }()
		return cleanup()
	}
	select {
	case c.turn <- struct{}{}:
		return finish()
	default:
		go func() {
			c.turn <- struct{}{}
			_ = finish() // no one is left to tell
		}()
		return nil
	}
}

// A stmt is the driver's prepared statement, with each run watched.
type stmt struct {
	*duckdb.Stmt
	conn *conn
}

// ExecContext implements [driver.StmtExecContext].
func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	return watched(ctx, s.conn, func() (driver.Result, error) { return s.Stmt.ExecContext(ctx, args) })
}

// QueryContext implements [driver.StmtQueryContext].
func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	return watched(ctx, s.conn, func() (driver.Rows, error) { return s.Stmt.QueryContext(ctx, args) })
}

// Close implements [driver.Stmt].
func (s *stmt) Close() error { return s.conn.whenIdle(s.Stmt.Close) }

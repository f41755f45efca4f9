package udf

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"sync"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/internal/watch"
)

// A connector is the driver's, with macros and watched queries on each of its
// connections.
type connector struct {
	*duckdb.Connector
	link    *duck.Link
	queries *watch.Tracker

	mu   sync.Mutex
	side *duckdb.Conn // holds the link, and runs none of the user's queries
}

func newConnector(dsn string) (*connector, error) {
	inner, err := duckdb.NewConnector(dsn, nil)
	if err != nil {
		return nil, err
	}
	c := &connector{Connector: inner}
	ctx := context.Background()
	if c.side, err = c.connect(ctx); err != nil {
		return nil, errors.Join(err, inner.Close())
	}
	c.link, err = duck.NewLink(func() error {
		_, err := c.side.ExecContext(ctx, "FROM system.main.hxsql_settings()", nil)
		return err
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%w; if the process has it open already, call udf.Register before that", err),
			c.side.Close(), inner.Close())
	}
	c.queries = c.link.Queries()
	c.queries.Connections.Add(1)
	return c, nil
}

func (c *connector) connect(ctx context.Context) (*duckdb.Conn, error) {
	inner, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return inner.(*duckdb.Conn), nil
}

// Connect implements [driver.Connector].
func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	inner, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	if err := DefineMacros(inner); err != nil {
		return nil, errors.Join(err, inner.Close())
	}
	return newConn(c, inner), nil
}

// reclaim frees the events that ended queries have left behind.
func (c *connector) reclaim() { c.link.Reclaim(c.countConnections) }

// countConnections returns the number of connections to the database, whoever
// opened them.
func (c *connector) countConnections() (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	rows, err := c.side.QueryContext(context.Background(), "FROM system.main.duckdb_connection_count()", nil)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	row := make([]driver.Value, 1)
	if err := rows.Next(row); err != nil {
		return 0, err
	}
	n, ok := row[0].(uint64)
	if !ok {
		return 0, fmt.Errorf("the count of connections is a %T", row[0])
	}
	return int(n), nil
}

// Close closes the database.
func (c *connector) Close() error {
	c.queries.Connections.Add(-1)
	c.link.Close()
	c.mu.Lock()
	defer c.mu.Unlock()
	return errors.Join(c.side.Close(), c.Connector.Close())
}

package duck

import (
	"errors"

	"github.com/hxsql/hxsql/internal/budget"
)

// An error in update or combine does not fail the query at once. It fails the
// groups concerned, and is raised when one of them is finalised.
//
// The reason is the tree of states that DuckDB builds for a window. Its threads
// wait for each other's nodes, and wait for ever if one of them meets an error.
// Some of the nodes also span partitions, and are never part of a result.

// mostRowsOfANode bounds the rows that update gives to a node of that tree,
// which are 16 at most. A failed group that gets more is no node, so its error
// can be raised without reading the rest of the input.
const mostRowsOfANode = 1024

var errVaries = errors.New("the options differ between rows of one group; only seq and session may, so add the others to GROUP BY, or for the same hours of each session give ts::TIME, or ts::TIME_NS to keep nanoseconds")

// A failure is the layout of a failed group, which keeps no rows.
type failure struct{ error }

func (failure) Width() int { return 0 }
func (failure) Close()     {}

// Fail gives an error to those of a chunk's groups that have none yet.
func Fail(groups []*Group, err error) {
	s, _ := Intern([]byte("\x00"+err.Error()), func() (Layout, error) { return failure{err}, nil })
	defer s.Release()
	for _, g := range groups {
		if !g.failed {
			g.holding.release()
			*g = Group{lease: g.lease, holding: g.holding, failed: true}
			g.hold(s)
		}
	}
}

func (g *Group) fail(err error) {
	if !g.failed {
		Fail([]*Group{g}, err)
	}
}

// err returns the group's error. If there is none, the visit may read the group.
func (v *visit) err(g *Group) error {
	switch {
	case v.lost(g):
		return budget.Exceeded()
	case g.failed:
		return g.Setup().Value.(failure).error
	default:
		return nil
	}
}

// overdue counts a row for each failed group, and returns the error of one that
// can be raised now.
func (v *visit) overdue(groups []*Group) error {
	for _, g := range groups {
		if g.failed {
			if g.words++; g.words > mostRowsOfANode {
				return v.err(g)
			}
		}
	}
	return nil
}

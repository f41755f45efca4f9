package udf_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/duck"
)

// The probes are functions that do as their argument says, so that tests can
// reach what no real function should do.
func init() {
	text := []*duck.Type{duck.AsVarchar.Type}
	catalog.Add(
		catalog.Entry{Name: "probe", Hidden: true, Code: duck.Function{
			Scalars: []duck.Scalar{{Params: text, Result: duck.AsInteger.Type, Large: true, Run: probeScalar}},
			Table: &duck.Table{Positional: 1, Bind: func(args duck.TableArgs) (duck.Source, error) {
				panicAt := func(step string) {
					if args.Positional[0] == step {
						panic(step)
					}
				}
				panicAt("bind")
				return duck.Listing(func() []int { panicAt("open"); return []int{1} },
					duck.Col("x", duck.AsInteger, func(*int) int { panic("scan") })), nil
			}},
		}},
		catalog.Entry{Name: "probe_group", Hidden: true, Code: duck.Function{Aggregates: []duck.Aggregate{{
			Params: text, Result: duck.AsInteger.Type,
			Update:   func(*duck.Chunk) error { panic("update") },
			Finalize: func(duck.Call, []*duck.Group, *duck.Vector, int) error { panic("finalize") },
		}}}})
}

// meanwhile is what probe('meanwhile') does, in the middle of its query.
var meanwhile func()

func probeScalar(call duck.Call, args []*duck.Vector, _ int, out *duck.Vector) error {
	cores := 0
	switch order := string(args[0].Bytes(0)); order {
	case "nap":
		time.Sleep(200 * time.Millisecond)
	case "meanwhile":
		meanwhile()
	case "cores":
		if err := call.Spread([]int{1}, func(_ context.Context, _, workers int) error { cores = workers; return nil }); err != nil {
			return err
		}
	case "task":
		return call.Spread([]int{1, 1, 1}, func(context.Context, int, int) error { panic(order) })
	default:
		panic(order)
	}
	duck.AsInteger.Put(out, 0, cores)
	return nil
}

func TestAPanicFailsOnlyItsQuery(t *testing.T) {
	db := open(t, "")
	for step, query := range map[string]string{
		"scalar": "SELECT probe('scalar')", "task": "SELECT probe('task')",
		"bind": "FROM probe('bind')", "open": "FROM probe('open')", "scan": "FROM probe('scan')",
		"update": "SELECT probe_group('x')", "finalize": "SELECT probe_group('x') WHERE false",
	} {
		if _, err := db.Exec(query); err == nil || !strings.Contains(err.Error(), "internal error: "+step) {
			t.Errorf("%s gave %v", query, err)
		}
		exec(t, db, "SELECT hxsql_version()")
	}
}

func TestFitsFollowTheThreadsSetting(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	db := open(t, "")
	for _, threads := range []int{1, 3, 8, 2} {
		if got := one[int](t, db, fmt.Sprintf("SET threads = %d; SELECT probe('cores')", threads)); got != min(threads, 4) {
			t.Errorf("with %d threads a task gets %d cores", threads, got)
		}
	}
}

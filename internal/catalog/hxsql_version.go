package catalog

import "github.com/hxsql/hxsql/internal/duck"

// Version is the version of hxsql.
const Version = "0.1.0"

func hxsqlVersion() Entry {
	return Entry{
		Name:        "hxsql_version",
		Kind:        Scalar,
		Returns:     "VARCHAR",
		Description: "The version of hxsql.",
		Example:     "SELECT hxsql_version() AS version",
		Code: duck.Function{Scalars: []duck.Scalar{{
			Result: duck.AsVarchar.Type,
			Run: func(_ duck.Call, _ []*duck.Vector, n int, out *duck.Vector) error {
				for row := range n {
					out.SetText(row, Version)
				}
				return nil
			},
		}}},
	}
}

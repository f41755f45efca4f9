package catalog

import "github.com/hxsql/hxsql/internal/duck"

func hxsqlFunctions() Entry {
	return Entry{
		Name:    "hxsql_functions",
		Kind:    Table,
		Returns: "rows of name, kind, signature, returns, description, options, example",
		Description: "The catalogue, with a row for each way to call each function. " +
			"`options` is a list of `name, description, default, values`.",
		Example: "SELECT kind, signature FROM hxsql_functions() WHERE name = 'flex_simulate'",
		Code:    duck.Function{Table: &duck.Table{Bind: listFunctions}},
	}
}

func listFunctions(duck.TableArgs) (duck.Source, error) {
	option := duck.AsStruct(
		duck.Col("name", duck.AsVarchar, func(o *Option) string { return o.Name }),
		duck.Col("description", duck.AsVarchar, func(o *Option) string { return o.Description }),
		duck.Col("default", duck.OrNull(duck.AsVarchar), func(o *Option) string { return o.Default }),
		duck.Col("values", duck.AsList(duck.AsVarchar), func(o *Option) []string { return notNull(o.Values) }),
	)
	return duck.Listing(Entries,
		duck.Col("name", duck.AsVarchar, func(e *Entry) string { return e.Name }),
		duck.Col("kind", duck.AsVarchar, func(e *Entry) string { return string(e.Kind) }),
		duck.Col("signature", duck.AsVarchar, (*Entry).Signature),
		duck.Col("returns", duck.AsVarchar, func(e *Entry) string { return e.Returns }),
		duck.Col("description", duck.AsVarchar, func(e *Entry) string { return e.Description }),
		duck.Col("options", duck.AsList(option), func(e *Entry) []*Option { return notNull(e.Options) }),
		duck.Col("example", duck.AsVarchar, func(e *Entry) string { return e.Example }),
	), nil
}

// notNull makes a nil slice an empty list in SQL, and not NULL.
func notNull[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

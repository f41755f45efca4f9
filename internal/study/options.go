package study

import (
	"maps"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
)

// Options are the options of a SQL function: each name with the SQL of its value.
type Options map[string]string

// only returns those of the options that have the given names.
func (o Options) only(names ...string) Options {
	kept := maps.Clone(o)
	maps.DeleteFunc(kept, func(name, _ string) bool { return !slices.Contains(names, name) })
	return kept
}

// with returns the options and more, which take precedence.
func (o Options) with(more Options) Options {
	all := Options{}
	maps.Copy(all, o)
	maps.Copy(all, more)
	return all
}

// call writes a call of a function whose last argument is the options, if there are any.
func (o Options) call(function string, arguments ...string) string {
	var fields []string
	for _, name := range slices.Sorted(maps.Keys(o)) {
		fields = append(fields, quote.Ident(name)+": "+o[name])
	}
	if fields != nil {
		arguments = append(arguments, "{"+strings.Join(fields, ", ")+"}")
	}
	return function + "(" + strings.Join(arguments, ", ") + ")"
}

// fit is the SQL of the model that was asked for. Only Hawkes has the gamma kernel.
func (s *Study) fit() string {
	if strings.EqualFold(s.Spec.Model["kernel"], quote.String("gamma")) {
		return s.Spec.Model.call("hawkes_fit", "ts")
	}
	return s.Spec.Model.call("flex_fit", "ts")
}

// hawkes is the SQL of the plain Hawkes fit that a report compares with.
func (s *Study) hawkes() string { return s.Spec.Model.only("ties", "se").call("hawkes_fit", "ts") }

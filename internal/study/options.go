package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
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

// sampling gives the options that turn prices into moves.
func (s *Study) sampling(dt float64) Options {
	o := Options{"dt": strconv.FormatFloat(dt, 'e', -1, 64)}
	if s.Spec.Seq != "" {
		o["seq"] = "seq"
	}
	return o
}

// moves is the SQL of the list of times at which the price moved. It ends with
// a NULL, which no fit counts, so that a group without moves still has a row.
func (s *Study) moves(dt float64) string {
	return "list_append([m.ts FOR m IN " + s.sampling(dt).call("sparse_sample", "ts", "price") + "], NULL)"
}

// volatilities is the SQL of the columns hawkes_vol, flex_vol and flex_vol_se,
// and of vol_status, which is ok only if each fit behind them is.
func (s *Study) volatilities(dt float64) string {
	formula := s.sampling(dt).call("hawkes_vol", "ts", "price")
	if s.Spec.Paths == 0 {
		return fmt.Sprintf("%[1]s.vol AS hawkes_vol, %[1]s.status AS vol_status", formula)
	}
	simulation := Options{"paths": strconv.Itoa(s.Spec.Paths), "seed": strconv.FormatInt(s.Spec.Seed, 10)}
	simulated := s.Spec.Model.only("dist", "components").with(s.sampling(dt)).with(simulation).call("flex_vol", "ts", "price")
	return fmt.Sprintf("%[1]s.vol AS hawkes_vol, %[2]s.vol AS flex_vol, %[2]s.se AS flex_vol_se, "+
		"coalesce(nullif(%[2]s.status, 'ok'), %[1]s.status) AS vol_status", formula, simulated)
}

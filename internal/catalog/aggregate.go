package catalog

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
)

// An aggregate is a function of a whole series, with a result of type R.
type aggregate[R any] struct {
	call
	needsOpts bool
	returnsTS bool // and so has an overload for each type of ts

	// shape returns the result's shape, given the kinds of its ts and labels.
	shape   func(ts, label duck.ID) duck.Shape[R]
	compute func(context.Context, *series) (R, error)
	// empty is the result of a group that has no rows at all.
	empty R
}

// always is the shape of a result that has no ts and no labels.
func always[R any](shape duck.Shape[R]) func(_, _ duck.ID) duck.Shape[R] {
	return func(_, _ duck.ID) duck.Shape[R] { return shape }
}

// declare completes an entry with the aggregate's options and code.
func (a *aggregate[R]) declare(e Entry) Entry {
	a.name = e.Name
	e.Kind, e.Options, e.Code = Aggregate, a.options, duck.Function{Aggregates: a.overloads()}
	return e
}

func (a *aggregate[R]) overloads() (overloads []duck.Aggregate) {
	anything := duck.Of(duck.Any)
	timeIDs, secondIDs := []duck.ID{duck.Decimal}, []duck.ID{duck.Any}
	if a.returnsTS {
		timeIDs = append(timeIDs, echoIDs...)
	}
	if a.second == typeRole {
		secondIDs = labelIDs
	}
	for _, ts := range timeIDs {
		for _, second := range secondIDs {
			params := []*duck.Type{duck.Of(ts)}
			if ts == duck.Decimal { // which stands for all that no other overload takes
				params[0] = anything
			}
			if a.second != tsRole {
				params = append(params, duck.Of(second))
			}
			shape := a.shape(ts, second)
			overload := duck.Aggregate{Params: params, Result: shape.Type, Update: a.update, Finalize: a.finalizer(shape, ts)}
			if !a.needsOpts {
				overloads = append(overloads, overload)
			}
			overload.Params = append(slices.Clone(params), anything)
			overloads = append(overloads, overload)
		}
	}
	return overloads
}

// finalizer computes the groups on all cores, and writes their results.
func (a *aggregate[R]) finalizer(shape duck.Shape[R], echo duck.ID) func(duck.Call, []*duck.Group, *duck.Vector, int) error {
	return func(call duck.Call, groups []*duck.Group, out *duck.Vector, offset int) error {
		ballast()
		var held budget.Account
		defer held.Close()
		sizes := make([]int, len(groups))
		for i, g := range groups {
			sizes[i] = g.Len()
		}
		w := newWriter(shape, out, len(groups))
		err := call.Spread(sizes, func(ctx context.Context, i, workers int) (err error) {
			result := row[R]{at: offset + i, value: a.empty}
			switch setup := groups[i].Setup(); {
			case setup == nil:
			case layoutOf(setup).null:
				result.null = true
			default:
				s := spareSeries.Get().(*series)
				defer spareSeries.Put(s)
				s.layout, s.workers, s.echo, s.results = layoutOf(setup), workers, echo, &held
				result.value, err = a.run(ctx, s, groups[i])
			}
			if err == nil {
				w.add(result)
			}
			return err
		})
		if err == nil {
			w.flush()
		}
		return err
	}
}

// workingBytes is about the memory that a fit takes for each word of a row, for
// as long as it runs.
const workingBytes = 48

func (a *aggregate[R]) run(ctx context.Context, s *series, g *duck.Group) (result R, err error) {
	working := int64(g.Len()) * int64(s.Width()) * workingBytes
	if err := budget.Take(working); err != nil {
		return result, err
	}
	defer budget.Give(working)
	if err := s.load(ctx, g); err != nil {
		return result, err
	}
	if result, err = a.compute(ctx, s); err != nil {
		return result, err
	}
	return result, s.checkQuotes(result)
}

// listRowBytes is about the memory of a row of a returned list, which is held
// in Go and then in DuckDB's vectors as well.
const listRowBytes = 160

package udf

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hxsql/hxsql/model"
)

// hxVersion is the version of the fits that a model.HX holds.
const hxVersion = 2

// hxFields returns the fields of an hx_fit that hold its model. Those that count from 0 in Go count from 1 there.
func hxFields(m model.HX) map[string]any {
	law, ties := cmp.Or[model.Law](m.Law, model.Exp{}), model.Merge
	if m.KeepsTies {
		ties = model.Keep
	}
	return map[string]any{
		"dist": law.Name(), "kernel": cmp.Or(m.Kernel, model.HXKernelNames()[0]), "params": paramMap(ownParams(m)),
		"clock": unlessZero(m.Clock), "period": unlessZero(m.Period), "ties": ties, "version": hxVersion,
		"rates": list(m.Rates), "mark_knots": list(m.MarkKnots),
		"baseline": structs(m.Baselines, func(b model.Baseline) map[string]any {
			return map[string]any{"knots": list(notNil(b.Knots)), "levels": list(notNil(b.Levels)), "outside": b.Outside}
		}),
		"links": structs(notNil(m.Links), func(l model.Link) map[string]any {
			return map[string]any{"source": l.Source + 1, "target": l.Target + 1, "mark": l.Mark + 1, "scale": l.Scale + 1, "weight": l.Weight}
		}),
		"marks": structs(m.Marks, func(l model.MarkLaw) map[string]any {
			return map[string]any{"points": list(notNil(l.Values)), "shares": list(notNil(l.Shares))}
		}),
	}
}

// ownParams returns the parameters of the kernel and of the law.
func ownParams(m model.HX) (params []model.Param) {
	for _, name := range slices.Sorted(maps.Keys(m.KernelParams)) {
		params = append(params, model.Param{Name: name, Value: m.KernelParams[name]})
	}
	if m.Law != nil {
		params = append(params, m.Law.Params()...)
	}
	return params
}

func hxFitFields(f model.HXFit) map[string]any {
	fields := withSummary(hxFields(f.HX), f.Summary)
	// The model's own values come last, since a program may have changed them after the fit.
	maps.Copy(fields, map[string]any{
		"params": paramMap(slices.Concat(f.Params, ownParams(f.HX))), "warnings": notNil(f.Warnings), "memory": unlessZero(f.Memory), "version": hxVersion,
	})
	return fields
}

// structs gives a LIST of STRUCTs. nil is a NULL list.
func structs[T any](xs []T, fields func(T) map[string]any) any {
	if xs == nil {
		return nil
	}
	elements := make([]any, len(xs))
	for i, x := range xs {
		elements[i] = fields(x)
	}
	return elements
}

func notNil[T any](xs []T) []T {
	if xs == nil {
		return []T{}
	}
	return xs
}

func unlessZero(x float64) any {
	if x == 0 {
		return nil
	}
	return x
}

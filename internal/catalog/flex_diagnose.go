package catalog

import (
	"context"
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

func flexDiagnose() Entry {
	a := aggregate[*diagnosis]{
		call:    call{grammar: grammar{options: slices.Concat(flexOptions, oneTypeOptions, errorOptions)}},
		shape:   always(asDiagnosis()),
		compute: computeDiagnosis,
		empty:   undiagnosed(unfitted),
	}
	return a.declare(Entry{
		Name:      "flex_diagnose",
		Arguments: "ts [, opts]",
		Returns:   "status, message, n, ks, ks_p, ad, ad_p, ljung_box, ljung_box_p, dispersion, dispersion_p, lr, lr_p, resolution, at_resolution, note, fit",
		Description: "Tests a fit or a model on its exponential residuals: Kolmogorov-Smirnov, Anderson-Darling, Ljung-Box, excess dispersion, " +
			"and the likelihood ratio against Hawkes, each with its p-value. `resolution` is the clock's tick in seconds, and `at_resolution` " +
			"the share of gaps that are one tick long. `note` says which p-values are approximate, as most are when the model was fitted to the same events.",
		Example: "SELECT d.ks_p < 0.01 AS hawkes_rejected, d.ks.round(2) AS ks\n" +
			"FROM (SELECT flex_diagnose(ts, 'exp') AS d FROM " + gammaTicks + ")",
	})
}

type diagnosis struct {
	model.Diagnosis
	fit *fit
}

func undiagnosed(f *fit) *diagnosis {
	none := model.Test{Statistic: math.NaN(), P: math.NaN()}
	return &diagnosis{model.Diagnosis{
		KS: none, AndersonDarling: none, LjungBox: none, Dispersion: none, LikelihoodRatio: none,
		Resolution: math.NaN(), AtResolution: math.NaN(),
	}, f}
}

func computeDiagnosis(ctx context.Context, s *series) (*diagnosis, error) {
	events, err := s.events()
	if err != nil {
		return nil, err
	}
	f, err := s.fit(ctx, events)
	if err != nil || !f.usable() {
		return undiagnosed(f), err
	}
	d, err := model.Fit{Model: f.one, Summary: f.Summary}.Diagnose(ctx, events.Events)
	if math.IsNaN(d.KS.P) && d.Note != "" { // a given model can be scored on fewer events than the tests need
		f.Status, f.Message, d.Note = model.TooFewEvents, d.Note, ""
	}
	return &diagnosis{d, f}, err
}

func asDiagnosis() duck.Shape[*diagnosis] {
	type columns = []duck.Column[*diagnosis]
	test := func(name string, get func(*diagnosis) model.Test) columns {
		return columns{
			duck.Col(name, duck.AsDouble, func(d *diagnosis) float64 { return get(d).Statistic }),
			duck.Col(name+"_p", duck.AsDouble, func(d *diagnosis) float64 { return get(d).P }),
		}
	}
	return duck.AsStruct(slices.Concat(
		columns{
			duck.Col("status", duck.AsVarchar, func(d *diagnosis) string { return string(d.fit.Status) }),
			duck.Col("message", asText, func(d *diagnosis) string { return d.fit.Message }),
			duck.Col("n", duck.AsBigInt, func(d *diagnosis) int64 { return int64(d.N) }),
		},
		test("ks", func(d *diagnosis) model.Test { return d.KS }),
		test("ad", func(d *diagnosis) model.Test { return d.AndersonDarling }),
		test("ljung_box", func(d *diagnosis) model.Test { return d.LjungBox }),
		test("dispersion", func(d *diagnosis) model.Test { return d.Dispersion }),
		test("lr", func(d *diagnosis) model.Test { return d.LikelihoodRatio }),
		columns{
			duck.Col("resolution", duck.AsDouble, func(d *diagnosis) float64 { return d.Resolution }),
			duck.Col("at_resolution", duck.AsDouble, func(d *diagnosis) float64 { return d.AtResolution }),
			duck.Col("note", asText, func(d *diagnosis) string { return d.Note }),
			duck.Col("fit", asFit, func(d *diagnosis) *fit { return d.fit }),
		})...)
}

// The list of laws that can be fitted, and laws by their names.

package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
)

var families = []*law.Family{&expFamily, &gammaFamily, &weibullFamily, &logNormalFamily, &tzExpFamily, &mixtureFamily}

func findFamily(name string) *law.Family {
	if i := slices.IndexFunc(families, func(f *law.Family) bool { return f.Name == name }); i >= 0 {
		return families[i]
	}
	return nil
}

// LawNames returns the names of the laws that can be fitted.
func LawNames() []string { return namesOf(families, func(f *law.Family) string { return f.Name }) }

// NewLaw returns the law with the given name and parameters, as [Law.Name] and
// [Law.Params] give them.
func NewLaw(name string, params map[string]float64) (Law, error) {
	if name == (Empirical{}).Name() {
		_, err := pick("dist 'empirical'", params)
		return Empirical{}, err
	}
	f := findFamily(name)
	if f == nil {
		return nil, verify.Unknown("dist", name, LawNames())
	}
	dist, err := f.Parse(params)
	if err != nil {
		return nil, err
	}
	if err := dist.Validate(); err != nil {
		return nil, err
	}
	return fromEngine(dist), nil
}

// simpleFamily describes a law by its positive parameters.
func simpleFamily(f law.Family, build func(params []float64) Law, params ...coord.Coordinate) law.Family {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	f.Parse = func(given map[string]float64) (law.Law, error) {
		values, err := pick("dist '"+f.Name+"'", given, names...)
		if err != nil {
			return nil, err
		}
		return toEngine(build(values)), nil
	}
	f.Coordinates = func(int) []coord.Coordinate { return params }
	f.Build = func(theta []float64) law.Law {
		values := make([]float64, len(theta))
		for i, t := range theta {
			values[i] = math.Exp(t)
		}
		return toEngine(build(values))
	}
	if len(params) == 0 {
		only := f.Build(nil)
		f.Build = func([]float64) law.Law { return only }
	}
	return f
}

package model

import (
	"math"
	"slices"
)

// A family is a law whose parameters are unknown.
type family struct {
	name  string
	parse func(params map[string]float64) (Law, error)

	// coordinates are the variables theta that the search moves.
	coordinates func(components int) []coordinate
	build       func(theta []float64) Law
	// expand gives the scorer's parameters as functions of theta, which starts
	// at position first among all coordinates. The default is exp(theta).
	expand func(theta []float64, first int) []expansion
	// limit must not be positive, and onLimit says what it means when it is zero.
	limit   func(theta []float64) float64
	onLimit string

	// A law whose likelihood has several maxima in theta is first fitted as its
	// pilot, and then from each of the guesses that those residuals suggest.
	pilot   *family
	guesses func(residuals []float64, components int) []guess

	nestsExp bool // the exponential law is an inner point of the family
	kinked   bool // the likelihood is not smooth, and the scorer is a kinkedScorer
	spiky    bool // the law can put a spike on a tick of the clock, so it is fitted to dithered gaps
}

// A guess is a start for a family's coordinates, for residuals divided by scale.
type guess struct {
	theta []float64
	scale float64
}

var families = []*family{&expFamily, &gammaFamily, &weibullFamily, &logNormalFamily, &tzExpFamily, &mixtureFamily}

func findFamily(name string) *family {
	if i := slices.IndexFunc(families, func(f *family) bool { return f.name == name }); i >= 0 {
		return families[i]
	}
	return nil
}

// LawNames returns the names of the laws that can be fitted.
func LawNames() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// NewLaw returns the law with the given name and parameters, as [Law.Name] and
// [Law.Params] give them.
func NewLaw(name string, params map[string]float64) (Law, error) {
	if name == (Empirical{}).Name() {
		_, err := pick("dist 'empirical'", params)
		return Empirical{}, err
	}
	f := findFamily(name)
	if f == nil {
		return nil, unknown("dist", name, LawNames())
	}
	law, err := f.parse(params)
	if err != nil {
		return nil, err
	}
	if err := law.validate(); err != nil {
		return nil, err
	}
	return law, nil
}

// simpleFamily describes a law by its positive parameters.
func simpleFamily(f family, build func(params []float64) Law, params ...coordinate) family {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.name
	}
	f.parse = func(given map[string]float64) (Law, error) {
		values, err := pick("dist '"+f.name+"'", given, names...)
		if err != nil {
			return nil, err
		}
		return build(values), nil
	}
	f.coordinates = func(int) []coordinate { return params }
	f.build = func(theta []float64) Law {
		values := make([]float64, len(theta))
		for i, t := range theta {
			values[i] = math.Exp(t)
		}
		return build(values)
	}
	return f
}

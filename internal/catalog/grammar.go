package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// A grammar is the options that one function takes.
type grammar struct {
	options  []*Option
	defaults settings
	// required is an option without which the function cannot work.
	required *Option
}

func (g *grammar) find(name string) *Option {
	if i := slices.IndexFunc(g.options, func(o *Option) bool { return o.Name == name }); i >= 0 {
		return g.options[i]
	}
	return nil
}

func (g *grammar) takes(o *Option) bool { return g.find(o.Name) != nil }

// parse reads the opts argument. An option that is NULL keeps its default,
// except that a NULL model, like NULL opts, makes the result NULL.
func (g *grammar) parse(opts duck.Value) (*settings, error) {
	s := g.defaults
	if opts == nil {
		s.null = true
		return &s, nil
	}
	members, err := g.members(opts)
	if err != nil {
		return nil, fmt.Errorf("opts %w", err)
	}
	var given []*Option
	for _, m := range members {
		o := g.find(m.Name)
		if o == nil {
			return nil, fmt.Errorf("there is no option %q here; the options are %s", m.Name, g.names())
		}
		if m.Value == nil && o.Name != modelOption.Name {
			continue
		}
		if err := o.set(&s, m.Value); err != nil {
			return nil, fmt.Errorf("%s %w", o.Name, err)
		}
		given = append(given, o)
	}
	return &s, g.check(&s, given)
}

// members returns opts as names and values, giving a bare value its name.
func (g *grammar) members(opts duck.Value) (duck.Record, error) {
	opts, err := fromJSON(opts)
	if err != nil {
		return nil, err
	}
	bare := func(o *Option) (duck.Record, error) {
		if !g.takes(o) {
			return nil, mustBe("a struct of options ("+g.names()+")", opts)
		}
		return duck.Record{{Name: o.Name, Value: opts}}, nil
	}
	switch opts.(type) {
	case duck.Record:
		members, err := record(opts)
		if err == nil && isModel(members) {
			return bare(modelOption)
		}
		return members, err
	case string:
		if g.required == dtOption {
			return bare(dtOption)
		}
		return bare(distOption)
	default:
		return bare(dtOption)
	}
}

func (g *grammar) names() string {
	names := make([]string, len(g.options))
	for i, o := range g.options {
		names[i] = o.Name
	}
	return strings.Join(names, ", ")
}

// check finds the faults that lie between options.
func (g *grammar) check(s *settings, given []*Option) error {
	if g.required != nil && !slices.Contains(given, g.required) {
		return fmt.Errorf("the option %s is required", g.required.Name)
	}
	if slices.Contains(given, modelOption) || slices.Contains(given, hxModelOption) {
		if i := slices.IndexFunc(given, func(o *Option) bool { return o.steersFit }); i >= 0 {
			return fmt.Errorf("%s has no use when a model is given, since nothing is fitted", given[i].Name)
		}
		return g.checkModel(s.model)
	}
	if g.takes(baselineOption) {
		return s.checkHX()
	}
	if g.hawkes() && s.fit.Method != "gmm" {
		s.fit.Dist = "exp"
	}
	return s.fit.Validate()
}

func (g *grammar) hawkes() bool { return slices.Contains(g.options, hawkesDistOption) }

// checkModel makes sure that a model is of the kind that the function fits.
func (g *grammar) checkModel(m *given) error {
	switch several := g.takes(structureOption); {
	case m == nil:
		return nil
	case several && !m.several:
		return errors.New("model has one type, and this function needs lists for mu and beta and a matrix for alpha")
	case !several && m.several:
		return errors.New("model has several types, and this function takes one; " +
			"hawkes_fit_multi, flex_fit_multi, flex_loglik_multi, flex_residuals_multi, flex_simulate and hx_forecast take several")
	case g.hawkes() && m.law().Name() != (model.Exp{}).Name():
		return fmt.Errorf("model has dist %s, and so is no Hawkes process; use the function that starts with flex_", m.law().Name())
	default:
		return nil
	}
}

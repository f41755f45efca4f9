package catalog

import (
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/model"
)

// ParseModel reads a model from JSON, by the rules that the functions follow.
// It returns a [model.Model] or a [model.Multi], or nil for a fit that has no
// usable estimates.
func ParseModel(json string) (model.Process, error) {
	switch g, err := parseModel(json); {
	case err != nil:
		return nil, fmt.Errorf("the model %w", err)
	case g == nil:
		return nil, nil
	case g.stateless:
		return nil, errors.New("the model is a row of hxsql fit, and lacks the fit's excitation")
	default:
		return g.process(), nil
	}
}

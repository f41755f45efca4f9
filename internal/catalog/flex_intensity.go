package catalog

import "errors"

func flexIntensity() Entry {
	return curve(Entry{
		Name:        "flex_intensity",
		Arguments:   "model, t",
		Description: "The conditional intensity, in events a second, t seconds after the last event of a model of one type.",
		Example:     "SELECT t, flex_intensity(" + hawkesModel + ", t).round(4) AS intensity FROM (VALUES (0), (1), (60)) AS times(t)",
	}, parseModel, func(m *given, t float64) (float64, error) {
		if m.several {
			return 0, errors.New("model has several types; flex_residuals_multi gives the intensity of each")
		}
		if m.stateless {
			return 0, errStateless
		}
		return m.one.Intensity(t)
	})
}

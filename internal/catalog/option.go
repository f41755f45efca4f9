package catalog

import (
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// An Option is a key of a function's opts.
type Option struct {
	Name        string
	Description string
	Default     string
	Values      []string // all that it takes, if it is a choice among words

	set func(*settings, duck.Value) error
	// steersFit marks an option that has no use once a model is given.
	steersFit bool
}

// settings are the options of one call.
type settings struct {
	fit   model.Options
	model *given

	// The hx_ functions have these in place of the two above.
	hx          model.HXOptions
	hxModel     *hxFit
	periodGiven bool

	every float64
	adapt bool

	// null says that opts or its model is NULL, or is a fit without estimates.
	// The result is then NULL.
	null bool

	listedTypes []string
	unit        string
	ties        model.Ties
	start, stop duck.Value
	dt          float64
	autoDt      bool

	simulation model.Simulation
	quiet      float64
}

// option declares an option whose value is read into one field.
func option[T any](name, description, standard string, read func(duck.Value) (T, error), field func(*settings) *T) *Option {
	return &Option{Name: name, Description: description, Default: standard, set: func(s *settings, v duck.Value) (err error) {
		*field(s), err = read(v)
		return err
	}}
}

// choice declares an option that is one of some words.
func choice(name, description, standard string, values []string, set func(*settings, string)) *Option {
	return &Option{Name: name, Description: description, Default: standard, Values: values, set: func(s *settings, v duck.Value) error {
		chosen, err := oneOf(v, values)
		set(s, chosen)
		return err
	}}
}

// column declares an option that varies by row. It is cut out of a struct
// before the others are read, so it is only ever met in a map or in JSON.
func column(name, description string) *Option {
	return &Option{Name: name, Description: description, set: func(_ *settings, v duck.Value) error {
		return mustBe("a column, in opts that are a struct", v)
	}}
}

func steersFit(o *Option) *Option {
	o.steersFit = true
	return o
}

// withDefault returns the option as a function with another default lists it.
func (o *Option) withDefault(standard string) *Option {
	other := *o
	other.Default = standard
	return &other
}

func asIs(v duck.Value) (duck.Value, error) { return v, nil }

// What to fit.
var (
	distOption = steersFit(choice("dist", "The law of the residuals; `auto` takes the best by BIC.",
		"gamma", append(model.LawNames(), "auto"), func(s *settings, dist string) { s.fit.Dist = dist }))
	hawkesDistOption = steersFit(choice("dist", "The law of the residuals, which is exponential in a Hawkes process.",
		"exp", []string{"exp"}, func(s *settings, dist string) { s.fit.Dist = dist }))
	componentsOption = steersFit(option("components", "The number of log-normals in a `mixture`.",
		"3", count[int], func(s *settings) *int { return &s.fit.Components }))
	methodOption = steersFit(choice("method", "Maximum likelihood, or the method of moments, which assumes no law.",
		"mle", []string{"mle", "gmm"}, func(s *settings, method string) { s.fit.Method = method }))
	kernelOption = steersFit(choice("kernel", "How excitation decays; `gamma` needs exponential residuals.",
		"exp", model.KernelNames(), func(s *settings, kernel string) { s.fit.Kernel = kernel }))
	scalesOption = steersFit(option("scales", "The number of exponentials in a `multiexp` kernel.",
		"2", count[int], func(s *settings) *int { return &s.fit.Scales }))
	structureOption = steersFit(choice("structure", "`symmetric` has one alpha within a type and one across types.",
		"full", []string{"full", "symmetric"}, func(s *settings, structure string) { s.fit.Symmetric = structure == "symmetric" }))
	fixOption = steersFit(option("fix", "Parameters to hold, named as in `se`, such as `{beta: 100}`.",
		"", parameters, func(s *settings) *map[string]float64 { return &s.fit.Fix }))
	seOption = steersFit(choice("se", "Standard errors from the Hessian, or the sandwich form that allows for a wrong law.",
		"hessian", []string{"hessian", "robust"}, func(s *settings, se string) { s.fit.Robust = se == "robust" }))
	modelOption = &Option{Name: "model", Description: "A fit or a typed model to use; nothing is then fitted.",
		set: func(s *settings, v duck.Value) (err error) {
			s.model, err = parseModel(v)
			s.null = s.model == nil
			return err
		}}
)

// How rows become events.
var (
	unitOption = choice("unit", "What a `ts` that is a number counts.",
		"s", []string{"s", "ms", "us", "ns"}, func(s *settings, unit string) { s.unit = unit })
	tiesOption = choice("ties", "Rows of one instant become one event, spread evenly over the clock's tick, or fail the query.",
		"merge", []string{"merge", "spread", "error"}, func(s *settings, ties string) { s.ties = model.Ties(ties) })
	startOption = option("start", "When observation began, in the type of `ts`. Earlier events are left out.",
		"the first event", asIs, func(s *settings) *duck.Value { return &s.start })
	stopOption = option("stop", "When observation ended, in the type of `ts`. Later events are left out.",
		"the last event", asIs, func(s *settings) *duck.Value { return &s.stop })
	sessionOption = column("session", "A column, such as `day`, without quotes. The process starts afresh for each of its values, under one model. "+
		"With `start` and `stop`, a row whose `ts` is NULL adds a session without events.")
	typesOption = option("types", "A list of every type, so that a position means the same in each group, whichever types it has.",
		"those of the group, sorted", typeList, func(s *settings) *[]string { return &s.listedTypes })
	seqOption = column("seq", "A column of numbers or times that orders the rows of one instant.")
	dtOption  = &Option{Name: "dt", set: setDt, Description: "The sampling interval, in seconds or as an `INTERVAL`; 0 keeps every change, " +
		"and `auto` takes the shortest at which bid-ask bounce no longer matters."}
)

// What to simulate.
var (
	nOption = option("n", "Events in each path.",
		"as many as were fitted", count[int64], func(s *settings) *int64 { return &s.simulation.N })
	horizonOption = option("horizon", "The time to look ahead or to simulate, in seconds or as an `INTERVAL`.",
		"", duration, func(s *settings) *float64 { return &s.simulation.Horizon })
	pathsOption = option("paths", "The number of simulated paths.",
		"1", count[int], func(s *settings) *int { return &s.simulation.Paths })
	seedOption = option("seed", "The same seed gives the same result. Different models draw different numbers.",
		"0", seed, func(s *settings) *uint64 { return &s.simulation.Seed })
	resumeOption = option("resume", "Go on from the state after the last observed event. Given the events and `stop`, go on from then.",
		"false", truth, func(s *settings) *bool { return &s.simulation.Resume })
	quietOption = option("quiet", "The time since the last event, in which none has happened, in seconds or as an `INTERVAL`. Paths resume at its end.",
		"", seconds, func(s *settings) *float64 { return &s.quiet })
	marksOption = option("marks", "A list to draw each event's `mark` from, or one such list for each type.",
		"", marks, func(s *settings) *[][]float64 { return &s.simulation.Marks })
)

// The options that families of functions share.
var (
	eventOptions   = []*Option{unitOption, tiesOption, startOption, stopOption, sessionOption}
	flexOptions    = []*Option{distOption, componentsOption}
	hawkesOptions  = []*Option{hawkesDistOption}
	oneTypeOptions = slices.Concat([]*Option{methodOption, kernelOption, scalesOption, fixOption, modelOption}, eventOptions)
	multiOptions   = slices.Concat([]*Option{structureOption, typesOption, fixOption, modelOption}, eventOptions)
	errorOptions   = []*Option{seOption}
	drawOptions    = []*Option{pathsOption.withDefault("10000"), seedOption}
)

func duration(v duck.Value) (float64, error) {
	x, err := seconds(v)
	if err == nil && x == 0 {
		err = mustBe("longer than zero", v)
	}
	return x, err
}

func typeList(v duck.Value) ([]string, error) {
	labels, _, err := parseLabels(v)
	if err == nil && len(labels) == 0 {
		err = mustBe("a list of one type or more", v)
	}
	return labels, err
}

// seed takes the low 64 bits of a whole number.
func seed(v duck.Value) (uint64, error) {
	n, err := integer(v)
	if err != nil {
		return 0, err
	}
	_, low := duck.ToHalves(n)
	return uint64(low), nil
}

func marks(v duck.Value) ([][]float64, error) {
	elements, err := listOf(v, asIs)
	switch {
	case err != nil:
		return nil, err
	case len(elements) > 0 && isList(elements[0]):
		return listOf(elements, numbers)
	default:
		return listOf([]duck.Value{elements}, numbers)
	}
}

func (s *settings) monteCarlo(workers int) model.MonteCarlo {
	return model.MonteCarlo{Paths: s.simulation.Paths, Seed: s.simulation.Seed, Workers: workers}
}

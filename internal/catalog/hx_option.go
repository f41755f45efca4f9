package catalog

import (
	"fmt"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// What the hx_ functions fit.
var (
	baselineOption = steersFit(option("baseline", "`auto` finds the base rate's knots and jumps. Otherwise `constant`, or the time between knots.",
		"auto", wordOr(duration, meaning{"auto", 0}, meaning{"constant", model.ConstantBaseline}), func(s *settings) *float64 { return &s.hx.Baseline }))
	periodOption = steersFit(option("period", "The time with which the baseline repeats, from time 0 of the clock; 0 for none.",
		"a day, for times and timestamps whose sessions each fit in one", seconds, func(s *settings) *float64 { s.periodGiven = true; return &s.hx.Period }))
	memoryOption = steersFit(option("memory", "The slowest time scale that counts as excitation.",
		"auto", wordOr(duration, meaning{"auto", 0}), func(s *settings) *float64 { return &s.hx.Memory }))
	clockOption = steersFit(option("clock", "The tick in seconds that times were rounded to. `auto` finds it, and `exact` assumes none.",
		"auto", wordOr(duration, meaning{"auto", 0}, meaning{"exact", model.ExactClock}), func(s *settings) *float64 { return &s.hx.Clock }))
	penaltyOption = steersFit(option("penalty", "An L1 weight that drops the links between types that stand fewer standard errors than that from 0; `auto` chooses it.",
		"0", wordOr(notNegative, meaning{"auto", model.AutoPenalty}), func(s *settings) *float64 { return &s.hx.Penalty }))
	hxKernelOption = steersFit(choice("kernel", "`free` is a sum of exponentials on a grid of rates, and `omori` is alpha (1 + t/c)^-p over the whole past.",
		"free", model.HXKernelNames(), func(s *settings, kernel string) { s.fit.Kernel = kernel }))

	hxModelOption = &Option{Name: "model", Description: modelOption.Description,
		set: func(s *settings, v duck.Value) (err error) {
			s.hxModel, err = parseHX(v)
			s.null = s.hxModel == nil
			return err
		}}
)

// How their rows become events.
var (
	hxTiesOption = choice("ties", "Rows of one instant become one event; stay events of their own, for the estimates of the unrounded process; or fail the query.",
		"merge", []string{"merge", "keep", "error"}, func(s *settings, ties string) { s.ties = model.Ties(ties) })
	markOption = column("mark", "A column of numbers, such as `ln(size)`, that changes how much an event excites. A merged instant takes its largest.")
	typeOption = column("type", "A column, such as `side`, with up to 256 values: the types of event, which excite each other.")
)

var (
	hxFitOptions = []*Option{
		baselineOption, periodOption, hxKernelOption, scalesOption, memoryOption,
		distOption.withDefault(exponentialLaw), componentsOption, clockOption, penaltyOption, hxModelOption,
	}
	hxEventOptions = []*Option{markOption, typeOption, typesOption, unitOption, hxTiesOption, startOption, stopOption, sessionOption}
)

// checkHX finds the faults that lie between the options of an hx_ function, some of which it shares with flex_fit.
func (s *settings) checkHX() error {
	s.hx.Dist, s.hx.Components, s.hx.Kernel, s.hx.Scales, s.hx.Robust = s.fit.Dist, s.fit.Components, s.fit.Kernel, s.fit.Scales, s.fit.Robust
	return s.hx.Validate()
}

// A meaning is the number that a word stands for.
type meaning struct {
	word   string
	number float64
}

// wordOr reads one of some words, or else a number.
func wordOr(read func(duck.Value) (float64, error), words ...meaning) func(duck.Value) (float64, error) {
	return func(v duck.Value) (float64, error) {
		x, err := read(v)
		text, _ := word(v) // a value that is no text matches no word
		for _, w := range words {
			if text == w.word {
				return w.number, nil
			}
			if err != nil {
				err = fmt.Errorf("%w; it may also be '%s'", err, w.word)
			}
		}
		return x, err
	}
}

func notNegative(v duck.Value) (float64, error) {
	x, err := number(v)
	if err != nil || x < 0 {
		return 0, mustBe("a number that is not negative", v)
	}
	return x, nil
}

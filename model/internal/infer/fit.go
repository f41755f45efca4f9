// Package infer says what an estimate is worth: how well it fits, its standard
// errors, a status with the reason for it, and warnings of events that do not
// suit the model.
package infer

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/drift"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/warning"
)

// A Fit is a process and how well it fits. A number that has no value is NaN.
type Fit struct {
	Process *process.Process // with the excitation that the events leave
	Status  Status
	Message string
	// SE holds the standard error of each free parameter, and that of the branching ratio last.
	SE                   []StandardError
	LogLik, AIC, BIC, KS float64
	Warnings             []warning.Warning
}

// Note adds to the message.
func (f *Fit) Note(text string) {
	if f.Message != "" && text != "" {
		f.Message += "; "
	}
	f.Message += text
}

// Failed returns the fit of a process that has no estimates.
func Failed(blank *process.Process, status Status, message string) Fit {
	nan := math.NaN()
	return Fit{Process: blank, Status: status, Message: message, LogLik: nan, AIC: nan, BIC: nan, KS: nan}
}

// Report returns the message, followed by the warnings.
func (f Fit) Report() string {
	for _, w := range f.Warnings {
		f.Note(w.String())
	}
	return f.Message
}

// Measure returns the fit of a process with the given number of free parameters,
// with its warnings, and sets its excitation. The checks share the likelihood's pass.
func Measure(j parallel.Job, p *process.Process, ev *events.Series, free int) Fit {
	rate, breaks := drift.New(p, ev), newBreaksCheck(p, ev)
	e, distance := likelihood.Watch(j, p, ev, func(part int, ws *column.Workspace, b *likelihood.Batch, in *process.Intensity, rows likelihood.Rows) {
		rate.Watch(part, ws, b, in, rows)
		breaks.watch(in.Type, b, rows)
	})
	p.Excitation = e.Excitation
	f := Fit{Process: p, Status: OK, LogLik: e.LogLik, AIC: 2*float64(free) - 2*e.LogLik, BIC: BIC(e.LogLik, free, ev), KS: distance}
	if !j.Stopped() && TooFew(ev, 0) == "" {
		f.Warn(breaks.warning(), clockWarning(p, ev), rate.Warning(rejects(distance, ev, sureKS)), misfitWarning(p, ev, distance))
	}
	return f
}

// Warn adds the warnings that are not nil.
func (f *Fit) Warn(warnings ...*warning.Warning) {
	for _, w := range warnings {
		if w != nil {
			f.Warnings = append(f.Warnings, *w)
		}
	}
}

// BIC counts the likelihood's terms as the observations.
func BIC(logLik float64, free int, ev *events.Series) float64 {
	return float64(free)*math.Log(float64(max(ev.Terms(), 1))) - 2*logLik
}

// AtMaximum returns the fit to the recorded events of a maximum that the search
// found. Robust asks for sandwich standard errors.
func AtMaximum(s *search.Search, top search.Maximum, recorded *events.Series, robust bool) Fit {
	l := s.Layout
	if top.Outcome == newton.Undefined {
		return Failed(l.Blank(), NotConverged, "the likelihood has no value at any start: check the unit of the times, and the values in fix")
	}
	f := Measure(s.Job, l.Estimates(top.X), recorded, len(l.Free()))
	var curved bool
	f.SE, curved = standardErrors(s, top, robust)
	f.Status, f.Message = judge(s, top, curved, f.SE)
	return f
}

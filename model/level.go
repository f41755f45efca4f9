package model

import (
	"errors"

	"github.com/hxsql/hxsql/model/internal/vec"
)

var errNotMarkov = errors.New("under kernel 'gamma' what comes next depends on the whole past, which a model does not hold: " +
	"use kernel 'exp', 'multiexp' or 'power'")

// markov reports whether the excitation is all that the process remembers.
func (s *system) markov() bool { return s.tracks[0].scales[0].at != nil }

// A level is a track just after an event, with each scale's excitation.
type level struct {
	*track
	excitation []float64
}

// after returns psi and phi t seconds on.
func (l *level) after(t float64) (psi, phi float64) {
	psi, phi = l.mu, l.mu*t
	for i, s := range l.scales {
		left, area := s.at(s.fade, t)
		psi, phi = psi+l.excitation[i]*left, phi+l.excitation[i]*area
	}
	return psi, phi
}

// wait returns the time at which phi reaches a residual.
func (l *level) wait(residual float64) float64 {
	if s := l.scales[0]; len(l.scales) == 1 && s.form == &exponentialForm {
		x, _ := vec.InvertOne(l.excitation[0]/l.mu, residual*s.beta/l.mu)
		return x / s.beta
	}
	// phi is concave, so Newton's steps rise to the root without passing it.
	t := 0.0
	for range 200 {
		psi, phi := l.after(t)
		step := (residual - phi) / psi
		if t += step; !(step > 1e-9*t) {
			break
		}
	}
	return t
}

// advance lets t seconds pass, and then an event of the given type happen.
func (l *level) advance(t float64, typ int) {
	for i, s := range l.scales {
		left, _ := s.at(s.fade, t)
		l.excitation[i] = l.excitation[i]*left + s.alpha[typ]
	}
}

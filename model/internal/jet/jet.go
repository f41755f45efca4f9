// Package jet is arithmetic that carries first and second derivatives in two
// variables, p and q, for formulas that are too long to differentiate by hand.
package jet

import "math"

// A Jet is a value and its derivatives, at the indices below.
type Jet [6]float64

// The parts of a Jet. Those in p alone come first.
const (
	Value = iota
	P
	PP
	Q
	PQ
	QQ
)

// First and Second give the part that holds a derivative, by the variables' positions.
var (
	First  = [2]int{P, Q}
	Second = [2][2]int{{PP, PQ}, {PQ, QQ}}
)

// Add returns a + b.
func (a Jet) Add(b Jet) Jet {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

// Sub returns a - b.
func (a Jet) Sub(b Jet) Jet { return a.Add(b.Scale(-1)) }

// Shift returns a + c.
func (a Jet) Shift(c float64) Jet {
	a[Value] += c
	return a
}

// Scale returns a * c.
func (a Jet) Scale(c float64) Jet {
	for i := range a {
		a[i] *= c
	}
	return a
}

// Mul returns a * b.
func (a Jet) Mul(b Jet) Jet {
	return Jet{
		Value: a[Value] * b[Value],
		P:     a[P]*b[Value] + a[Value]*b[P],
		Q:     a[Q]*b[Value] + a[Value]*b[Q],
		PP:    a[PP]*b[Value] + 2*a[P]*b[P] + a[Value]*b[PP],
		PQ:    a[PQ]*b[Value] + a[P]*b[Q] + a[Q]*b[P] + a[Value]*b[PQ],
		QQ:    a[QQ]*b[Value] + 2*a[Q]*b[Q] + a[Value]*b[QQ],
	}
}

// Div returns a / b.
func (a Jet) Div(b Jet) Jet {
	r := 1 / b[Value]
	return a.Mul(b.Apply(r, -r*r, 2*r*r*r))
}

// Apply returns f(a), given f and its two derivatives at a's value.
func (a Jet) Apply(f, f1, f2 float64) Jet {
	return Jet{
		Value: f,
		P:     f1 * a[P],
		Q:     f1 * a[Q],
		PP:    f1*a[PP] + f2*a[P]*a[P],
		PQ:    f1*a[PQ] + f2*a[P]*a[Q],
		QQ:    f1*a[QQ] + f2*a[Q]*a[Q],
	}
}

// Exp returns exp(a).
func (a Jet) Exp() Jet {
	e := math.Exp(a[Value])
	return a.Apply(e, e, e)
}

// Expm1 returns exp(a) - 1.
func (a Jet) Expm1() Jet {
	e := math.Expm1(a[Value])
	return a.Apply(e, e+1, e+1)
}

// Log returns log(a).
func (a Jet) Log() Jet {
	r := 1 / a[Value]
	return a.Apply(math.Log(a[Value]), r, -r*r)
}

// Log1p returns log(1 + a).
func (a Jet) Log1p() Jet {
	r := 1 / (1 + a[Value])
	return a.Apply(math.Log1p(a[Value]), r, -r*r)
}

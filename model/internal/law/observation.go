// The likelihood's term for a gap whose end is known exactly.

package law

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Exact is the observation of a block of gaps whose ends are known exactly. A
// gap adds log(psi) + log(f(phi)) to the log-likelihood of the type that ends it,
// and log(S(phi)) to that of every other type.
type Exact struct {
	// Fired and Censored weigh each row's two terms. Padding has neither, and
	// Censored is nil when no row has it.
	Fired, Censored []float64
}

// Terms returns the two parts of each row's term, already weighted: the function
// of psi, and that of phi and the law's parameters.
func (o Exact) Terms(ws *column.Workspace, s Scorer, psi, phi []float64) (inPsi, inPhi Terms) {
	inPsi.Value, inPsi.DX, inPsi.DXX = ws.Log(psi)
	f := s.Density(ws, phi, o.Fired)
	if column.IsOnes(o.Fired) {
		return inPsi, f
	}
	vec.Mul(inPsi.Value, inPsi.Value, o.Fired)
	vec.Mul(inPsi.DX, inPsi.DX, o.Fired)
	vec.Mul(inPsi.DXX, inPsi.DXX, o.Fired)
	if o.Censored == nil {
		return inPsi, f.apply(func(a, _ []float64) []float64 { return ws.Mul(o.Fired, a) }, &f)
	}
	tail := s.Tail(ws, phi, o.Censored, f)
	if tail.DX == nil {
		tail = tail.WithHazard(ws, f)
	}
	for i, sum := range tail.DPP {
		f.DPP[i] += sum
	}
	return inPsi, f.apply(func(a, b []float64) []float64 { return ws.Blend(o.Fired, a, o.Censored, b) }, &tail)
}

// Parts are what the rows' terms were made of, before any weight.
type Parts struct {
	LogPsi, overPsi []float64
	// Tail is set when some row is censored, and then for every row.
	Density, Tail Terms
}

// AddValue adds the rows' terms to a sum, and spares their derivatives.
func (o Exact) AddValue(sum *float64, ws *column.Workspace, s Scorer, psi, phi []float64) Parts {
	logPsi, overPsi, _ := ws.Log(psi)
	p := Parts{LogPsi: logPsi, overPsi: overPsi, Density: s.Density(ws, phi, o.Fired)}
	*sum += vec.Dot(o.Fired, ws.Combine(1, logPsi, 1, p.Density.Value))
	if o.Censored != nil {
		p.Tail = s.Tail(ws, phi, ws.Ones(), p.Density)
		*sum += vec.Dot(o.Censored, p.Tail.Value)
	}
	return p
}

// Slopes returns the derivatives of each row's term in psi and in phi.
func (o Exact) Slopes(ws *column.Workspace, p *Parts) (inPsi, inPhi []float64) {
	if column.IsOnes(o.Fired) {
		return p.overPsi, p.Density.DX
	}
	inPsi = ws.Mul(o.Fired, p.overPsi)
	if o.Censored == nil {
		return inPsi, ws.Mul(o.Fired, p.Density.DX)
	}
	tail := p.Tail.DX
	if tail == nil {
		tail = p.Tail.slope(ws, p.Density)
	}
	return inPsi, ws.Blend(o.Fired, p.Density.DX, o.Censored, tail)
}

// apply replaces each column by a function of it and its counterpart in other.
func (t Terms) apply(op func(a, b []float64) []float64, other *Terms) Terms {
	t.Value, t.DX = op(t.Value, other.Value), op(t.DX, other.DX)
	if t.DXX != nil {
		t.DXX = op(t.DXX, other.DXX)
	}
	for j := range t.DP {
		t.DP[j], t.DPX[j] = op(t.DP[j], other.DP[j]), op(t.DPX[j], other.DPX[j])
	}
	return t
}

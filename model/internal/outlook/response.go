// The cumulants of a count, for each unit of excitation and of baseline.

package outlook

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// cumulants are a mean, a variance and a third central moment.
type cumulants [3]float64

func (c *cumulants) add(times float64, other cumulants) {
	c[0], c[1], c[2] = c[0]+times*other[0], c[1]+times*other[1], c[2]+times*other[2]
}

// compound returns the cumulants of a sum of c many terms, each with the given ones.
func (c cumulants) compound(term cumulants) cumulants {
	m := term[0]
	return cumulants{c[0] * m, c[0]*term[1] + c[1]*m*m, c[0]*term[2] + 3*c[1]*m*term[1] + c[2]*m*m*m}
}

// A response holds the weights that give the cumulants of one type's count.
//
// Let y_i(u) be the cumulants that a unit of type i's phi adds to the count when
// u seconds of the horizon are left, and a_ik(u) those that a unit of its
// excitation at decay k adds. Then a_ik is the integral of exp(-rate_k s) y_i(u-s).
// A unit of phi makes events, each of which may count itself and adds its jumps
// times a, so y follows from a in turn. This is the branching process's
// equation for the generating function, to its third order.
type response struct {
	excitation []cumulants // a at the horizon, laid out as a state's excitation
	baseline   []cumulants // the mean of y, by type and then piece of the horizon from its start
	y          []cumulants // by type
}

var errExplodes = errors.New("the model explodes within the horizon: use a shorter one, or a fit whose branching ratio is under 1")

// A solver steps all responses through the horizon. It takes y as straight over
// a step and integrates the decays exactly, so it is stable at any rate.
type solver struct {
	*hx.State
	perPhi    []cumulants   // by type
	values    [][][]float64 // by type, value of its mark and jump, the mark's function
	shares    [][]float64   // by type and value
	responses []response    // by the type that is counted

	width          float64   // of the step
	left, old, new []float64 // by decay: the weights of a and y at the step's start, and of y at its end
	feedback       mat.LU    // solves for y at the step's end, on which a there depends
	forcing        *mat.Dense
	sums           []cumulants // by jump
}

// respond returns the response of each type's count within a horizon.
func respond(ctx context.Context, state *hx.State, perPhi []cumulants, horizon float64) ([]response, error) {
	s, cell := newSolver(state, perPhi), horizon/cells
	for c := range cells {
		widths := slices.Repeat([]float64{cell / math.Ceil(4/max(float64(c), 1))}, int(math.Ceil(4/max(float64(c), 1))))
		if c == 0 {
			widths = firstCell(cell)
		}
		for _, width := range widths {
			if err := s.step(ctx, width, pieces-1-c*pieces/cells, width*pieces/horizon); err != nil {
				return nil, err
			}
		}
	}
	return s.responses, nil
}

// firstCell returns steps that begin at no width and then grow, since y changes fastest at first.
func firstCell(cell float64) []float64 {
	widths, end := []float64{0}, 0.0
	for k := firstSteps - 1; k >= 0; k-- {
		next := cell * math.Pow(stepShrinks, float64(k))
		widths, end = append(widths, next-end), next
	}
	return widths
}

func newSolver(state *hx.State, perPhi []cumulants) *solver {
	types, decays := state.Types(), len(state.Rates)
	s := &solver{State: state, perPhi: perPhi, width: -1, forcing: mat.NewDense(types, types, nil)}
	s.left, s.old, s.new = make([]float64, decays), make([]float64, decays), make([]float64, decays)
	s.sums, s.values = make([]cumulants, state.Marks.Len()), make([][][]float64, types)
	for typ, marks := range state.MarkLaws {
		if len(marks.Values) == 0 {
			marks.Values, marks.Shares = []float64{0}, []float64{1}
		}
		for _, mark := range marks.Values {
			var values []float64
			for _, j := range state.Jumps[typ] {
				values = append(values, state.Marks.At(j.Function, mark))
			}
			s.values[typ] = append(s.values[typ], values)
		}
		s.shares = append(s.shares, marks.Shares)
		s.responses = append(s.responses, response{make([]cumulants, types*decays), make([]cumulants, types*pieces), make([]cumulants, types)})
	}
	return s
}

// setWidth prepares for steps of a width.
func (s *solver) setWidth(width float64) {
	s.width = width
	for k, rate := range s.Rates {
		z := rate * width
		whole, late := 1-z/2+z*z/6, 0.5-z/6+z*z/24
		if z > 1e-3 {
			whole = -math.Expm1(-z) / z
			late = (1 - whole) / z
		}
		s.left[k], s.old[k], s.new[k] = math.Exp(-z), width*(whole-late), width*late
	}
	m := s.forcing
	m.Zero()
	for source, jumps := range s.Jumps {
		row := m.RawRowView(source)
		row[source] = 1
		for i, j := range jumps {
			mean := 0.0
			for v, share := range s.shares[source] {
				mean += share * s.values[source][v][i]
			}
			for _, step := range j.Steps {
				row[step.Target] -= s.perPhi[source][0] * mean * step.Size * s.new[step.Decay]
			}
		}
	}
	s.feedback.Factorize(m)
}

// step adds a step to the time that is left. It lies in a piece of the horizon, and is a share of that.
func (s *solver) step(ctx context.Context, width float64, piece int, share float64) error {
	if width != s.width {
		s.setWidth(width)
	}
	s.carry(piece, share)
	decays := len(s.Rates)
	// Each order is linear in itself, given the lower ones.
	for order := range len(cumulants{}) {
		for counted := range s.responses {
			if err := ctx.Err(); err != nil {
				return err
			}
			for typ := range s.Types() {
				s.forcing.Set(typ, counted, s.perPhi[typ].compound(s.event(typ, counted))[order])
			}
		}
		if s.feedback.SolveTo(s.forcing, false, s.forcing) != nil {
			return errExplodes
		}
		for counted, r := range s.responses {
			for typ := range r.y {
				y := s.forcing.At(typ, counted)
				if order == 0 && !(y > -1e-9 && y < mostOffspring) {
					return errExplodes
				}
				r.y[typ][order] = y
				r.baseline[typ*pieces+piece][order] += share / 2 * y
				for k, weight := range s.new {
					r.excitation[typ*decays+k][order] += weight * y
				}
			}
		}
	}
	return nil
}

// carry takes the responses across a step, with only the part that y at its start gives.
func (s *solver) carry(piece int, share float64) {
	decays := len(s.Rates)
	for _, r := range s.responses {
		for typ, y := range r.y {
			r.baseline[typ*pieces+piece].add(share/2, y)
			for k := range decays {
				var next cumulants
				next.add(s.left[k], r.excitation[typ*decays+k])
				next.add(s.old[k], y)
				r.excitation[typ*decays+k] = next
			}
		}
	}
}

// event returns the cumulants of what one event of a type adds to a count, over its marks.
func (s *solver) event(typ, counted int) cumulants {
	a, decays := s.responses[counted].excitation, len(s.Rates)
	for i, j := range s.Jumps[typ] {
		s.sums[i] = cumulants{}
		for _, step := range j.Steps {
			s.sums[i].add(step.Size, a[int(step.Target)*decays+int(step.Decay)])
		}
	}
	var raw cumulants // moments about 0
	for v, share := range s.shares[typ] {
		var w cumulants
		if typ == counted {
			w[0] = 1
		}
		for i, value := range s.values[typ][v] {
			w.add(value, s.sums[i])
		}
		raw.add(share, cumulants{1, 1, 1}.compound(w))
	}
	return cumulants{1, -1, 2}.compound(raw)
}

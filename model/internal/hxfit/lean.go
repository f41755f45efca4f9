// Kept events lean towards the start of their tick.
//
// The concave fit takes the events of a tick as evenly spread. But the first of
// them, if earlier ticks have caused it, is likelier early in its own, while
// their excitation is higher, and so it leaves less to the next. Leaving that
// out makes beta too high, by about 7% at a tick of 1/beta.

package hxfit

import "github.com/hxsql/hxsql/model/internal/hx"

// lean fits again, with each tick's events as much earlier as the estimate expects them to be.
func (e *estimate) lean() *estimate {
	if !e.Kept() {
		return e
	}
	s := hx.NewState(e.model())
	e.early = make([]float64, len(e.Times))
	for _, w := range e.Windows {
		s.Restart(w.Origin - e.Tick)
		for lo, hi := range e.Instants(w) {
			middle, typ, n := max(w.Origin+e.Times[lo]-e.Tick/2-s.Now, 0), int(e.Types[lo]), float64(hi-lo)
			s.Look(middle + e.Tick/2)
			last := s.Psi(typ) - s.Baseline(typ)
			s.Look(middle)
			// To first order, the shift is the slope of log(psi) times the covariance of the first place with the mean one.
			fall := 2 * (s.Psi(typ) - s.Baseline(typ) - last) / s.Psi(typ)
			s.Advance()
			for i := lo; i < hi; i++ {
				e.early[i] = e.Tick * fall / (2 * (n + 1) * (n + 2))
				s.Jump(int(e.Types[i]), e.Mark(i))
			}
		}
	}
	return e.refit(e.newDesign(e.hats, e.reach, e.eta, e.shape), e.support).climbKernel()
}

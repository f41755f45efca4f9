package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// standardErrors returns those of the parameters that are not fixed, with
// "branching" last, and whether the likelihood is curved in every direction.
// Coordinates on a bound are taken as known, and a parameter that moves with no
// others has a standard error of NaN.
func (s *search) standardErrors(top peak) (errors []Param, curved bool) {
	c, free := s.chart, s.chart.free()
	interior := slices.DeleteFunc(upTo(len(free)), func(k int) bool { return !c.interior(free[k], top.x) })
	covariance, curved := s.covariance(top, interior)

	// The delta method, with each parameter's slope by central differences.
	names, x, branching := c.reportedNames(), slices.Clone(top.x), c.branchingNear(top.x)
	slopes := column.Make(len(names), max(len(interior), 1))
	for k, position := range interior {
		const h = 1e-6
		i := free[position]
		x[i] = top.x[i] + h
		above := append(c.reported(x), branching(x))
		x[i] = top.x[i] - h
		for p, below := range append(c.reported(x), branching(x)) {
			slopes[p][k] = (above[p] - below) / (2 * h)
		}
		x[i] = top.x[i]
	}
	for p, name := range names {
		if c.holds(name) {
			continue
		}
		se, critical := math.NaN(), name == "branching" && c.excessBranching(top.x) > -onLimit
		if variance := quadraticForm(covariance, slopes[p]); curved && variance > 0 && !critical {
			se = math.Sqrt(variance)
		}
		errors = append(errors, Param{name, se})
	}
	return errors, curved
}

func quadraticForm(m *mat.SymDense, v []float64) (sum float64) {
	if m == nil {
		return 0
	}
	for i, a := range v {
		for j := 0; j < len(v) && a != 0; j++ {
			sum += a * m.At(i, j) * v[j]
		}
	}
	return sum
}

// interior reports whether the likelihood settles a coordinate away from its bounds.
func (c *chart) interior(i int, x []float64) bool {
	for _, t := range c.tracks {
		for _, s := range t.scales {
			silent := !slices.ContainsFunc(s.alphas, func(a amplitude) bool { return x[a.ratio]*a.unit > 0 })
			if silent && slices.Contains(s.fade, i) {
				return false
			}
		}
	}
	return !c.coordinates[i].OnBound(x[i])
}

// holds reports whether Fix settles the named parameter.
func (c *chart) holds(name string) bool {
	if len(c.Fix) == 0 {
		return false
	}
	if _, ok := c.Fix[name]; ok {
		return true
	}
	if name == "branching" {
		return !slices.ContainsFunc(c.free(), func(i int) bool { return c.coordinates[i].Role != coord.Mu && c.coordinates[i].Role != coord.Law })
	}
	_, ratioOnly := c.Fix["branching"]
	if name == "alpha" && ratioOnly {
		return c.holds("beta") && (c.kind.form.shape == nil || !c.kind.form.massHasK || c.holds("k"))
	}
	for i, co := range c.coordinates {
		if co.Fixed && slices.Contains(c.aliases(i), name) {
			return true
		}
	}
	return false
}

// reportedNames names the values that reported returns, and then the branching ratio.
func (c *chart) reportedNames() []string {
	var names []string
	for typ, t := range c.tracks {
		names = append(names, c.name("mu", typ, -1))
		for scale, s := range t.scales {
			for source := range s.alphas {
				if names = append(names, c.name("alpha", typ, scale)); c.multi {
					names[len(names)-1] = numbered(names[len(names)-1], source)
				}
			}
			for _, i := range s.fade {
				names = append(names, c.coordinates[i].Name)
			}
		}
	}
	for name := range c.law(c.start()).Parameters() {
		names = append(names, name)
	}
	return append(names, "branching")
}

func (c *chart) reported(x []float64) []float64 {
	s, values := c.estimates(x), make([]float64, 0, len(x)+3)
	for _, t := range s.tracks {
		values = append(values, t.mu)
		for _, sc := range t.scales {
			if values = append(append(values, sc.alpha...), sc.beta); sc.shape != nil {
				values = append(values, sc.k)
			}
		}
	}
	for _, value := range s.law.Parameters() {
		values = append(values, value)
	}
	return values
}

// covariance is that of the given free coordinates: the inverse of the observed
// information, or with Robust the sandwich of that around the scores' products.
func (s *search) covariance(top peak, interior []int) (covariance *mat.SymDense, ok bool) {
	if len(interior) == 0 {
		return nil, true
	}
	submatrix := func(lower []float64, sign float64) *mat.SymDense {
		m, n := mat.NewSymDense(len(interior), nil), len(s.chart.free())
		for i, row := range interior {
			for j, col := range interior[:i+1] {
				m.SetSym(j, i, sign*lower[row*n+col])
			}
		}
		return m
	}
	var factor mat.Cholesky
	covariance = new(mat.SymDense)
	ok = factor.Factorize(submatrix(top.hessian, -1))
	if !ok && s.chart.family.Kinked { // a maximum on a kink has no Hessian to speak of
		ok = factor.Factorize(submatrix(s.scoreProducts(top.x), 1))
	}
	if !ok || factor.InverseTo(covariance) != nil {
		return nil, false
	}
	if s.chart.Robust {
		var sandwich mat.Dense
		sandwich.Product(covariance, submatrix(s.scoreProducts(top.x), 1), covariance)
		covariance = mat.NewSymDense(len(interior), sandwich.RawMatrix().Data)
	}
	return covariance, true
}

// scoreProducts sums, over the gaps, the products of each gap's own gradient in the free coordinates.
func (s *search) scoreProducts(x []float64) []float64 {
	c := s.chart
	o := newObjective(s.Job, c, upTo(len(c.tracks)), c.free())
	copy(o.x, x)
	readers := make([]*reader, len(o.passes))
	for k := range o.passes {
		o.prepare(&o.passes[k], c.law(x).Scorer())
		readers[k] = newReader(s.ev, o.passes[k].track)
	}
	n, ws := len(o.free), column.NewWorkspace()
	defer ws.Release()
	products, scores := make([]float64, n*n), column.Make(n, column.BlockLen)
	for b := 0; b < len(s.ev.Blocks) && !s.Stopped(); b++ {
		block := &s.ev.Blocks[b]
		for i := range scores {
			scores[i] = scores[i][:vec.Pad(block.Len())]
			clear(scores[i])
		}
		for k := range o.passes {
			ws.Reset(block.Len())
			for p, score := range o.passes[k].scores(ws, readers[k].read(ws, block)) {
				for _, d := range o.passes[k].params[p].First {
					if i := o.position[d.I]; i >= 0 {
						vec.Combine(scores[i], 1, scores[i], d.D, score)
					}
				}
			}
		}
		vec.AddGram(products, n, ws.Ones(), scores)
	}
	return products
}

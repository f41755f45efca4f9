// The derivatives of a parameter in the coordinates, for the chain rule.

package coord

import "slices"

// Partials are the derivatives of one parameter in the coordinates: a sparse row
// of the Jacobian, and its own derivatives. Entries with the same indices add up.
type Partials struct {
	First  []Partial
	Second []CrossPartial // both halves of the matrix
}

// A Partial is the derivative D in coordinate I.
type Partial struct {
	I int
	D float64
}

// A CrossPartial is the second derivative D in coordinates I and J.
type CrossPartial struct {
	I, J int
	D    float64
}

// Add adds the derivative d in coordinate i.
func (p *Partials) Add(i int, d float64) { p.First = append(p.First, Partial{i, d}) }

// AddSecond adds the second derivative d in coordinates i and j, to one half of the matrix.
func (p *Partials) AddSecond(i, j int, d float64) { p.Second = append(p.Second, CrossPartial{i, j, d}) }

// AddExp adds the derivatives of a value that is proportional to exp(x[i]) for each i.
func (p *Partials) AddExp(value float64, logs ...int) {
	for _, i := range logs {
		p.Add(i, value)
		for _, j := range logs {
			p.AddSecond(i, j, value)
		}
	}
}

// Extend adds empty partials to a list, in the memory of any that were there before, and returns them.
func Extend(list *[]Partials) *Partials {
	*list = slices.Grow(*list, 1)[:len(*list)+1]
	p := &(*list)[len(*list)-1]
	p.First, p.Second = p.First[:0], p.Second[:0]
	return p
}

// MakePartials returns an empty list with room for n of the usual size, in few allocations.
func MakePartials(n int) []Partials {
	all, first, second := make([]Partials, n), make([]Partial, 2*n), make([]CrossPartial, 3*n)
	for i := range all {
		all[i] = Partials{first[2*i:][:0:2], second[3*i:][:0:3]}
	}
	return all[:0]
}

// What a kernel is to a user, and the list of kernels.

package model

import (
	"fmt"

	"github.com/hxsql/hxsql/model/internal/kernel"
)

// A Kernel is the way in which an event's excitation decays. A model's Alpha and
// Beta are its height and rate; the kernel holds any further parameters.
type Kernel interface {
	// Name returns the kernel's name, as [Model.WithKernel] and [Options] take it.
	Name() string

	params(alpha, beta float64) []Param
	scales(alpha, beta float64) []kernel.Scale
	validate() error
}

// A kernelKind is a kernel whose parameters are unknown.
type kernelKind struct {
	name  string
	decay *kernel.Family
	parse func(m Model, params map[string]float64) (Model, error)
	// build returns the kernel of scales that are sorted fastest first.
	build func(scales []kernel.Scale) Kernel

	manyScales bool // it is a sum of [Options.Scales] decays
	hawkesOnly bool // it is defined under a memoryless law alone
}

var kernelKinds = []*kernelKind{&exponentialKind, &multiExpKind, &powerKind, &gammaKind}

func kernelName(k *kernelKind) string { return k.name }

func findKernel(name string) (*kernelKind, error) {
	return find("kernel", name, kernelKinds, kernelName)
}

// KernelNames returns the names of the kernels.
func KernelNames() []string { return namesOf(kernelKinds, kernelName) }

// simpleKind describes a kernel of one scale by its decay. build is given k, which is 0 when the decay has no shape.
func simpleKind(kind kernelKind, build func(k float64) Kernel) kernelKind {
	kind.name = kind.decay.Name
	kind.build = func(scales []kernel.Scale) Kernel { return build(scales[0].K) }
	kind.parse = func(m Model, params map[string]float64) (Model, error) {
		var names []string
		if kind.decay.Shape != nil {
			names = []string{"k"}
		}
		if _, err := pick("kernel '"+kind.name+"'", params, names...); err != nil {
			return m, err
		}
		m.Kernel = build(params["k"])
		return m, m.Kernel.validate()
	}
	return kind
}

func errHawkesOnly(kind *kernelKind, dist string) error {
	return fmt.Errorf("kernel '%s' belongs to the Hawkes process and cannot go with dist '%s': fit a Hawkes process, or use another kernel", kind.name, dist)
}

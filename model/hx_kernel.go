// The kernels that the model for real markets can have.

package model

import (
	"cmp"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/hxfit"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// An hxKernel is a family of shapes, and the way that an [HX] holds one of them.
type hxKernel struct {
	hxfit.Kernel
	record  func(m *HX, r hxfit.Result)
	shapeOf func(m HX) (hx.Shape, error)
}

var hxKernels = []*hxKernel{&hxFree, &hxExp, &hxMultiExp, &hxOmori}

// HXKernelNames returns the names of the kernels of an [HX]. The first is the default.
func HXKernelNames() (names []string) {
	for _, k := range hxKernels {
		names = append(names, k.Name)
	}
	return names
}

func findHXKernel(name string) (*hxKernel, error) {
	for _, k := range hxKernels {
		if k.Name == cmp.Or(name, hxKernels[0].Name) {
			return k, nil
		}
	}
	return nil, verify.Unknown("kernel", name, HXKernelNames())
}

// Package vec holds the inner loops of the model. Each function is a plain Go
// loop, which defines it, and hands over to a twin in assembly when the
// processor has AVX2 or AVX-512 and the slices' common length is a multiple of
// [Width]. The twins are written by ./gen; the noasm tag leaves them out.
//
// An output may be the same slice as an input.
package vec

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg vec

// Width is the number of elements that the assembly takes at a time.
const Width = 16

// An instructionSet is read by the assembly as one byte.
type instructionSet uint8

const (
	scalar instructionSet = iota
	avx2
	avx512
)

var level = detect()

// Pad rounds n up to a multiple of Width.
func Pad(n int) int { return (n + Width - 1) &^ (Width - 1) }

// vectored reports whether the assembly can take these slices.
func vectored(first []float64, others ...[]float64) bool {
	for _, s := range others {
		if len(s) != len(first) {
			return false
		}
	}
	return level != scalar && len(first) > 0 && len(first)%Width == 0
}

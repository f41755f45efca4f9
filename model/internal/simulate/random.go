// Random numbers that depend only on a seed, the model and the path's number.

package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/special"
)

// A Stream gives each path random numbers of its own, which depend only on a key and the path's number.
type Stream struct {
	*rand.Rand
	source *rand.PCG
	key    uint64
}

// NewStream returns the stream of a key. Start a path before drawing from it.
func NewStream(key uint64) *Stream {
	source := new(rand.PCG)
	return &Stream{rand.New(source), source, key}
}

// Sibling returns a stream with the same key but other numbers.
func (r *Stream) Sibling() *Stream { return NewStream(mix(r.key, 1)) }

// Start begins the numbers of a path.
func (r *Stream) Start(path int) {
	seed := mix(r.key, uint64(path))
	r.source.Seed(seed, mix(seed, r.key))
}

// mix stirs a word into a hash, with the finaliser of SplitMix64.
func mix(hash, word uint64) uint64 {
	z := (hash+special.GoldenStep)*0xd1342543de82ef95 ^ word
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func mixFloats(hash uint64, values ...float64) uint64 {
	for _, v := range values {
		hash = mix(hash, math.Float64bits(v))
	}
	return hash
}

// Key returns a hash of a seed and of every number in the process, so that
// different models draw different numbers. It then stirs in any further data.
func Key(seed uint64, p *process.Process, data ...[]float64) uint64 {
	hash := mixFloats(0, p.Excitation...)
	for _, in := range p.Intensities {
		hash = mixFloats(hash, in.Mu)
		for _, s := range in.Scales {
			hash = mixFloats(mixFloats(hash, s.Beta, s.K), s.Alpha...)
		}
	}
	for _, value := range p.Law.Parameters() {
		hash = mixFloats(hash, value)
	}
	hash = mix(seed, mixFloats(hash, p.Law.Atoms()...))
	for _, values := range data {
		hash = mixFloats(hash, values...)
	}
	return hash
}

// KeyOf is [Key] for a model of another kind, given its numbers.
func KeyOf(seed uint64, numbers []float64) uint64 { return mix(seed, mixFloats(0, numbers...)) }

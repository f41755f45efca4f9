package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/special"
)

// A randomStream gives each path random numbers of its own, which depend only on a key and the path's number.
type randomStream struct {
	*rand.Rand
	source *rand.PCG
	key    uint64
}

func newRandomStream(key uint64) *randomStream {
	source := new(rand.PCG)
	return &randomStream{rand.New(source), source, key}
}

func (r *randomStream) start(path int) {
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

// digest is a hash of every number in the system.
func (s *system) digest() uint64 {
	hash := mixFloats(0, s.excitation...)
	for _, t := range s.tracks {
		hash = mixFloats(hash, t.mu)
		for _, sc := range t.scales {
			hash = mixFloats(mixFloats(hash, sc.beta, sc.k), sc.alpha...)
		}
	}
	for _, value := range s.law.Parameters() {
		hash = mixFloats(hash, value)
	}
	if e, ok := fromEngine(s.law).(Empirical); ok {
		hash = mixFloats(hash, e.sorted...)
	}
	return hash
}

// A State as bytes.

package model

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"math"
)

// A saved state is stateMagic, a byte of version, a byte for adapt and the
// model's fingerprint, then the state's numbers, and last a CRC-32 of all that. Words are little-endian.
const (
	stateMagic   = "hxsql state\n"
	stateVersion = 1
	stateHeader  = len(stateMagic) + 2 + 8
)

// MarshalBinary implements [encoding.BinaryMarshaler]. The bytes do not hold the model.
func (s *State) MarshalBinary() ([]byte, error) {
	data := append([]byte(stateMagic), stateVersion, 0)
	if s.adapt {
		data[len(data)-1] = 1
	}
	data = binary.LittleEndian.AppendUint64(data, s.fingerprint())
	s.numbers(func(x *float64) { data = binary.LittleEndian.AppendUint64(data, math.Float64bits(*x)) })
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. Call it on a state from
// [HX.NewState], with the model and the adapt of the saved one. After an error the state is as it was.
func (s *State) UnmarshalBinary(data []byte) error {
	if s.tracker == nil {
		return errors.New("a saved state needs its model: restore it into a state from HX.NewState")
	}
	size, end := stateHeader, len(data)-crc32.Size
	s.numbers(func(*float64) { size += 8 })
	switch at := len(stateMagic); {
	case end < stateHeader || !bytes.HasPrefix(data, []byte(stateMagic)):
		return errors.New("the bytes are no saved state: give those of State.MarshalBinary")
	case data[at] != stateVersion:
		return fmt.Errorf("the saved state has format version %d, which needs another hxsql", data[at])
	case binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]):
		return errors.New("the saved state is damaged or cut short: feed the session's events to a new state")
	case (data[at+1] == 1) != s.adapt:
		return fmt.Errorf("the state was saved with adapt %v: restore it into one that has the same", !s.adapt)
	case binary.LittleEndian.Uint64(data[at+2:]) != s.fingerprint() || end != size:
		return errors.New("the saved state is another model's: restore it under the fit that made it, or feed the session's events to a new state")
	}
	data = data[stateHeader:]
	s.numbers(func(x *float64) { *x, data = math.Float64frombits(binary.LittleEndian.Uint64(data)), data[8:] })
	return nil
}

func (s *State) numbers(visit func(*float64)) {
	visit(&s.latest)
	s.tracker.Numbers(func(numbers ...*float64) {
		for _, x := range numbers {
			visit(x)
		}
	})
}

// fingerprint hashes the numbers that make the model what it is. They are
// printed, so that the last bits of computed ones, which vary with the processor, do not count.
func (s *State) fingerprint() uint64 {
	hash, t := fnv.New64a(), s.tracker
	text := fmt.Appendf(nil, "%.9g %v %v %v %v %v %v %s", t.Scales, t.Marks, t.Baselines, t.MarkLaws, t.Links, t.Tick, t.Kept, fromEngine(t.Law).Name())
	for _, value := range t.Law.Parameters() {
		text = fmt.Append(text, " ", value)
	}
	hash.Write(text)
	return hash.Sum64()
}

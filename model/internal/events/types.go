// The types of the events at one instant.

package events

import "slices"

// MaxTypes is the most types that a series can have: the values of a byte.
const MaxTypes = 256

// A TypeSet stands for the types of the events at one instant. It is 0 for none,
// and a type plus 1 for that type alone. Larger values point into the series' list of ties.
type TypeSet uint32

const firstTied = MaxTypes + 1

func only(typ int) TypeSet { return TypeSet(typ + 1) }

var everyType = func() (types [MaxTypes]uint8) {
	for typ := range types {
		types[typ] = uint8(typ)
	}
	return types
}()

// Members returns the types in a set, in order. They must not be written to.
func (ev *Series) Members(set TypeSet) []uint8 {
	if set < firstTied {
		return everyType[max(set, 1)-1 : set]
	}
	return ev.tied[set-firstTied]
}

// Has reports whether a set has the type.
func (ev *Series) Has(set TypeSet, typ int) bool {
	if set < firstTied {
		return set == only(typ)
	}
	for _, member := range ev.tied[set-firstTied] {
		if int(member) == typ {
			return true
		}
	}
	return false
}

// Add adds a value to the sum of each type in a set.
func (ev *Series) Add(sums []float64, set TypeSet, value float64) {
	for _, typ := range ev.Members(set) {
		sums[typ] += value
	}
}

// AddEach is [Series.Add] for each of the sets, with its value.
func (ev *Series) AddEach(sums []float64, sets []TypeSet, values []float64) {
	sums, values = sums[:ev.Types], values[:len(sets)]
	for i, set := range sets {
		if typ := uint(set) - 1; typ < uint(len(sums)) {
			sums[typ] += values[i]
		} else {
			ev.Add(sums, set, values[i])
		}
	}
}

// with returns a set with a higher type added.
func (ev *Series) with(set TypeSet, typ int) TypeSet {
	if set == 0 {
		return only(typ)
	}
	if set < firstTied {
		ev.tied = append(ev.tied, append(make([]uint8, 0, 8), uint8(set-1)))
		set = firstTied + TypeSet(len(ev.tied)-1)
	}
	ev.tied[set-firstTied] = append(ev.tied[set-firstTied], uint8(typ))
	return set
}

// Endings returns the types that end each gap of a block, in a series of several types.
func (ev *Series) Endings(b *Block) []TypeSet { return ev.fired[b.Lo:b.Hi] }

// Firings returns the gaps of a block that a type ends, in a series of several types.
func (ev *Series) Firings(b *Block, typ int) []int32 {
	gaps := ev.firings[typ]
	lo, _ := slices.BinarySearch(gaps, int32(b.Lo))
	n, _ := slices.BinarySearch(gaps[lo:min(lo+b.Len(), len(gaps))], int32(b.Hi))
	return gaps[lo : lo+n]
}

// KnowsWait reports whether the wait for a type's first event in a session has a known start.
func (ev *Series) KnowsWait(s *Session, typ int) bool {
	return s.Opening == 0 || ev.Has(s.Opening, typ)
}

// A Share says that an event of some type counts as a jump of Weight in Column.
// Types whose effects keep their proportions can so be followed as one.
type Share struct {
	Column int
	Weight float64
}

var unshared = func() (shares [MaxTypes]Share) {
	for typ := range shares {
		shares[typ] = Share{typ, 1}
	}
	return shares
}()

// Unshared returns the shares that give each type a column of its own. They must not be written to.
func (ev *Series) Unshared() []Share { return unshared[:ev.Types] }

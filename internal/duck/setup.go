package duck

import (
	"runtime/cgo"
	"sync"
	"sync/atomic"
)

// A Setup is what the rows of a group have in common, such as their parsed
// options. Equal ones are one object, which lives as long as any group uses it.
type Setup struct {
	Value Layout

	key    string
	width  int
	handle cgo.Handle
	refs   atomic.Int64
}

// A Layout is the part of a Setup that its function defines.
type Layout interface {
	// Width returns the number of words in a row.
	Width() int
	// Close is called when no group needs the layout any more.
	Close()
}

var setups = struct {
	sync.Mutex
	byKey map[string]*Setup
}{byKey: map[string]*Setup{}}

// Intern returns the setup that the key stands for, and builds it if there is
// none. The caller releases it. build must take nothing from the budget, which
// may release setups to make room.
func Intern(key []byte, build func() (Layout, error)) (*Setup, error) {
	setups.Lock()
	defer setups.Unlock()
	s := setups.byKey[string(key)]
	if s == nil {
		layout, err := build()
		if err != nil {
			return nil, err
		}
		s = &Setup{Value: layout, key: string(key), width: layout.Width()}
		s.handle = cgo.NewHandle(s)
		setups.byKey[s.key] = s
	}
	s.refs.Add(1)
	return s, nil
}

// Is reports whether the key stands for s, which may be nil.
func (s *Setup) Is(key []byte) bool { return s != nil && s.key == string(key) }

// Release gives back what Intern returned.
func (s *Setup) Release() {
	if s.refs.Add(-1) > 0 {
		return
	}
	setups.Lock()
	defer setups.Unlock()
	if s.refs.Load() == 0 && setups.byKey[s.key] == s { // Intern may have revived it
		delete(setups.byKey, s.key)
		s.handle.Delete()
		s.Value.Close()
	}
}

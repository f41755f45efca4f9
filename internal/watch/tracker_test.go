package watch

import (
	"context"
	"testing"
)

// A scene is a database on which the query "victim" has been cancelled.
type scene struct {
	Tracker
	victim    ID
	strangers int
}

func newScene(t *testing.T) *scene {
	s := new(scene)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s.victim = s.Begin(ctx)
	s.Connections.Add(2)
	return s
}

func TestEndingNeedsProof(t *testing.T) {
	for name, c := range map[string]struct {
		origin func(*scene) Origin
		ended  bool
	}{
		"no other query": {func(*scene) Origin { return Here(0) }, true},
		"its own thread": {func(s *scene) Origin {
			s.Begin(t.Context())
			s.strangers++
			return Here(s.victim)
		}, true},
		"the other began later": {func(s *scene) Origin {
			defer s.Begin(t.Context())
			return Here(0)
		}, true},
		"it could be the other's": {func(s *scene) Origin {
			s.Begin(t.Context())
			return Here(0)
		}, false},
		"it could be a stranger's": {func(s *scene) Origin {
			s.strangers++
			return Here(0)
		}, false},
		"a stranger's, on the thread of another database's query": {func(s *scene) Origin {
			s.strangers++
			return Here(NewID())
		}, false},
	} {
		s := newScene(t)
		origin := s.Vet(c.origin(s))
		s.End(s.victim)
		origins := map[Origin]bool{origin: true}
		s.KeepEnded(origins, func() (int, error) { return 2 + s.strangers, nil })
		if origins[origin] != c.ended || Here(0) == origin {
			t.Errorf("%s: ended %v; later work has the same origin: %v", name, origins[origin], Here(0) == origin)
		}
	}
}

func TestStopNeedsProof(t *testing.T) {
	for name, c := range map[string]struct {
		origin          func(*scene) Origin
		stopped, spared bool
	}{
		"its own thread": {func(s *scene) Origin {
			s.Begin(t.Context())
			s.strangers++
			return Here(0).Join(Here(s.victim))
		}, true, false},
		"another's thread": {func(s *scene) Origin { return Here(s.Begin(t.Context())).Join(Here(0)) }, false, false},
		"no other query":   {func(*scene) Origin { return Here(0) }, true, false},
		"the other began later": {func(s *scene) Origin {
			origin := Here(0)
			s.Begin(t.Context())
			return origin.Join(Here(0))
		}, true, false},
		"the other has ended": {func(s *scene) Origin {
			defer s.End(s.Begin(t.Context()))
			return Here(0)
		}, true, false},
		"it could be the other's": {func(s *scene) Origin {
			s.Begin(t.Context())
			return Here(0)
		}, false, true},
		"it could be a stranger's": {func(s *scene) Origin {
			s.strangers++
			return Here(0)
		}, false, true},
		"it is older than the query": {func(s *scene) Origin {
			origin := Here(0)
			s.victim = s.Begin(t.Context())
			return origin
		}, false, false},
	} {
		s := newScene(t)
		ctx, end := s.Job(c.origin(s))
		spared := s.Stop(s.victim, func() (int, error) { return 2 + s.strangers, nil })
		if stopped := ctx.Err() != nil; stopped != c.stopped || spared != c.spared {
			t.Errorf("%s: stopped %v, spared %v", name, stopped, spared)
		}
		end()
	}
}

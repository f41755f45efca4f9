package duck

import "github.com/hxsql/hxsql/internal/budget"

// A visit is one callback's access to groups. The leases that it has entered
// are not freed before it ends. The zero value is ready.
type visit struct {
	entered map[leaseID]*stay // nil for a lease that is gone
	// Neighbouring groups mostly share a lease.
	lastID leaseID
	last   *stay
}

// A stay is the part of a visit that concerns one lease.
type stay struct {
	*lease
	destroyed int // groups
}

// enter returns nil if the lease is gone, or if id is 0.
func (v *visit) enter(id leaseID) *stay {
	if id != v.lastID {
		v.turnTo(id)
	}
	return v.last
}

func (v *visit) turnTo(id leaseID) {
	s, known := v.entered[id]
	if !known && id != 0 {
		leases.Lock()
		defer leases.Unlock()
		s = v.record(id, leases.byID[id])
	}
	v.lastID, v.last = id, s
}

// record notes a lease that the visit has not met. The ledger is locked.
func (v *visit) record(id leaseID, l *lease) (s *stay) {
	if v.entered == nil {
		v.entered = map[leaseID]*stay{}
	}
	if l != nil {
		l.visitors++
		s = &stay{lease: l}
	}
	v.entered[id] = s
	return s
}

// lost reports whether the group was evicted.
func (v *visit) lost(g *Group) bool { return v.enter(g.lease) == nil && g.lease != 0 }

// admit readies groups to be added to.
func (v *visit) admit(groups []*Group, t tenant) {
	var unleased, lost []*Group
	for i, g := range groups {
		if v.enter(g.lease) != nil {
			continue
		}
		if unleased == nil {
			unleased = groups[i:]
		}
		if g.lease != 0 {
			*g, lost = Group{}, append(lost, g)
		}
	}
	if unleased != nil {
		v.enrol(unleased, t)
	}
	if lost != nil {
		Fail(lost, budget.Exceeded())
	}
}

// enrol puts the groups that have no lease on the tenant's.
func (v *visit) enrol(groups []*Group, t tenant) {
	t.origin = t.db.queries.Vet(t.origin)
	leases.Lock()
	defer leases.Unlock()
	l := leases.openFor(t)
	if v.entered[l.id] == nil {
		v.record(l.id, l)
	}
	for _, g := range groups {
		if g.lease == 0 {
			l.enrol(g)
		}
	}
}

// destroy frees all that the groups hold, and leaves them as new.
func (v *visit) destroy(groups []*Group) {
	for _, g := range groups {
		if s := v.enter(g.lease); s != nil {
			g.holding.release()
			s.destroyed++
		}
		*g = Group{}
	}
}

// end leaves the leases, and frees those that have ended.
func (v *visit) end() {
	var unreachable []*lease
	leases.Lock()
	for _, s := range v.entered {
		if s == nil {
			continue
		}
		s.visitors--
		s.groups -= s.destroyed
		s.lastUse = leases.newest
		if s.destroyed > 0 {
			leases.seal(s.lease)
		}
		if (s.groups == 0 || s.revoked) && leases.remove(s.lease) {
			unreachable = append(unreachable, s.lease)
		}
	}
	leases.Unlock()
	for _, l := range unreachable {
		l.free()
	}
}

package duck

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"github.com/hxsql/hxsql/internal/cores"
	"github.com/hxsql/hxsql/internal/watch"
)

// An Aggregate is one overload of an aggregate function that sees all the rows
// of a group at once.
type Aggregate struct {
	Params []*Type
	Result *Type
	// Update adds a chunk of rows to their groups. An error fails all of those.
	Update func(in *Chunk) error
	// Finalize writes the result of groups[i] to row offset+i.
	Finalize func(call Call, groups []*Group, out *Vector, offset int) error
}

// A Chunk is the arguments of some rows, and the group of each row.
type Chunk struct {
	Args   []*Vector
	Groups []*Group
	origin watch.Origin
}

// Adopt gives a setup to the groups of the rows from..to. It must come before
// Append, and a group that has another setup fails.
func (c *Chunk) Adopt(from, to int, s *Setup) {
	for _, g := range c.Groups[from:to] {
		if g.setup != s.handle {
			g.adopt(s, c.origin)
		}
	}
}

// Append adds the i-th row of words to groups[i]. The groups share a setup.
func Append(groups []*Group, words []int64) {
	width := len(words) / max(1, len(groups))
	for i := 0; i < len(groups); {
		g, end := groups[i], i+1
		for end < len(groups) && groups[end] == g {
			end++
		}
		if end == i+1 && width == 1 && g.room > 0 {
			// Interleaved ticks, where a call for each row would double the cost.
			*g.newest.block.word(g.newest.words) = words[i]
			g.newest.words++
			g.words++
			g.room--
		} else {
			g.add(words[i*width : end*width])
		}
		i = end
	}
}

func (r *registrar) aggregates(name string, overloads []Aggregate) bool {
	if len(overloads) == 0 {
		return true
	}
	set := C.hx_create_aggregate_function_set(r.scope.text(name))
	defer C.hx_destroy_aggregate_function_set(&set)
	for _, a := range overloads {
		f := C.hx_create_aggregate_function()
		C.hx_aggregate_function_set_name(f, r.scope.text(name))
		for _, t := range a.Params {
			C.hx_aggregate_function_add_parameter(f, r.scope.logical(t))
		}
		C.hx_aggregate_function_set_return_type(f, r.scope.logical(a.Result))
		C.hx_aggregate_function_set_special_handling(f)
		r.db.aggregates.Add(1)
		C.hx_wire_aggregate(f, newHandle(name, r.db, a))
		C.hx_add_aggregate_function_to_set(set, f)
		C.hx_destroy_aggregate_function(&f)
	}
	return C.hx_register_aggregate_function_set(r.connection, set) == success
}

func groupsAt(states *C.duckdb_aggregate_state, n int) []*Group {
	return unsafe.Slice((**Group)(unsafe.Pointer(states)), n)
}

// visitGroups is guard for an aggregate. On failure it destroys the groups, for
// after an error DuckDB may not.
func visitGroups(name string, info C.duckdb_function_info, groups []*Group, body func(*visit) error) {
	var v visit
	defer v.end()
	fail := func(message *C.char) { C.hx_aggregate_function_set_error(info, message) }
	if !guard(name, fail, func() error { return body(&v) }) {
		v.destroy(groups)
	}
}

//export hxUpdate
func hxUpdate(info C.duckdb_function_info, handle C.uintptr_t, query C.uint64_t, chunk C.duckdb_data_chunk, states *C.duckdb_aggregate_state) {
	f := behind[Aggregate](handle)
	groups := groupsAt(states, int(C.hx_data_chunk_get_size(chunk)))
	visitGroups(f.name, info, groups, func(v *visit) error {
		origin := watch.Here(watch.ID(query))
		v.admit(groups, tenant{f.db, origin})
		err := cores.Protect(func() error {
			args, _ := arguments(chunk)
			return f.body.Update(&Chunk{args, groups, origin})
		})
		if err != nil {
			Fail(groups, err)
		}
		return v.overdue(groups)
	})
}

//export hxCombine
func hxCombine(info C.duckdb_function_info, handle C.uintptr_t, query C.uint64_t, from, to *C.duckdb_aggregate_state, n C.idx_t) {
	f, sources, targets := behind[Aggregate](handle), groupsAt(from, int(n)), groupsAt(to, int(n))
	visitGroups(f.name, info, nil, func(v *visit) error {
		origin := watch.Here(watch.ID(query))
		v.admit(targets, tenant{f.db, origin})
		for i, g := range targets {
			if err := v.err(sources[i]); err != nil {
				g.fail(err)
			} else {
				g.absorb(sources[i], origin)
			}
		}
		return nil
	})
}

//export hxFinalize
func hxFinalize(info C.duckdb_function_info, handle C.uintptr_t, query C.uint64_t, states *C.duckdb_aggregate_state, n C.idx_t, result C.duckdb_vector, offset C.idx_t) {
	f, groups := behind[Aggregate](handle), groupsAt(states, int(n))
	visitGroups(f.name, info, groups, func(v *visit) error {
		origin := watch.Here(watch.ID(query))
		for _, g := range groups {
			if err := v.err(g); err != nil {
				return err
			}
			origin = origin.Join(g.origin)
		}
		call, end := f.db.call(origin)
		defer end()
		out := output(result, f.body.Result)
		defer out.flush()
		return f.body.Finalize(call, groups, out, int(offset))
	})
}

//export hxDestroy
func hxDestroy(states *C.duckdb_aggregate_state, n C.idx_t) {
	var v visit
	defer v.end()
	v.destroy(groupsAt(states, int(n)))
}

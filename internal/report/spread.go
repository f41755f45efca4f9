package report

import "slices"

// spread picks at most n of the items, in their order: as equally as can be from each symbol, and evenly within one.
func spread[T any](items []T, n int, symbol func(T) string) []T {
	var symbols []string
	members := map[string][]int{}
	for i, item := range items {
		name := symbol(item)
		if members[name] == nil {
			symbols = append(symbols, name)
		}
		members[name] = append(members[name], i)
	}
	quota := map[string]int{}
	for left := min(n, len(items)); left > 0; {
		open := slices.DeleteFunc(slices.Clone(symbols), func(name string) bool { return quota[name] == len(members[name]) })
		for _, name := range evenly(open, min(left, len(open))) {
			quota[name]++
			left--
		}
	}
	var positions []int
	for _, name := range symbols {
		positions = append(positions, evenly(members[name], quota[name])...)
	}
	slices.Sort(positions)
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = items[position]
	}
	return picked
}

// evenly returns n of the items at equal steps, from the first.
func evenly[T any](items []T, n int) []T {
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*len(items)/n]
	}
	return picked
}

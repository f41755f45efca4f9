package catalog

import "sync"

// ballast paces the garbage collector. Rows are buffered outside Go's heap,
// which stays so small that the collector would run after every few fits, and
// take a quarter of the time. This array counts as live, so the collector waits
// for as much garbage; it is never touched, so it takes no memory itself. Unlike
// GOGC, it hardly affects a host program that has a large heap of its own.
var ballast = sync.OnceValue(func() []byte { return make([]byte, 32<<20) })

//go:build !unix

package timing

import "time"

// cpuTime falls back on the clock, which is the same on one core of an idle machine.
func cpuTime() time.Duration { return time.Since(started) }

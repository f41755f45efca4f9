// Package progress shows, on a terminal only, that long work is under way.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/hxsql/hxsql/internal/terminal"
)

const (
	patience   = 500 * time.Millisecond // quicker work shows nothing
	refresh    = 100 * time.Millisecond
	standstill = time.Second // a share that has not grown for this long says nothing of the time left
	barWidth   = 20
	eraseLine  = "\r\x1b[K"
)

var spinner = []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")

// Start shows a spinner, the label and the time taken, until stop is called.
// Stop erases the line, and may be called more than once.
func Start(w io.Writer, label string) (stop func()) {
	return StartBar(w, label, func() float64 { return 0 })
}

// StartBar is Start with a bar, which shows while done gives a share that is
// growing. It calls done from another goroutine.
func StartBar(w io.Writer, label string, done func() float64) (stop func()) {
	if !terminal.Capable(w) {
		return func() {}
	}
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		start := time.Now()
		select {
		case <-quit:
			return
		case <-time.After(patience):
		}
		defer fmt.Fprint(w, eraseLine)
		m := meter{share: done(), grown: -standstill}
		for {
			elapsed := time.Since(start)
			text := line(label, elapsed, m.credible(done(), elapsed))
			fmt.Fprint(w, eraseLine, terminal.Truncate(text, terminal.Columns(w)-1))
			select {
			case <-quit:
				return
			case <-time.After(refresh):
			}
		}
	})
	return sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
	})
}

// A meter tells a share that follows the work from one that does not. DuckDB's
// counts the rows read from tables, so it stands still, often at 99%, while
// events are simulated or fitted.
type meter struct {
	share float64
	grown time.Duration // when it last did
}

// credible returns the share, or 0 if it should not be shown.
func (m *meter) credible(share float64, now time.Duration) float64 {
	const allRead = 0.99
	if share > m.share {
		m.grown = now
	}
	if m.share = share; share >= allRead || now-m.grown >= standstill {
		return 0
	}
	return share
}

func line(label string, elapsed time.Duration, done float64) string {
	if done > 0 && done < 1 {
		filled := int(done * barWidth)
		label += fmt.Sprintf(" %s%s %2d%%", strings.Repeat("█", filled), strings.Repeat("░", barWidth-filled), int(done*100))
	}
	frame := spinner[int(elapsed/refresh)%len(spinner)]
	return fmt.Sprintf("%c %s  %.1f s  (Ctrl-C stops it) ", frame, label, elapsed.Seconds())
}

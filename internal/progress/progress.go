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
	patience  = 500 * time.Millisecond // quicker work shows nothing
	refresh   = 100 * time.Millisecond
	barWidth  = 20
	eraseLine = "\r\x1b[K"
)

var spinner = []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")

// Start shows a spinner, the label and the time taken, until stop is called.
// Stop erases the line, and may be called more than once.
func Start(w io.Writer, label string) (stop func()) {
	return StartBar(w, label, func() float64 { return 0 })
}

// StartBar is Start with a bar, which shows while done gives a share strictly
// between 0 and 1. It calls done from another goroutine.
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
		for {
			text := line(label, time.Since(start), done())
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

func line(label string, elapsed time.Duration, done float64) string {
	if done > 0 && done < 1 {
		filled := int(done * barWidth)
		label += fmt.Sprintf(" %s%s %2d%%", strings.Repeat("█", filled), strings.Repeat("░", barWidth-filled), int(done*100))
	}
	frame := spinner[int(elapsed/refresh)%len(spinner)]
	return fmt.Sprintf("%c %s  %.1f s  (Ctrl-C stops it) ", frame, label, elapsed.Seconds())
}

//go:build unix

package shell

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/hinshun/vt10x"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// Keys.
const (
	enter, tab   = "\r", "\t"
	up           = "\x1b[A"
	ctrlC, ctrlD = "\x03", "\x04"
	ctrlU        = "\x15"
)

// console is the real hxsql on a pseudo-terminal, with an emulated screen.
type console struct {
	t       *testing.T
	process *exec.Cmd
	keys    io.Writer
	screen  vt10x.Terminal
}

func startConsole(t *testing.T, home string, args ...string) *console {
	t.Helper()
	const columns, rows = 80, 24
	process := exec.Command(hxtest.Binary(t), args...)
	process.Dir = home
	process.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=", "HOME="+home, "INPUTRC="+os.DevNull,
		"HXSQL_HISTORY="+filepath.Join(home, "history"))
	master, err := pty.StartWithSize(process, &pty.Winsize{Cols: columns, Rows: rows})
	hxtest.Must(t, err)
	t.Cleanup(func() { _, _, _ = process.Process.Kill(), process.Wait(), master.Close() }) // it may have ended
	c := &console{t, process, master, vt10x.New(vt10x.WithSize(columns, rows))}
	go func() {
		for output := bufio.NewReader(master); c.screen.Parse(output) == nil; { //nolint:revive // the condition does the work
		}
	}()
	c.await("hxsql>")
	return c
}

func (c *console) press(keys ...string) {
	c.t.Helper()
	_, err := io.WriteString(c.keys, strings.Join(keys, ""))
	hxtest.Must(c.t, err)
}

// text is the screen without the blanks at the ends of its lines, and at its own.
func (c *console) text() string {
	var b strings.Builder
	for line := range strings.Lines(c.screen.String()) {
		b.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return strings.TrimSpace(b.String())
}

// await waits until the screen ends in want.
func (c *console) await(want string) {
	c.t.Helper()
	c.awaitThat(want, strings.HasSuffix)
}

func (c *console) awaitThat(want string, holds func(screen, want string) bool) {
	c.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(c.text(), want); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("waited for\n%s\nbut the screen is\n%s", want, c.text())
		}
	}
}

func TestTerminalPaste(t *testing.T) {
	c := startConsole(t, t.TempDir(), "-list", "-noheader")
	c.press("\x1b[200~", "SELECT 'é;\tx' LIKE 'é;_x',\r6 * 7;\rSELECT 1 + 1;\r", "\x1b[201~")
	c.await("       6 * 7;\n       SELECT 1 + 1;") // nothing has run, and the tab completed nothing
	c.press(enter)
	c.await("\ntrue|42\n2\nhxsql>")
}

func TestTerminalEditsLinesOnTheLastRow(t *testing.T) {
	c := startConsole(t, t.TempDir(), "-list", "-noheader")
	c.press("FROM range(30);", enter)
	c.await("29\nhxsql>")
	c.press("SELECT 1", enter, "+ 2", enter, "+ 3;")
	c.await("28\n29\nhxsql> SELECT 1\n       + 2\n       + 3;")
	c.press(up, "0", enter)
	c.await("29\nhxsql> SELECT 1\n       + 20\n       + 3;\n24\nhxsql>")
}

func TestTerminalCompletion(t *testing.T) {
	c := startConsole(t, t.TempDir(), "-list", "-cmd", "CREATE TABLE quotes AS SELECT 5 AS mid_price, 6 AS größe")
	c.press("SELECT mid_p", tab, ",größe,sum(mid_", tab, ") s FROM quo", tab, " GROUP BY ALL;", enter)
	c.await("mid_price|größe|s\n5|6|5\nhxsql>")
	c.press("SELECT flex_fi", tab, "(mid_price,{dis", tab, "'wei", tab)
	c.await("hxsql> SELECT flex_fit(mid_price,{dist: 'weibull'")
	c.press(ctrlU, "SELECT größ", tab, "!")
	c.await("hxsql> SELECT größ!") // the editor cannot complete here, and must leave the text alone
	c.press(ctrlU, ".ma", tab)
	c.await("hxsql> .ma\n.manual  .maxrows  .maxwidth")
	c.press("xr", tab)
	c.await("hxsql> .maxrows")
}

func TestTerminalHistoryOutlivesTheShell(t *testing.T) {
	home := t.TempDir()
	c := startConsole(t, home, "-list", "-noheader")
	c.press("SELECT 40", enter, "+ 2;", enter)
	c.await("42\nhxsql>")
	c.press(ctrlD)
	hxtest.Must(t, c.process.Wait())

	c = startConsole(t, home, "-list", "-noheader")
	c.press(up, enter)
	c.await("hxsql> SELECT 40\n       + 2;\n42\nhxsql>")
	c.press(".quit", enter)
	hxtest.Must(t, c.process.Wait())
}

func TestTerminalHighlightsAndSurvivesErrors(t *testing.T) {
	c := startConsole(t, t.TempDir())
	c.press("SELECT x, 'y'")
	c.await("SELECT x, 'y'")
	c.screen.Lock()
	row := c.screen.Cursor().Y
	keyword, name, text := c.screen.Cell(7, row).FG, c.screen.Cell(14, row).FG, c.screen.Cell(18, row).FG
	c.screen.Unlock()
	if keyword != vt10x.Green || name != vt10x.DefaultFG || text != vt10x.Yellow {
		t.Errorf("the colours are %v, %v and %v", keyword, name, text)
	}
	c.press(";", enter)
	c.await("^\nhxsql>")
	c.press("SELECT 'dropped")
	c.await("'dropped")
	c.press(ctrlC)
	c.await("\nhxsql>")
	c.press("FROM range(1000);", enter)
	c.await("1000 rows (40 shown), 1 column\nhxsql>")
}

func TestTerminalCtrlCStopsAFit(t *testing.T) {
	c := startConsole(t, t.TempDir(), "-list", "-noheader", "-cmd",
		"CREATE TABLE ticks AS SELECT ts FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 400000)")
	c.press("SELECT flex_fit(ts, {dist: 'mixture', kernel: 'multiexp', scales: 4}) FROM ticks;", enter)
	c.awaitThat("Ctrl-C stops it", strings.Contains) // by now the rows are read, and the fit has far to go
	pressed := time.Now()
	c.press(ctrlC)
	c.await("\nInterrupted.\nhxsql>")
	c.press("SELECT count(*) FROM ticks;", enter) // it would have to wait for a fit that ran on
	c.await("\n400000\nhxsql>")
	if waited := time.Since(pressed); waited > time.Second {
		t.Errorf("the shell took %v to answer", waited)
	} else {
		t.Log("answered in", waited)
	}
}

func TestTerminalShowsNoShareOfWorkThatDuckDBCannotSee(t *testing.T) {
	c := startConsole(t, t.TempDir(), "-cmd",
		"CREATE TABLE ticks AS SELECT ts FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 400000)")
	for _, query := range []string{
		"SELECT flex_fit(ts, {dist: 'mixture', kernel: 'multiexp', scales: 4}) FROM ticks;",
		"FROM flex_simulate({mu: 1, alpha: 0.5, beta: 1}, n := 3e9);",
	} {
		c.press(query, enter)
		c.awaitThat("Ctrl-C stops it", strings.Contains)
		if screen := c.text(); strings.Contains(screen, "99%") {
			t.Errorf("the screen is\n%s", screen)
		}
		c.press(ctrlC)
		c.await("\nInterrupted.\nhxsql>")
	}
}

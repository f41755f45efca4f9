package shell

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/reeflective/readline"
	"github.com/reeflective/readline/inputrc"

	"github.com/hxsql/hxsql/internal/sqltext"
	"github.com/hxsql/hxsql/internal/terminal"
)

const prompt = "hxsql> "

func (s *Shell) newEditor(ctx context.Context) (*readline.Shell, error) {
	painter := terminal.PainterFor(s.stdout)
	editor := readline.NewShell(inputrc.WithApp("hxsql"))
	editor.Prompt.Primary(func() string {
		return s.makeRoom(string(*editor.Line())) + painter.Paint(terminal.Bold, prompt)
	})
	editor.AcceptMultiline = func(line []rune) bool { return sqltext.Complete(string(line)) }
	editor.PasteTransformer = func(text string) string { return strings.TrimSuffix(text, "\n") }
	editor.SyntaxHighlighter = s.newHighlighter(ctx, painter).highlight
	editor.Completer = func(line []rune, cursor int) readline.Completions {
		return s.complete(ctx, string(line[:cursor])).menu(string(line[:cursor]))
	}
	for name, on := range map[string]bool{
		"enable-bracketed-paste":       true,
		"completion-ignore-case":       true,
		"menu-complete-display-prefix": true, // Tab inserts what the candidates share, as in bash
		"input-meta":                   true, // these three let text beyond ASCII through
		"output-meta":                  true,
		"convert-meta":                 false,
		"cursor-position-probe":        false, // it swallows keys that are typed ahead; see makeRoom
		"multiline-column":             false,
	} {
		if err := editor.Config.Set(name, on); err != nil {
			return nil, err
		}
	}
	moveByLines(editor.Config)
	if path := historyPath(); path != "" {
		editor.History.AddFromFile("history", path)
	}
	return editor, nil
}

// moveByLines makes the keys for the history move within an entry first.
func moveByLines(config *inputrc.Config) {
	better := map[string]string{"previous-history": "up-line-or-history", "next-history": "down-line-or-history"}
	for _, keymap := range config.Binds {
		for keys, bind := range keymap {
			if action, ok := better[bind.Action]; ok {
				keymap[keys] = inputrc.Bind{Action: action}
			}
		}
	}
}

// makeRoom scrolls the screen, if need be, so that the entry and one more row
// fit below the cursor. The editor loses its place on the last row unless it
// may ask the terminal where the cursor is.
func (s *Shell) makeRoom(entry string) string {
	const down, up = "\x1bD", "\x1b[A" // only this way down scrolls
	width, height := terminal.Size(s.stdout)
	rows := 0
	for line := range strings.SplitSeq(entry, "\n") {
		rows += 1 + (len(prompt)+terminal.Width(line))/max(width, 1)
	}
	rows = max(min(rows, height-1), 0)
	return strings.Repeat(down, rows) + strings.Repeat(up, rows)
}

// historyPath is the file that keeps the entries, or "" if none does.
func historyPath() string {
	if path, set := os.LookupEnv("HXSQL_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".hxsql_history")
}

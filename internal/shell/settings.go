package shell

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/udf"
)

// modeAliases are the names that DuckDB's own shell has for our modes.
var modeAliases = map[string]render.Mode{"duckbox": render.Table, "box": render.Table, "ndjson": render.JSONLines, "tabs": render.List}

func modeNames() []string {
	var names []string
	for _, mode := range render.Modes() {
		names = append(names, string(mode))
	}
	return names
}

func (s *Shell) setMode(_ context.Context, args arguments) error {
	if len(args) == 0 {
		return s.show(string(s.format.Mode))
	}
	name := strings.ToLower(args[0].text)
	mode, ok := modeAliases[name]
	if !ok {
		mode = render.Mode(name)
	}
	if !slices.Contains(render.Modes(), mode) {
		return fmt.Errorf("unknown mode %s; the modes are %s", args[0].text, strings.Join(modeNames(), ", "))
	}
	s.format.Mode, s.modeSet = mode, true
	if mode == render.CSV || mode == render.List { // as in DuckDB, a mode brings its own separators
		s.format.Separator, s.format.Newline = nil, nil
	}
	if name == "tabs" {
		s.format.Separator = new("\t")
	}
	return nil
}

var escapes = strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`)

// Unescape reads \t, \n, \r and \\ in a separator or other text that is hard to type.
func Unescape(text string) string { return escapes.Replace(text) }

func (s *Shell) setSeparator(_ context.Context, args arguments) error {
	s.format.Separator = new(Unescape(args[0].text))
	if len(args) > 1 {
		s.format.Newline = new(Unescape(args[1].text))
	}
	return nil
}

func (s *Shell) setNullValue(_ context.Context, args arguments) error {
	s.format.Null = &args[0].text
	return nil
}

// toggle makes a command that takes on or off.
func toggle(set func(s *Shell, on bool)) func(*Shell, context.Context, arguments) error {
	return func(s *Shell, _ context.Context, args arguments) error {
		on, err := parseSwitch(args[0].text)
		if err == nil {
			set(s, on)
		}
		return err
	}
}

func (s *Shell) setMaxRows(_ context.Context, args arguments) error {
	if len(args) == 0 {
		return s.show(strconv.Itoa(s.formatFor(s.stdout, nil).MaxRows))
	}
	n, err := parseLimit(args[0].text)
	if err == nil {
		s.format.MaxRows, s.maxRowsSet = n, true
	}
	return err
}

func (s *Shell) setMaxWidth(_ context.Context, args arguments) error {
	if len(args) == 0 {
		return s.show(strconv.Itoa(s.format.Width))
	}
	n, err := parseLimit(args[0].text)
	if err == nil {
		s.format.Width = n
	}
	return err
}

// setMemory sets the budget for buffered events, which memory_limit does not see.
func (s *Shell) setMemory(ctx context.Context, args arguments) error {
	if len(args) > 0 {
		_, err := s.db.conn.ExecContext(ctx, "FROM hxsql_settings(memory_budget := "+quote.String(strings.Trim(args[0].rest, `'"`))+")")
		return err
	}
	return s.show(humanize.Bytes(uint64(udf.MemoryBudget())))
}

// show prints a setting. That is no result, so it is never redirected.
func (s *Shell) show(value string) error {
	_, err := fmt.Fprintln(s.stdout, value)
	return err
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "on", "yes", "true", "1":
		return true, nil
	case "off", "no", "false", "0":
		return false, nil
	}
	return false, errUsage
}

// parseLimit reads a count, of which 0 or DuckDB's -1 means none.
func parseLimit(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		return 0, errUsage
	}
	return max(int(n), 0), nil
}

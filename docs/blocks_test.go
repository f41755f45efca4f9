package docs

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A block is a fenced piece of a page.
type block struct {
	line      int // of the opening fence
	language  string
	text      string
	directive string
	argument  string
}

var (
	fencePattern     = regexp.MustCompile("^(\\s*)(```+)\\s*(\\w*)")
	directivePattern = regexp.MustCompile(`^\s*<!-- example: (\w+) ?(.*?) ?-->\s*$`)
)

// parseBlocks reads lines and not a Markdown tree, which would hide the blocks inside comments.
func parseBlocks(page string) ([]block, error) {
	var blocks []block
	lines := strings.Split(page, "\n")
	for i := 0; i < len(lines); i++ {
		var b block
		if m := directivePattern.FindStringSubmatch(lines[i]); m != nil && i+1 < len(lines) {
			b.directive, b.argument = m[1], m[2]
			i++
		}
		fence := fencePattern.FindStringSubmatch(lines[i])
		if fence == nil {
			if b.directive != "" {
				return nil, fmt.Errorf("line %d: a directive must stand just above a block", i)
			}
			continue
		}
		b.line, b.language = i+1, fence[3]
		body := lines[i+1:]
		length := slices.IndexFunc(body, func(line string) bool { return strings.TrimSpace(line) == fence[2] })
		if length < 0 {
			return nil, fmt.Errorf("line %d: the block is not closed", b.line)
		}
		for _, line := range body[:length] {
			b.text += strings.TrimPrefix(line, fence[1]) + "\n"
		}
		if err := b.validate(); err != nil {
			return nil, err
		}
		blocks = append(blocks, b)
		i += length + 1
	}
	return blocks, nil
}

func (b block) validate() error {
	switch {
	case slices.Contains([]string{"bash", "shell", "console", "SQL"}, b.language):
		return fmt.Errorf("line %d: mark the block sh or sql, so that it is run", b.line)
	case !slices.Contains([]string{"", "skip", "needs", "fails", "checkout", "output"}, b.directive):
		return fmt.Errorf("line %d: unknown directive %q", b.line, b.directive)
	case slices.Contains([]string{"skip", "needs", "fails"}, b.directive) && b.argument == "":
		return fmt.Errorf("line %d: %s needs its text", b.line, b.directive)
	}
	return nil
}

// missingLine returns the first line of shown that printed does not have in its turn.
func missingLine(shown, printed string) (string, bool) {
	squeeze := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	rest := strings.Split(printed, "\n")
	for line := range strings.Lines(shown) {
		if line = squeeze(line); line == "" || line == "..." {
			continue
		}
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + "$")
		at := slices.IndexFunc(rest, func(got string) bool { return pattern.MatchString(squeeze(got)) })
		if at < 0 {
			return line, true
		}
		rest = rest[at+1:]
	}
	return "", false
}

func TestParseBlocks(t *testing.T) {
	got, err := parseBlocks("<!-- setup\n```sql\nFROM t;\n```\n-->\n" +
		"1. Then:\n   <!-- example: fails no table -->\n   ```sh\n   hxsql\n   ```\n")
	want := []block{
		{line: 2, language: "sql", text: "FROM t;\n"},
		{line: 8, language: "sh", text: "hxsql\n", directive: "fails", argument: "no table"},
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	for _, page := range []string{
		"```sql\nFROM t;\n",
		"```bash\nls\n```\n",
		"<!-- example: skip -->\n```sh\nls\n```\n",
		"<!-- example: ignore -->\n```sh\nls\n```\n",
		"<!-- example: output -->\n\n```text\n1\n```\n",
	} {
		if _, err := parseBlocks(page); err == nil {
			t.Errorf("%q was accepted", page)
		}
	}
}

func TestMissingLine(t *testing.T) {
	const printed = "mu    0.2013\nalpha 0.4990\nbeta  0.8\n"
	for shown, want := range map[string]string{
		"mu 0.20...\n...\nbeta 0.8\n": "",
		"beta 0.8\nalpha 0.4990\n":    "alpha 0.4990",
		"mu 0.2\n":                    "mu 0.2",
	} {
		if got, _ := missingLine(shown, printed); got != want {
			t.Errorf("%q: missing %q, want %q", shown, got, want)
		}
	}
}

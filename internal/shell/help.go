package shell

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/terminal"
)

func (s *Shell) help(ctx context.Context, args arguments) error {
	listed := commands()
	if len(args) > 0 {
		c, err := findCommand("." + strings.TrimPrefix(args[0].text, "."))
		if err != nil && strings.HasPrefix(args[0].text, ".") {
			return err
		} else if err != nil {
			return s.manual(ctx, args)
		}
		listed = []command{c}
	}
	var pairs [][]string
	for _, c := range listed {
		pairs = append(pairs, []string{c.synopsis(), c.help})
	}
	text := definitions(pairs, s.textWidth())
	if len(args) > 0 {
		text += listed[0].detail
	}
	return s.print(text)
}

func (s *Shell) manual(ctx context.Context, args arguments) error {
	if len(args) == 0 {
		return s.print(contents(s.textWidth()))
	}
	var pages []string
	for _, entry := range entriesNamed(args[0].text) {
		pages = append(pages, page(entry, s.fitFields(ctx, entry), s.textWidth()))
	}
	if pages == nil {
		return s.builtinManual(ctx, args[0].text)
	}
	return s.print(strings.Join(pages, "\n"))
}

func entriesNamed(name string) []catalog.Entry {
	return slices.DeleteFunc(catalog.Entries(), func(e catalog.Entry) bool { return !strings.EqualFold(e.Name, name) })
}

// contents lists each function once, with the first sentence about it.
func contents(width int) string {
	var pairs [][]string
	for _, entry := range catalog.Entries() {
		if !slices.ContainsFunc(pairs, func(pair []string) bool { return pair[0] == entry.Name }) {
			sentence, _, _ := strings.Cut(entry.Description, ". ")
			pairs = append(pairs, []string{entry.Name, plain(strings.TrimSuffix(sentence, "."))})
		}
	}
	return definitions(pairs, width) + "\n.manual FUNCTION explains one.\n"
}

func page(entry catalog.Entry, fields [][]string, width int) string {
	text := wrap(entry.Signature(), width) + "\n" +
		indent(wrap(plain(entry.Description), width-2)+"\n"+wrap("Returns "+plain(entry.Returns)+".", width-2))
	var options [][]string
	for _, option := range entry.Options {
		about := plain(option.Description)
		if len(option.Values) > 0 {
			about += " One of " + strings.Join(option.Values, ", ") + "."
		}
		if option.Default != "" {
			about += " Default: " + plain(option.Default) + "."
		}
		options = append(options, []string{option.Name, about})
	}
	if options != nil {
		text += "\nOptions\n" + indent(definitions(options, width-2))
	}
	if fields != nil {
		text += "\nFields\n" + indent(definitions(fields, width-2))
	}
	return text + "\nExample\n" + indent(entry.Example+";\n")
}

const builtinQuery = `
SELECT coalesce(description, ''),
       string_agg(DISTINCT call, chr(10) ORDER BY call),
       coalesce(any_value(examples[1]), '')
FROM (SELECT *, format('{}({})', function_name, array_to_string(parameters, ', ')) AS call
      FROM duckdb_functions() WHERE lower(function_name) = lower(?))
GROUP BY description
ORDER BY 2`

// builtinManual explains one of DuckDB's own functions.
func (s *Shell) builtinManual(ctx context.Context, name string) error {
	overloads, err := s.db.texts(ctx, builtinQuery, name)
	if err != nil {
		return err
	}
	if len(overloads) == 0 {
		return fmt.Errorf("there is no function %s; .manual lists those of hxsql", name)
	}
	var pages []string
	for _, row := range overloads {
		description, calls, example := row[0], row[1], row[2]
		text := wrap(calls, s.textWidth()) + indent(wrap(plain(description), s.textWidth()-2))
		if example != "" {
			text += indent("Example: " + example + "\n")
		}
		pages = append(pages, text)
	}
	return s.print(strings.Join(pages, "\n"))
}

// plain drops Markdown's marks around code.
func plain(markdown string) string { return strings.ReplaceAll(markdown, "`", "") }

// wrap breaks each line of text to the width, and ends the last.
func wrap(text string, width int) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString(strings.Join(terminal.Wrap(strings.TrimSuffix(line, "\n"), width, 0), "\n") + "\n")
	}
	return b.String()
}

func indent(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if line != "\n" {
			b.WriteString("  ")
		}
		b.WriteString(line)
	}
	return b.String()
}

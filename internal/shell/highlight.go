package shell

import (
	"context"
	"strings"

	"github.com/hxsql/hxsql/internal/sqltext"
	"github.com/hxsql/hxsql/internal/terminal"
)

// Most unreserved keywords, such as day and type, are more often columns.
const keywordsQuery = `
SELECT keyword_name FROM duckdb_keywords()
WHERE keyword_category IN ('reserved', 'type_function')
   OR keyword_name IN ('alter', 'attach', 'begin', 'between', 'call', 'commit', 'copy', 'delete', 'drop', 'exclude',
                       'explain', 'filter', 'insert', 'over', 'partition', 'replace', 'rollback', 'set', 'update',
                       'use', 'values', 'view')`

type highlighter struct {
	painter  terminal.Painter
	keywords map[string]bool
}

func (s *Shell) newHighlighter(ctx context.Context, painter terminal.Painter) highlighter {
	h := highlighter{painter, map[string]bool{}}
	for _, keyword := range s.db.words(ctx, keywordsQuery) {
		h.keywords[keyword] = true
	}
	return h
}

func (h highlighter) highlight(entry []rune) string {
	text := string(entry)
	var b strings.Builder
	for token := range sqltext.Tokens(text) {
		style := h.style(token, text)
		for i, line := range strings.Split(token.Text, "\n") { // the editor draws line by line
			if i > 0 {
				b.WriteByte('\n')
			}
			b.WriteString(h.painter.Paint(style, line))
		}
	}
	return b.String()
}

func (h highlighter) style(token sqltext.Token, text string) terminal.Style {
	switch token.Kind {
	case sqltext.Comment:
		return terminal.Faint
	case sqltext.String:
		return terminal.Yellow
	case sqltext.Number:
		return terminal.Magenta
	case sqltext.Word:
		if h.keywords[strings.ToLower(token.Text)] || text[:token.Start] == "." {
			return terminal.Green
		}
		if strings.HasPrefix(text[token.End():], "(") {
			return terminal.Cyan
		}
	}
	return terminal.Plain
}

// Package report writes a study as one self-contained HTML page.
package report

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"strings"

	"github.com/hxsql/hxsql/internal/study"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string

	pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
		"number": number, "fixed": fixed, "count": count, "gain": gain, "estimates": estimates, "name": modelName,
	}).Parse(pageText))
)

// Options shape the page.
type Options struct {
	Figures int // how many groups are drawn; the table has all
	// Progress, if set, is told the share of the figures that is done.
	Progress func(share float64)
}

type page struct {
	Style    template.CSS
	Title    string
	Spec     study.Spec
	Notes    []string
	Sections []section
}

// A section is a group with its figures, if it has any.
type section struct {
	study.Group
	Title     string
	Drawn     bool
	Panels    []panel
	Omissions []string
}

// Write fits each group of the study and writes the page. It adds to the study's notes.
func Write(ctx context.Context, w io.Writer, s *study.Study, o Options) error {
	groups, err := s.Compare(ctx)
	if err != nil {
		return err
	}
	drawn := min(o.Figures, len(groups))
	if drawn < len(groups) {
		s.Notes = append(s.Notes, fmt.Sprintf("only the first %d of %d groups have figures; --figures draws more", drawn, len(groups)))
	}
	p := page{Style: template.CSS(pageStyle), Title: title(s.Spec.Read.Files), Spec: s.Spec, Notes: s.Notes}
	for i, g := range groups {
		sec := section{Group: g, Title: cmp.Or(strings.Join(g.Key, " · "), "All rows"), Drawn: i < drawn}
		if sec.Drawn && g.Fit.Estimated() && g.Hawkes.Estimated() {
			if err := sec.draw(ctx, s); err != nil {
				return fmt.Errorf("%s: %w", sec.Title, err)
			}
			if o.Progress != nil {
				o.Progress(float64(i+1) / float64(drawn))
			}
		}
		p.Sections = append(p.Sections, sec)
	}
	return pageTemplate.Execute(w, p)
}

func title(files []string) string {
	const most = 3
	if len(files) > most {
		return fmt.Sprintf("%s and %d more files", filepath.Base(files[0]), len(files)-1)
	}
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = filepath.Base(file)
	}
	return strings.Join(names, ", ")
}

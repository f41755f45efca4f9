// Package report writes a study as one self-contained HTML page.
package report

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/study"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string

	pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
		"number": number, "count": count, "sentence": sentence,
	}).Parse(pageText))
)

// Options shape the page.
type Options struct {
	Figures int // how many groups are drawn; all get a verdict
	// Progress, if set, is told the share of the figures that is done.
	Progress func(share float64)
}

type page struct {
	Style              template.CSS
	Title              string
	Spec               study.Spec
	Notes              []string
	Verdicts, Warnings []tally
	Overview           []panel
	Table              table
	Sections           []*section
	Sparse             bool // some fitted groups have no figures
}

// Write fits each group of the study and writes the page. It adds to the study's notes.
func Write(ctx context.Context, w io.Writer, s *study.Study, o Options) error {
	groups, err := s.Compare(ctx)
	if err != nil {
		return err
	}
	p := page{Style: template.CSS(pageStyle), Title: title(s.Spec.Read.Files), Spec: s.Spec}
	for _, g := range groups {
		p.Sections = append(p.Sections, newSection(g))
	}
	if err := p.drawSome(ctx, s, o); err != nil {
		return err
	}
	if p.Overview, err = render(overviewPanels(p.Sections, s.Spec.Price != "")); err != nil {
		return err
	}
	p.Verdicts, p.Warnings = tallies(p.Sections)
	p.Table, p.Notes = newTable(s.Spec, p.Sections), slices.Clone(s.Notes)
	for _, t := range p.Verdicts {
		s.Notes = append(s.Notes, t.Groups()+": "+t.First.Verdict.Headline())
	}
	for _, t := range p.Warnings {
		s.Notes = append(s.Notes, fmt.Sprintf("%s, first %s: %s", t.Groups(), t.First.Title, t.Remark))
	}
	return pageTemplate.Execute(w, p)
}

// drawSome gives figures to as many of the fitted groups as the options allow.
func (p *page) drawSome(ctx context.Context, s *study.Study, o Options) error {
	fitted := slices.DeleteFunc(slices.Clone(p.Sections), func(sec *section) bool { return sec.Verdict.Trust == unfitted })
	drawn := spread(fitted, o.Figures, func(sec *section) string { return s.Symbol(sec.Group) })
	if p.Sparse = len(drawn) < len(fitted); p.Sparse {
		s.Notes = append(s.Notes, fmt.Sprintf("%d of %d groups have figures, spread over the symbols; --figures draws more", len(drawn), len(p.Sections)))
	}
	for i, sec := range drawn {
		if err := sec.draw(ctx, s); err != nil {
			return fmt.Errorf("%s: %w", sec.Title, err)
		}
		if o.Progress != nil {
			o.Progress(float64(i+1) / float64(len(drawn)))
		}
	}
	return nil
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

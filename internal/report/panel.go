package report

import (
	"context"
	"errors"
	"html/template"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
	"github.com/hxsql/hxsql/model"
)

// Each model keeps its colour throughout the page.
const (
	dataInk   = figure.Grey
	hawkesInk = figure.Orange
	flexInk   = figure.Blue
)

// A panel is a figure with its words.
type panel struct {
	Title, Hint string
	Span        int // in twelfths of the page's width
	SVG         template.HTML

	figure figure.Figure
}

// draw makes the panels. One that has nothing to show is left out.
func (sec *section) draw(ctx context.Context, s *study.Study) error {
	d, err := s.Detail(ctx, sec.Group)
	if err != nil {
		return err
	}
	var law model.Law // none for GMM
	if sec.Fit.Method != "gmm" {
		if law, err = model.NewLaw(sec.Fit.Dist, sec.Fit.DistParams); err != nil {
			return err
		}
	}
	sec.Omissions = d.Omissions
	for _, p := range slices.Concat(residualPanels(d, law), []panel{gapPanel(d), intensityPanel(d, s.Dated)}, sweepPanels(d.Sweep)) {
		switch err := p.render(); {
		case err == nil:
			sec.Panels = append(sec.Panels, p)
		case !errors.Is(err, figure.ErrEmpty):
			return err
		}
	}
	return nil
}

func (p *panel) render() error {
	const twelfth, height = 96, 270 // pixels
	p.figure.Width, p.figure.Height = p.Span*twelfth, height
	var document strings.Builder
	if err := p.figure.WriteSVG(&document); err != nil {
		return err
	}
	_, element, _ := strings.Cut(document.String(), "<svg") // without the XML prologue
	p.SVG = template.HTML("<svg" + element)                 // the figure has escaped its text
	p.figure = figure.Figure{}
	return nil
}

// styled returns the series with another mark and ink.
func styled(s figure.Series, mark figure.Mark, ink figure.Ink) figure.Series {
	s.Mark, s.Ink = mark, ink
	return s
}

package report

import (
	"cmp"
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
	hxInk     = figure.Green
	hawkesInk = figure.Orange
	flexInk   = figure.Blue
)

// A panel is a figure with its words.
type panel struct {
	Title, Hint string
	SVG         template.HTML

	figure figure.Figure
}

// draw makes the group's panels.
func (sec *section) draw(ctx context.Context, s *study.Study) error {
	d, err := s.Detail(ctx, sec.Group)
	if err != nil {
		return err
	}
	panels := curvePanels(sec.Group, d, s.Dated)
	if sec.Fit.Estimated() && sec.Hawkes.Estimated() {
		var law model.Law // none for GMM
		if sec.Fit.Method != "gmm" {
			if law, err = model.NewLaw(sec.Fit.Dist, sec.Fit.DistParams); err != nil {
				return err
			}
		}
		panels = slices.Concat(panels, []panel{gapPanel(d), intensityPanel(d, s.Dated)}, residualPanels(d, law))
	}
	sec.Omissions = d.Omissions
	sec.Panels, err = render(append(panels, sweepPanels(d.Sweep, sec.Realized)...))
	return err
}

// render draws the panels, and leaves out those that have nothing to show.
func render(panels []panel) (drawn []panel, err error) {
	for _, p := range panels {
		switch err := p.render(); {
		case err == nil:
			drawn = append(drawn, p)
		case !errors.Is(err, figure.ErrEmpty):
			return nil, err
		}
	}
	return drawn, nil
}

func (p *panel) render() error {
	const width, height = 384, 250 // pixels: a third of the page, or the whole of a phone
	p.figure.Width, p.figure.Height = width, cmp.Or(p.figure.Height, height)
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

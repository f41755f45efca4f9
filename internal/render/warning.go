package render

import (
	"fmt"
	"slices"

	"github.com/hxsql/hxsql/internal/digest"
)

// A warning is a paragraph of a fit's summary.
type warning digest.Remark

func (w warning) arrange(width int) []string { return prose(digest.Remark(w).String()).arrange(width) }

// withCodes returns the summary with each run of warnings cut down to its codes, and those warnings.
func (s summary) withCodes() (brief summary, warnings []warning) {
	var codes phrases
	for i, p := range s {
		w, ok := p.(warning)
		if !ok {
			brief = append(brief, p)
			continue
		}
		if codes, warnings = append(codes, w.Code), append(warnings, w); i+1 < len(s) {
			if _, more := s[i+1].(warning); more {
				continue
			}
		}
		codes[0] = "warns of " + codes[0]
		brief, codes = append(brief, codes), nil
	}
	return brief, warnings
}

// gatherWarnings leaves only the codes in the cells of a table of several rows. It
// returns a line for each code, with the count of its rows and the words of the first.
func gatherWarnings(columns []*column, allRows int) (lines []string) {
	if allRows < 2 {
		return nil
	}
	var firsts []warning
	rows, total := map[string]int{}, len(columns[0].cells)
	for row := range total {
		var met []string
		for _, c := range columns {
			var warnings []warning
			c.cells[row].summary, warnings = c.cells[row].summary.withCodes()
			for _, w := range warnings {
				if slices.Contains(met, w.Code) {
					continue
				}
				if met, rows[w.Code] = append(met, w.Code), rows[w.Code]+1; rows[w.Code] == 1 {
					firsts = append(firsts, w)
				}
			}
		}
	}
	shown := ""
	if total < allRows {
		shown = " shown"
	}
	for _, w := range firsts {
		lines = append(lines, fmt.Sprintf("%s, in %d of %s: %s; %s", w.Code, rows[w.Code], size(total, total, "row")+shown, w.Finding, w.Remedy))
	}
	return lines
}

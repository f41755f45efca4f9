// The warning of many links between types, whose noise adds up.

package infer

import (
	"fmt"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/warning"
)

// A link is weak when it lies under weakLink standard errors from 0.
const weakLink = 3

// noisyLinks warns when links that should be 0 cause a share of the events that matters.
//
// An alpha cannot be negative, so about half of those that are truly 0 are estimated
// at 0, and the others above it. As many weak links as there are zeros count as noise.
func noisyLinks(s *search.Search, f *Fit) *warning.Warning {
	if l := s.Layout; !l.Many() || l.Symmetric || l.NumberScales {
		return nil
	}
	errs := make(map[string]float64, len(f.SE))
	for _, se := range f.SE {
		errs[se.Name] = se.Value
	}
	var zeros, weak, caused float64
	for target, in := range f.Process.Intensities {
		scale := &in.Scales[0]
		for source, alpha := range scale.Alpha {
			switch se, free := errs[coord.Numbered(coord.Numbered("alpha", target), source)]; {
			case !free:
			case alpha == 0:
				zeros++
			case alpha < weakLink*se:
				weak, caused = weak+1, caused+alpha*scale.Mass()*float64(s.Events.Count(source))
			}
		}
	}
	share := caused * min(zeros/weak, 1) / float64(s.Events.Len())
	if !(share > distinctBranching) {
		return nil
	}
	return &warning.Warning{
		Code:    warning.Unidentified,
		Finding: fmt.Sprintf("the noise of links that cannot be told from 0 raises branching by up to %.2f", share),
		Remedy:  "use hx_fit with penalty 'auto', structure 'symmetric', or fewer types",
	}
}

package render

import (
	"fmt"
	"math"
	"strconv"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/terminal"
)

// The links of several types that a summary lists, and the width of a type's label there.
const maxListedLinks, maxLabelWidth = 6, 12

func isHXFit(n node) bool { return n.has("status", "branching", "params", "se", "baseline", "links") }

func describeHXFit(fit node) summary {
	s := summary{hxHeadline(fit)}
	if m, err := digest.Read(fit.text); err == nil { // else it has no estimates, and the message says why
		s = append(s, hxParameters(fit, m))
		s = append(s, strongestLinks(fit.get("types"), m)...)
		s = append(s, hxSettings(fit, m), scores(fit))
	}
	return append(s, remarks(fit)...)
}

func hxHeadline(fit node) phrases {
	p := headline(fit, "free")
	if len(fit.get("marks").children) > 0 {
		p = append(p, "marked")
	}
	return p
}

func hxParameters(fit node, m *digest.Model) estimates {
	list := estimates{estimateOf(fit, fit.get("branching")), {name: "within 1 s", value: significant(m.Branching(1), 4)}}
	for _, n := range fit.get("params").children {
		list = append(list, estimateOf(fit, n))
	}
	return list
}

// hxSettings gives what the fit found for itself, unless it was told.
func hxSettings(fit node, m *digest.Model) phrases {
	p := phrases{"baseline " + m.BaselineShape()}
	if memory := fit.get("memory").float(); !math.IsNaN(memory) {
		p = append(p, "memory "+digest.Duration(memory))
	}
	if tick := fit.get("clock").float(); !math.IsNaN(tick) {
		return append(p, "clock "+digest.Duration(tick))
	}
	return append(p, "clock exact")
}

func strongestLinks(types node, m *digest.Model) summary {
	links := m.Links()
	if m.Types() == 1 || len(links) == 0 {
		return nil
	}
	label := func(typ int) string {
		if typ >= len(types.children) {
			return strconv.Itoa(typ + 1)
		}
		return terminal.Truncate(terminal.Printable(types.children[typ].String()), maxLabelWidth)
	}
	title := "events caused:"
	if len(links) > maxListedLinks {
		title, links = fmt.Sprintf("events caused, by the strongest of %d links:", len(links)), links[:maxListedLinks]
	}
	var list estimates
	for _, l := range links {
		list = append(list, estimate{name: label(l.Source) + " → " + label(l.Target), value: significant(l.Events, 3)})
	}
	return summary{prose(title), list}
}

package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/terminal"
)

// maxListedTypes is the most event types whose parameters are listed one by one.
const maxListedTypes = 3

// summarise condenses a value, given as JSON, if it is or holds a fit.
func summarise(tree string) summary {
	if tree == "" {
		return nil
	}
	root, err := parseNode(tree)
	if err != nil || !holdsFit(root) {
		return nil
	}
	return describe(root)
}

func isFit(n node) bool { return n.has("status", "mu", "alpha", "beta", "branching", "se") }

func holdsFit(n node) bool {
	return isFit(n) || isHXFit(n) || slices.ContainsFunc(n.children, holdsFit)
}

// describe gives the plain members of n as facts, and then the fits in it.
func describe(n node) summary {
	switch {
	case isHXFit(n):
		return describeHXFit(n)
	case isFit(n):
		return describeFit(n)
	}
	var facts phrases
	var notes, fits summary
	for i, child := range n.children {
		name := cmp.Or(child.name, strconv.Itoa(i+1))
		switch fact := name + " " + child.String(); {
		case holdsFit(child):
			fits = append(append(fits, prose(name+":")), describe(child)...)
		case child.isNull():
		case terminal.Width(fact) > wideSummary:
			notes = append(notes, prose(name+": "+child.String()))
		default:
			facts = append(facts, fact)
		}
	}
	return slices.Concat(summary{facts}, notes, fits)
}

func describeFit(fit node) summary {
	s := summary{headline(fit, "exp")}
	if !fit.get("branching").isNull() {
		s = append(s, parameters(fit), scores(fit))
	}
	return append(s, remarks(fit)...)
}

// remarks gives each warning of the message a paragraph.
func remarks(fit node) (s summary) {
	message, _ := fit.get("message").token.(string)
	for _, r := range digest.Remarks(message) {
		if r.Code == "" {
			s = append(s, prose(r.Finding))
		} else {
			s = append(s, warning(r))
		}
	}
	return s
}

// headline says what was fitted to how much, leaving out the usual choices.
func headline(fit node, usualKernel string) phrases {
	p := phrases{fit.get("status").String()}
	add := func(name, usual, format string) {
		if member := fit.get(name); !member.isNull() && member.String() != usual {
			p = append(p, fmt.Sprintf(format, member))
		}
	}
	add("dist", "", "%s")
	add("kernel", usualKernel, "%s kernel")
	add("method", "mle", "%s")
	add("n", "", "n %s")
	add("n_ties", "0", "ties %s")
	if types := len(fit.get("types").children); types > maxListedTypes && isHXFit(fit) {
		return append(p, fmt.Sprintf("%d types", types))
	}
	add("types", "", "types %s")
	return p
}

func scores(fit node) phrases {
	var p phrases
	if loglik := fit.get("loglik").float(); !math.IsNaN(loglik) {
		p = append(p, fmt.Sprintf("loglik %.1f", loglik))
	}
	if ks := fit.get("ks").float(); !math.IsNaN(ks) {
		p = append(p, "ks "+significant(ks, 2))
	}
	return p
}

// estimateOf returns a parameter of the fit with its standard error.
func estimateOf(fit, n node) estimate {
	e := estimate{name: terminal.Printable(n.name), value: terminal.Printable(n.String())}
	if se := fit.get("se").get(n.name).float(); !math.IsNaN(se) {
		e.spread = " ± " + significant(se, 2)
	}
	return e
}

func parameters(fit node) estimates {
	var list estimates
	add := func(n node) { list = append(list, estimateOf(fit, n)) }
	kernel := fit.get("kernel_params")
	for _, name := range []string{"mu", "alpha", "beta"} {
		entries := flatten(fit.get(name), name)
		switch {
		case !kernel.get(name + "_1").isNull(): // it repeats the first time scale
		case len(fit.get("types").children) > maxListedTypes:
			list = append(list, extent(name, entries))
		default:
			for _, entry := range entries {
				add(entry)
			}
		}
	}
	for _, n := range slices.Concat(kernel.children, []node{fit.get("branching")}, fit.get("dist_params").children) {
		add(n)
	}
	return list
}

// flatten names the entries of a list or matrix as se does: alpha_1_2.
func flatten(n node, name string) []node {
	if !n.isList() || len(n.children) == 0 {
		n.name = name
		return []node{n}
	}
	var entries []node
	for i, child := range n.children {
		entries = append(entries, flatten(child, name+"_"+strconv.Itoa(i+1))...)
	}
	return entries
}

// extent stands for many parameters with the least and the greatest.
func extent(name string, entries []node) estimate {
	byValue := func(a, b node) int { return cmp.Compare(a.float(), b.float()) }
	return estimate{name, slices.MinFunc(entries, byValue).String(), " to " + slices.MaxFunc(entries, byValue).String()}
}

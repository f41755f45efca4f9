package digest

import (
	"regexp"
	"strings"
)

// A Remark is a part of a fit's message. A warning has a code and a remedy; a plain note has only a finding.
type Remark struct{ Code, Finding, Remedy string }

// String returns the remark as the message has it.
func (r Remark) String() string {
	if r.Code == "" {
		return r.Finding
	}
	return strings.TrimSuffix(r.Code+": "+r.Finding+"; "+r.Remedy, "; ")
}

var warningStart = regexp.MustCompile(`^([a-z]+): (.*)`)

// Remarks takes a message apart. Its notes come first, and then warnings of the form "code: finding; remedy", all joined by "; ".
func Remarks(message string) []Remark {
	if message == "" {
		return nil
	}
	var all []Remark
	for clause := range strings.SplitSeq(message, "; ") {
		match, last := warningStart.FindStringSubmatch(clause), len(all)-1
		switch {
		case match != nil:
			all = append(all, Remark{Code: match[1], Finding: match[2]})
		case last < 0:
			all = append(all, Remark{Finding: clause})
		case all[last].Code == "":
			all[last].Finding += "; " + clause
		default:
			all[last].Remedy = strings.TrimPrefix(all[last].Remedy+"; "+clause, "; ")
		}
	}
	return all
}

// Codes returns those of the warnings in a message.
func Codes(message string) []string {
	var codes []string
	for _, r := range Remarks(message) {
		if r.Code != "" {
			codes = append(codes, r.Code)
		}
	}
	return codes
}

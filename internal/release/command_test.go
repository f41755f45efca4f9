package release

import (
	"regexp"
	"strings"
	"testing"
)

var (
	flagLine   = regexp.MustCompile(`(?m)^ +(-\S.*?)(?:  |$)`) // such as "--output FOLDER, -o FOLDER"
	dotCommand = regexp.MustCompile(`(?m)^ *(\.[a-z]+)`)
)

func TestFlagsAndCommands(t *testing.T) {
	var facts []fact
	for _, command := range []string{"hxsql", "hxsql demo", "hxsql fit", "hxsql report", "hxsql batch"} {
		help, _ := hxsql(t, t.TempDir(), append(strings.Fields(command)[1:], "--help")...)
		for _, line := range flagLine.FindAllStringSubmatch(help, -1) {
			for spelling := range strings.SplitSeq(strings.TrimRight(line[1], " ]"), ", ") {
				spelling, _, _ = strings.Cut(spelling, " [") // a flag that may be repeated
				name, _, takesValue := strings.Cut(spelling, " ")
				facts = append(facts, fact{Name: command + " " + name, Value: takesValue})
			}
		}
	}
	help, _ := hxsql(t, t.TempDir(), "-c", ".help")
	for _, line := range dotCommand.FindAllStringSubmatch(help, -1) {
		facts = append(facts, fact{Name: line[1]})
	}
	checkKept(t, "flags", facts)
}

func TestFitCommand(t *testing.T) {
	const tolerance = 2e-3 // as in fits.sql
	dir := t.TempDir()
	query(t, dir, "ticks")
	var facts []fact
	for _, operands := range []string{
		"ticks.csv", "ticks.csv --by sym", "ticks.csv --by sym,day --dist exp", "ticks.csv --dist weibull --se robust",
		"ticks.csv --method gmm", "ticks.csv --by sym --price price --dt 0", "two_scales.csv --kernel multiexp",
	} {
		args := append([]string{"fit"}, strings.Fields(operands)...)
		table, _ := hxsql(t, dir, append(args, "-csv")...)
		header, _, _ := strings.Cut(table, "\n")
		rows, _ := hxsql(t, dir, append(args, "-jsonlines")...)
		facts = append(facts,
			fact{Name: "columns of fit " + operands, Value: header},
			fact{Name: "rows of fit " + operands, Value: decodeLines[any](t, rows), Tolerance: tolerance})
	}
	checkSame(t, "fit_command", facts)
}

package batch

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// resultName is the name of the one file in each partition's output folder.
const resultName = "result.parquet"

func (r *run) resultOf(partition string) string {
	return filepath.Join(r.Output, filepath.FromSlash(partition), resultName)
}

// isOutput reports whether a file is one of the job's results, or a draft of one.
func (r *run) isOutput(file string) bool {
	abs, _ := filepath.Abs(file) // on a fault it is empty, and so no result
	name, below := strings.CutPrefix(filepath.ToSlash(abs), filepath.ToSlash(r.Output)+"/")
	_, folders := hiveFolders(name)
	base := path.Base(name)
	return below && path.Dir(name) == path.Join(folders...) && (base == resultName || isHidden(base))
}

// orphans lists the shard's results that belong to none of the partitions. They
// are not removed: people delete old ticks and keep their fits.
func (r *run) orphans(partitions []partition) []string {
	known := make(map[string]bool, len(partitions))
	for _, p := range partitions {
		known[p.name] = true
	}
	output, _ := listTree(r.Output) // it need not exist yet, and writing reports any other fault
	var orphans []string
	for _, f := range output.files {
		if name := path.Dir(f.name); path.Base(f.name) == resultName && !known[name] && r.Shard.owns(name) {
			orphans = append(orphans, output.path(f.name))
		}
	}
	return orphans
}

// separateFolders makes both paths absolute, so that DuckDB sees no URL or ~ in
// them, and fails if results could replace inputs or be mistaken for them.
func separateFolders(input, output string) (absInput, absOutput string, err error) {
	if info, err := os.Stat(input); err != nil || !info.IsDir() {
		return "", "", fmt.Errorf("the input %s is not a folder; name the one above the key=value folders, with no glob or URL", input)
	}
	if info, err := os.Stat(output); err == nil && !info.IsDir() {
		return "", "", fmt.Errorf("the output %s is a file; name a folder", output)
	}
	absInput, errInput := filepath.Abs(input)
	absOutput, errOutput := filepath.Abs(output)
	if err := errors.Join(errInput, errOutput); err != nil {
		return "", "", err
	}
	if contains(absInput, absOutput) || contains(absOutput, absInput) {
		return "", "", fmt.Errorf("the output %s and the input %s lie one inside the other; choose a separate output folder", output, input)
	}
	return absInput, absOutput, nil
}

// contains reports whether inner, which need not exist, is outer or lies below it.
func contains(outer, inner string) bool {
	outerInfo, err := os.Stat(outer)
	if err != nil {
		return false
	}
	for {
		if resolved, err := filepath.EvalSymlinks(inner); err == nil {
			inner = resolved
		}
		if info, err := os.Stat(inner); err == nil && os.SameFile(outerInfo, info) {
			return true
		}
		if inner == filepath.Dir(inner) {
			return false
		}
		inner = filepath.Dir(inner)
	}
}

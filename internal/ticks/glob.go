package ticks

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Expand returns the files that paths and globs name, each once. A path that
// exists is taken as it is, even if it looks like a glob.
func Expand(patterns []string) ([]string, error) {
	if len(patterns) == 0 {
		return nil, errors.New("name at least one file")
	}
	var files []string
	seen := map[string]bool{}
	for _, pattern := range patterns {
		matches, err := match(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range matches {
			if key := identity(path); !seen[key] {
				seen[key], files = true, append(files, path)
			}
		}
	}
	return files, nil
}

func match(pattern string) ([]string, error) {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(pattern, "~/") {
		pattern = filepath.Join(home, pattern[2:])
	}
	if info, err := os.Stat(pattern); err == nil {
		if info.IsDir() {
			return nil, fmt.Errorf("%s is a folder: name its files, as in %q", pattern, filepath.Join(pattern, "**", "*.csv"))
		}
		return []string{pattern}, nil
	}
	matches, err := doublestar.FilepathGlob(pattern, doublestar.WithFilesOnly(), doublestar.WithNoHidden(), doublestar.WithFailOnIOErrors())
	if err != nil {
		return nil, fmt.Errorf("cannot look for %s: %w", pattern, err)
	}
	if len(matches) == 0 {
		return nil, fmt.Errorf("no such file: %s", pattern)
	}
	slices.Sort(matches)
	return matches, nil
}

// identity is the same for two paths of one file.
func identity(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return path
}

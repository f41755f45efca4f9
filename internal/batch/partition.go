package batch

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A file is a Parquet file in a tree, known by its listing alone.
type file struct {
	name string // slash-separated, from the top of the tree
	info fs.FileInfo
}

// A partition is the files that one run of the query sees.
type partition struct {
	name  string // such as sym=IBM/day=2013-10-07; also the folder of its result
	files []file
}

// A tree is the listing of a folder, in the order of names.
type tree struct {
	root    string
	files   []file
	ignored []string // visible files that are not Parquet
}

func listTree(root string) (tree, error) {
	t := tree{root: root}
	err := t.add(".")
	return t, err
}

// add lists a folder. Unlike filepath.WalkDir it follows links, from which
// trees of market data are often put together.
func (t *tree) add(dir string) error {
	entries, err := os.ReadDir(t.path(dir))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		name := path.Join(dir, entry.Name())
		info, err := os.Stat(t.path(name))
		if err != nil {
			// A broken link must fail its own partition, when that is read, and not the listing.
			if info, err = entry.Info(); err != nil {
				return err
			}
		}
		switch {
		case info.IsDir():
			if err := t.add(name); err != nil {
				return err
			}
		case strings.EqualFold(path.Ext(name), ".parquet"):
			t.files = append(t.files, file{name, info})
		default:
			t.ignored = append(t.ignored, name)
		}
	}
	return nil
}

// isHidden tells Hive's and Spark's own files, such as _SUCCESS and _temporary, from data.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") && !strings.Contains(name, "=")
}

func (t *tree) path(name string) string {
	return filepath.Join(t.root, filepath.FromSlash(name))
}

// partitions groups the files by their values of the keys in by, or of all keys.
func (t *tree) partitions(by []string) ([]partition, error) {
	if len(t.files) == 0 {
		return nil, fmt.Errorf("%s holds no .parquet files", t.root)
	}
	keys, _ := hiveFolders(t.files[0].name)
	for _, key := range by {
		if !containsFold(keys, key) {
			return nil, fmt.Errorf("--by %s: the input is partitioned by %s", key, strings.Join(keys, ", "))
		}
	}
	groups := map[string][]file{}
	for _, f := range t.files {
		fileKeys, folders := hiveFolders(f.name)
		if len(fileKeys) == 0 {
			return nil, fmt.Errorf("%s is not in a folder such as day=2024-01-02; "+
				"write the input with COPY ... (FORMAT parquet, PARTITION_BY (day))", t.path(f.name))
		}
		if !slices.Equal(fileKeys, keys) {
			return nil, fmt.Errorf("%s and %s are not partitioned by the same keys; move one of them out of the input",
				t.path(t.files[0].name), t.path(f.name))
		}
		var name string
		for i, key := range keys {
			if len(by) == 0 || containsFold(by, key) {
				name = path.Join(name, folders[i])
			}
		}
		groups[name] = append(groups[name], f)
	}
	partitions := make([]partition, 0, len(groups))
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		partitions = append(partitions, partition{name, groups[name]})
	}
	return partitions, nil
}

// hiveFolders returns the folders of the form key=value above a file, and their keys.
func hiveFolders(name string) (keys, folders []string) {
	for folder := range strings.SplitSeq(path.Dir(name), "/") {
		if key, _, ok := strings.Cut(folder, "="); ok {
			keys, folders = append(keys, key), append(folders, folder)
		}
	}
	return keys, folders
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

package container

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/zip"
)

// An archive may unpack to so many times its size, or to freeSize if that is more. Ticks pack by 5 to 20.
const (
	maxRatio = 200
	freeSize = 256 << 20
)

var errTooLarge = errors.New("past the limit")

// checkUnpacked refuses what would unpack past the limit.
func checkUnpacked(unpacked, packed uint64) error {
	if unpacked > max(freeSize, maxRatio*packed) {
		return fmt.Errorf("it unpacks to %s, %w of %d times its size or %s; if it is sound, unpack it first",
			humanize.IBytes(unpacked), errTooLarge, maxRatio, humanize.IBytes(freeSize))
	}
	return nil
}

// zipMembers reads members in place: no name becomes a path, and nothing is written.
// The library holds each member to the size that it states.
func zipMembers(file string) ([]Member, error) {
	info, err := os.Stat(file)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(fileAt(file), info.Size())
	if archive == nil {
		return nil, fmt.Errorf("the zip archive or workbook is damaged or cut short: %w", err)
	}
	var unpacked uint64
	for _, f := range archive.File {
		unpacked += min(f.UncompressedSize64, 1<<44)
	}
	if err := checkUnpacked(unpacked, uint64(info.Size())); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" }) {
		return sheets(file, unpacked)
	}
	files := slices.DeleteFunc(slices.Clone(archive.File), isLitter)
	if len(files) == 0 {
		return nil, errors.New("the archive holds no files")
	}
	slices.SortStableFunc(files, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	largest := slices.MaxFunc(files, func(a, b *zip.File) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(a.UncompressedSize64, b.UncompressedSize64))
	})
	var tables, asides []Member
	for _, f := range files {
		if f.Flags&1 != 0 {
			return nil, errors.New("the archive is encrypted: unpack it first")
		}
		m := member(file, f.Name, f.Open)
		if m.Aside = rank(f) < rank(largest); m.Aside {
			asides = append(asides, m)
		} else {
			tables = append(tables, m)
		}
	}
	return append(tables, asides...), nil
}

// isLitter knows folders, and the files that operating systems add.
func isLitter(f *zip.File) bool {
	base := path.Base(f.Name)
	return !f.Mode().IsRegular() || strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasPrefix(base, ".") || base == "Thumbs.db"
}

// rank says how surely a member's name is that of a table. Those below the best rank of their archive are asides.
func rank(f *zip.File) int {
	name := strings.ToLower(path.Base(f.Name))
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(name, part) })
	}
	switch {
	case has("readme", "license", "licence", "manifest", "metadata", "checksum", ".pdf", ".htm", ".md", ".xml", ".doc"):
		return 0
	case has(".csv", ".tsv", ".psv"):
		return 3
	case has(".json"):
		return 2
	}
	return 1
}

// Package container opens the files that hold their tables in another form
// than text: zip archives, workbooks and Arrow. Each table comes out as text,
// so that one reader judges them all.
package container

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/textfile"
)

// A Member is a table of a file.
type Member struct {
	textfile.Input
	// Aside marks one that may be a description of the others, and no table of ticks.
	Aside bool

	own string // its name within the file
}

// formats are known by their first bytes.
var formats = []struct {
	magic   string
	members func(path string) ([]Member, error)
}{
	{"PK\x03\x04", zipMembers},
	{"ARROW1", arrowFile},
	{"\xff\xff\xff\xff", arrowStream},
}

// Members returns the tables of a file, the main one first if the others are asides.
// A text file is its own only member. A glob that is not empty picks members and sheets by name.
func Members(file, glob string) (members []Member, err error) {
	defer guard(&err, file)
	var head [8]byte
	n, err := fileAt(file).ReadAt(head[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, format := range formats {
		if strings.HasPrefix(string(head[:n]), format.magic) {
			if members, err = format.members(file); err != nil {
				return nil, fmt.Errorf("cannot read %s: %w", file, err)
			}
			return pick(file, members, glob)
		}
	}
	return []Member{{Input: textfile.Input{Name: file, Open: func() (io.ReadCloser, error) { return os.Open(file) }}}}, nil
}

func pick(file string, members []Member, glob string) ([]Member, error) {
	if glob == "" || members[0].own == "" {
		return members, nil
	}
	var picked []Member
	var names []string
	for _, m := range members {
		names = append(names, m.own)
		if slices.ContainsFunc([]string{m.own, path.Base(m.own)}, func(name string) bool {
			matches, _ := path.Match(glob, name) // a name need not be a sound glob
			return matches || name == glob
		}) {
			m.Aside = false
			picked = append(picked, m)
		}
	}
	if picked == nil {
		return nil, fmt.Errorf("%s has no member %q; it has %.500s", file, glob, strings.Join(names, ", "))
	}
	return picked, nil
}

// member names a table after the file that holds it.
func member(file, own string, open func() (io.ReadCloser, error)) Member {
	own = strings.ToValidUTF8(own, "?")
	return Member{Input: textfile.Input{Name: file + "/" + own, Open: open}, own: own}
}

// A fileAt reads the file at a path without keeping it open, since a query that is bound need never run.
type fileAt string

func (f fileAt) ReadAt(p []byte, offset int64) (int, error) {
	file, err := os.Open(string(f))
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(p, offset)
}

// asText returns an opener of the CSV of the rows that produce writes.
func asText(produce func(write func(row []string) error) error) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) {
		r, w := io.Pipe()
		go func() {
			var err error
			defer func() { w.CloseWithError(err) }()
			defer guard(&err, "the file")
			buffer := bufio.NewWriterSize(w, 64<<10)
			_, _ = buffer.WriteString("\ufeff") // it is UTF-8 whatever encoding the user names; an error comes again
			text := csv.NewWriter(buffer)
			if err = produce(text.Write); err == nil {
				err = buffer.Flush()
			}
		}()
		return r, nil
	}
}

// guard turns a library's panic into an error, since no file may end the host's process.
func guard(err *error, file string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s is malformed: %v", file, cause)
	}
}

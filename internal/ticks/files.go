package ticks

import (
	"context"
	"errors"
	"slices"

	"github.com/hxsql/hxsql/internal/container"
	"github.com/hxsql/hxsql/internal/textfile"
)

// sniffFiles learns the layout of each text file, member of an archive and sheet.
func (t *Table) sniffFiles(ctx context.Context) ([]*textfile.File, error) {
	const fewestRows = 50
	o := t.options
	settings := textfile.Options{Encoding: o.Encoding, Ragged: o.Ragged, Lenient: o.IgnoreErrors}
	if len(o.Time) > 0 {
		settings.Key = o.Time[0]
	}
	var files []*textfile.File
	for _, path := range o.Files {
		if err := o.permit(path); err != nil {
			return nil, err
		}
		members, err := container.Members(path, o.Member)
		if err != nil {
			return nil, err
		}
		settings.SampleRows = max(fewestRows, sampleRows/len(o.Files)/len(members))
		own := len(files)
		for _, m := range members {
			file, err := textfile.Sniff(m.Input, settings)
			switch {
			case m.Aside && len(files) > own && (err != nil || !alike(file, files[own])):
				t.note("skipped " + m.Name + ", which is unlike the other tables; --member picks it")
			case errors.Join(ctx.Err(), err) != nil:
				return nil, errors.Join(ctx.Err(), err)
			case len(file.Sample) == 0:
				t.note(m.Name + " has no rows of data")
			default:
				files = append(files, file)
			}
		}
	}
	t.lendHeaders(files)
	return files, nil
}

// alike reports whether two tables are as wide, or share most of their names.
func alike(a, b *textfile.File) bool {
	if a.Headerless || b.Headerless {
		return len(a.Names) == len(b.Names)
	}
	shared := len(slices.DeleteFunc(slices.Clone(a.Names), func(name string) bool { return !List(b.Names).has(name) }))
	return 2*shared > len(a.Names)
}

// lendHeaders gives a file without a header the names of those that have one and are as wide, if they agree.
func (t *Table) lendHeaders(files []*textfile.File) {
	lenders := map[int]*textfile.File{} // by width; nil if headers differ
	for _, file := range files {
		if lender, seen := lenders[len(file.Names)]; !file.Headerless && !seen {
			lenders[len(file.Names)] = file
		} else if !file.Headerless && lender != nil && !slices.Equal(lender.Names, file.Names) {
			lenders[len(file.Names)] = nil
		}
	}
	for _, file := range files {
		if lender := lenders[len(file.Names)]; file.Headerless && lender != nil {
			file.Names, file.Written, file.Headerless = lender.Names, lender.Written, false
			t.note(file.Name + " has no header, so it takes that of " + lender.Name)
		}
	}
}

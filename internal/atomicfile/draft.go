package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A draft is the file that takes the content until it is complete.
type draft struct {
	path   string      // the destination as the user named it
	target string      // the same, with links resolved
	name   string      // where the content goes; the target itself if that is a device or pipe
	old    fs.FileInfo // the file being replaced, if any
}

func newDraft(path string) (draft, error) {
	d := draft{path: path, target: path}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return draft{}, err
	case old.IsDir():
		return draft{}, errors.New("it is a folder; name a file")
	case !old.Mode().IsRegular():
		d.name = path
		return d, nil
	default:
		d.old = old
		if d.target, err = filepath.EvalSymlinks(path); err != nil {
			return draft{}, err
		}
	}

	dir, base := filepath.Split(d.target)
	d.name = dir + draftPrefix(base) + rand.Text() + ".tmp"
	mode := fs.FileMode(0o666) // less the umask, as for any new file
	if d.old != nil {
		mode = 0o600 // private until it is given the old file's permissions
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return draft{}, err
	}
	return d, file.Close()
}

// draftPrefix starts the names of all drafts of the file called base. It holds
// a hash, since base may already be as long as a name can be.
func draftPrefix(base string) string {
	h := fnv.New64a()
	h.Write([]byte(base))
	return fmt.Sprintf(".hxsql-%016x-", h.Sum64())
}

func (d draft) inPlace() bool { return d.name == d.target }

// publish syncs before it renames: otherwise a power cut could leave the new
// name on an empty file, and a full network disk could go unnoticed.
func (d draft) publish() error {
	if d.inPlace() {
		return nil
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if d.old != nil {
		err = file.Chmod(d.old.Mode().Perm())
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(d.name, d.target)
}

func (d draft) discard() {
	if !d.inPlace() {
		_ = os.Remove(d.name) // already gone once published
	}
}

// Sweep removes the drafts of path that killed processes left behind. A process
// that is still writing path will fail, so call it once path is as it should be.
func Sweep(path string) error {
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil {
		return err
	}
	prefix := draftPrefix(filepath.Base(path))
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		if err := os.Remove(filepath.Join(filepath.Dir(path), entry.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
